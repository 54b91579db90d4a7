package ingest

import (
	"strings"
	"testing"
)

const (
	nodeTable = "Id,Label,smoker,town\na,Al,yes,Le Mans\nb,Bo,yes,\nc,Cy,no,Le Mans\n"
	longTable = "Gene\tTissue\tnTPM\na\tx\t4.5\na\ty\t0.0\nb\tx\t1\nb\ty\t2\nc\ty\t3\n"
)

var synonyms = tabs("a|al|one thing|G:1|IEA\na|al|two things|G:2|IDA\nb|bo|one thing|G:1|IEA\nb|bo|two things|G:2|IEA\nb|bo|the third|G:3|IEA\nc|cy|the third|G:3|IDA\n")

func TestChoosingRowsAndColumns(t *testing.T) {
	runTrials(t, map[string]trial{
		"node table":               {edges: letterEdges, items: nodeTable, says: says(`column 4 "town" ("Le Mans")`, "--items-columns Id,smoker,town")},
		"node table, as advised":   {edges: letterEdges, items: nodeTable, opts: itemColumns("Id", "smoker", "town"), want: "a-b b-c / a:smoker=yes+town=Le Mans b:smoker=yes c:smoker=no+town=Le Mans"},
		"lists in a node table":    {edges: "a,b", items: "id,p,q\na,x;y,NA\nb,x,NA\n", opts: Options{ItemFormat: Format{Columns: []string{"1", "2", "3"}}, ItemsMissing: []string{"NA"}}, want: "a-b / a:p=x+p=y b:p=x", says: says("value 2")},
		"columns of an empty file": {edges: "a,b", opts: itemColumns("id", "p", "q"), says: says("the file has no rows")},
		"a synonym comes first":    {edges: letterEdges, items: synonyms, says: says("--items-columns 1,4")},
		"two headings of items":    {edges: letterEdges, items: "gene,category,term\na,P,x\nb,P,x\nb,P,y\nc,Q,z\n", says: says("--items-columns gene,term")},
		"a kind of unheaded terms": {edges: letterEdges, items: "Gene,GO_ID,Category\na,G:1,P\nb,G:1,P\nb,G:2,P\nc,G:3,F\n", says: says("--items-columns Gene,GO_ID")},
		"a term and its kind":      {edges: letterEdges, items: "gene,term,category\na,x,P\nb,x,P\nb,y,Q\nc,y,Q\n", want: letters},

		"zeros":             {edges: letterEdges, items: longTable, want: "a-b b-c / a:x+y b:x+y c:y", says: says("line 3", "--items-where 'nTPM>0'")},
		"zeros, as advised": {edges: letterEdges, items: longTable, opts: itemsWhere("nTPM>0"), want: letters},
		"all must hold":     {edges: letterEdges, items: longTable, opts: itemsWhere("3 >= 1", "Tissue!=y"), want: "a-b b-c / a:x b:x c:"},
		"equal as numbers":  {edges: "a,b,1.0\nb,c,1\na,c,2\n", items: letterItems, opts: edgesWhere("3=1"), want: letters},
		"no number":         {edges: letterEdges, items: longTable + "c\tx\tNaN\n", opts: itemsWhere("nTPM<9"), says: says("line 7", `"NaN"`)},
		"no such column":    {edges: letterEdges, items: longTable, opts: itemsWhere("TPM<9"), says: says("--items-where", `"nTPM"`)},
		"no operator":       {edges: letterEdges, items: longTable, opts: itemsWhere("nTPM"), says: says("--items-where")},
		"no edge left":      {edges: "a,b,1\n", items: letterItems, opts: edgesWhere("3>1"), want: "/ a:x b:x+y c:y", says: says("no edge is left")},
		"too many holders":  {edges: letterEdges, items: letterItems + "a,w\nb,w\nc,w\n", opts: Options{MaxHolders: 2}, want: letters, says: says("--max-holders 2 item 1")},

		"a # header":           {edges: "#p\tq\na\tb\nb\tc\n", items: letterItems, opts: Options{EdgeFormat: Format{Header: WithHeader}}, want: letters},
		"a # header by name":   {edges: "# w p q\n5 a b\n6 b c\n1 a c\n", items: letterItems, opts: Options{EdgeFormat: Format{Columns: []string{"p", "q"}, Where: []string{"w>1"}}}, want: letters},
		"prose above a header": {edges: "# my network\nfrom to\na b\nb c\n", items: letterItems, opts: Options{EdgeFormat: Format{Header: WithHeader}}, want: letters},
		"a row commented out":  {edges: "#a\tb\na\tb\nb\tc\n", items: letterItems, want: letters},
		"# within quotes":      {edges: "from,to,text\na,b,\"one\n\n#two\"\nb,c,\"three\"\n", items: letterItems, want: letters},
		"JSON in a cell":       {edges: "a,b", items: "id\ttags\na\t[\"caf\\u00e9\", \"p;q\", null]\nb\t[\"café\", \"r;s\\\\\"]\nc\tNA\n", opts: Options{ItemsMissing: []string{"NA"}}, want: `a-b / a:café+p;q b:café+r;s\ c:`},
		"a long ignored cell":  {edges: "a,b," + strings.Repeat("G", 1<<20) + "\nb,c,A\n", items: letterItems, opts: Options{EdgeFormat: Format{Layout: Pairs}}, want: letters},
	})
}

func TestDoubtsAreTold(t *testing.T) {
	runTrials(t, map[string]trial{
		"no edges":       {items: letterItems, want: "/ a:x b:x+y c:y", says: says("holds no edges")},
		"nothing shared": {edges: "a,b", items: "a,x\nb,y\n", want: "a-b / a:x b:y", says: says("no two vertices share")},
		"a shared dash":  {edges: "a,b", items: "a,-\nb,-\n", want: "a-b / a:- b:-", says: says("--items-missing -")},
		"vertices' case": {edges: "Al,Bo\nBo,Cy\nCy,AL\n", items: "Al,x\nBo,x\nCy,x\n", want: "AL-Cy Al-Bo Bo-Cy / AL: Al:x Bo:x Cy:x", says: says(`"AL" and "Al"`)},
		"items' case":    {edges: letterEdges, items: "a,Émo\nb,émo\nc,émo\n", want: "a-b b-c / a:Émo b:émo c:émo", says: says(`"Émo" and "émo"`)},
		"a prefix":       {edges: "9606.P1 9606.P2\n", items: "P1 x\nP2 x\n", says: says(`prefix "9606."`)},
		"a suffix":       {edges: "G1 G2\n", items: "G1.4 x\nG2.11 x\n", says: says("suffix", `"G1.4"`)},
		"dates":          {edges: "SEPT2 b\nb c\n", items: "2-Sep,x\nb,x\nc,x\n", want: "SEPT2-b b-c / 2-Sep:x SEPT2: b:x c:x", says: says(`"2-Sep"`)},
	})
	_, _, err := readText("9606.P1 9606.P2\n", "Q1.1 x\nQ2.1 x\n", Options{})
	if expectError(t, err, `"9606.P1"`, `"Q1.1"`); strings.Contains(err.Error(), "fix") {
		t.Errorf("%q blames an affix that explains nothing", err)
	}
}
