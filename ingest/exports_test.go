package ingest

import (
	"fmt"
	"strings"
	"testing"
)

// repeated writes a row for each number from first to last, for files whose marks show only in many rows.
func repeated(first, last int, row func(n int) string) string {
	var rows strings.Builder
	for n := first; n <= last; n++ {
		rows.WriteString(row(n) + "\n")
	}
	return rows.String()
}

// ring has the vertices from 1 to n, and ringItems gives each of them one of three items.
func ring(n int) string {
	return repeated(1, n, func(v int) string { return fmt.Sprint(v, " ", v%n+1) })
}

func ringItems(n int) string {
	return repeated(1, n, func(v int) string { return fmt.Sprint(v, " t", v%3) })
}

func TestListsAsProgramsPrintThem(t *testing.T) {
	const spaced = "a-b b-c / a:x 1 b:x 1+y, 2 c:y, 2"
	cells := func(want, a, b, c string) trial {
		return trial{edges: letterEdges, items: fmt.Sprintf("id\ttags\na\t%s\nb\t%s\nc\t%s\n", a, b, c), want: want}
	}
	refused := func(cell, cause string) trial {
		c := cells("", cell, cell, cell)
		c.says = says(cause)
		return c
	}
	runTrials(t, map[string]trial{
		"Python":              cells(spaced, "['x 1']", "['x 1', 'y, 2']", "['y, 2']"),
		"a hard space":        cells(letters, "['x']", "['x',\u00a0'y']", "['y']"),
		"a tuple":             cells(letters, "('x',)", "('x', 'y')", "('y',)"),
		"a frozenset":         cells(letters, "frozenset({'x'})", "frozenset({'y', 'x'})", "frozenset({'y'})"),
		"NumPy":               cells(spaced, "['x 1']", "\"['x 1'\n 'y, 2']\"", "['y, 2']"),
		"NumPy's scalars":     cells("a-b b-c / a:7 b:7+8 c:", "[np.int64(7)]", "[np.int64(7), np.int64(8)]", "[]"),
		"R":                   cells(spaced, "x 1", `c("x 1", "y, 2")`, "y, 2"),
		"R's ranges":          cells("a-b b-c / a:3+4+5 b:3+7 c:", "3:5", "c(3, 7)", "integer(0)"),
		"PostgreSQL":          cells("a-b b-c / a:x 1 b:NULL+x 1 c:", `{"x 1"}`, `{"x 1","NULL"}`, "{NULL}"),
		"Spark":               cells(letters, "WrappedArray(x)", "WrappedArray(x, y)", "WrappedArray(y)"),
		"semicolons":          cells(spaced, "x 1", "x 1; y, 2", "y, 2"),
		"vectors":             cells("a-b b-c / a:0 b:0+2 c:2", "[1, 0, 0]", "[1, 0, 1]", "[0, 0, 1]"),
		"objects":             refused(`[{"id": 4, "name": "x"}]`, "objects"),
		"cut short in print":  refused("[1 2 ... 8 9]", "cut short"),
		"counts, as in SVM":   {edges: letterEdges, items: "a 3:2 4:1\nb 3:1\nc 4:2 5:0\n", want: "a-b b-c / a:3+4 b:3 c:4", says: says("as a count")},
		"the null of a dump":  {edges: "a,b", items: "a\t\\N\nb\t\\N\n", want: `a-b / a:\N b:\N`, says: says("--items-missing")},
		"a series of pandas":  {edges: letterEdges, items: ",0\na,['x']\nb,\"['x', 'y']\"\nc,['y']\n", want: letters},
		"a header of numbers": {edges: "1 2\n2 3\n", items: "0,1\n1,x\n2,x\n2,y\n3,y\n", want: numbers},
	})
}

func TestTablesAsDatabasesExportThem(t *testing.T) {
	runTrials(t, map[string]trial{
		"keys":            {edges: "id,user_id,friend_id\n1,1,2\n2,3,2\n", items: "id,user_id,tag\n1,1,x\n2,2,x\n3,2,y\n4,3,y\n", want: numbers},
		"Neo4j":           {edges: ":START_ID(N),weight:int,:END_ID(N)\n1,3,2\n2,1,3\n", items: numberItems, want: numbers},
		"graph-tool":      {edges: "# source, target\n0,1\n1,2\n", items: "# index, club, _pos\n0,x,\"array([0.5, 0.1])\"\n1,x,\"array([0.2, -0.3])\"\n2,y,\"array([0.7, 0.9])\"\n", want: "0-1 1-2 / 0:x 1:x 2:y"},
		"row names of R":  {edges: "from\tto\n1\t2\t1\n2\t3\t2\n", items: numberItems, want: numbers},
		"vertices last":   {edges: letterEdges, items: "x\ty\tgene\n20.5\t0.1\ta\n30.5\t11\tb\n2\t12.5\tc\n", opts: Options{ItemsAbove: new(10.0)}, want: letters},
		"JSON Lines":      {edges: "{\"source\":1,\"target\":2}\n{\"source\":2,\"target\":3}\n", items: `[{"user":1,"tags":["x"]},{"user":2,"tags":["x","y"]},{"user":3,"tags":["y"]}]`, want: numbers},
		"psql":            {edges: " p | q\n---+---\n a | b\n b | c\n(2 rows)\n\n", items: "wer|was\na|x\nb|x\nb|y\nc|y\n(4 rows)\n", opts: Options{ItemFormat: Format{Header: WithHeader}}, want: letters},
		"MySQL":           {edges: letterEdges, items: "+---+---+\n| p | q |\n+---+---+\n| a | x |\n| b | x |\n| b | y |\n| c | y |\n+---+---+\n", want: letters},
		"SQLite's column": {edges: "p    q\n---  ---\na    b\nb    c\n", items: letterItems, want: letters},
		"Markdown":        {edges: letterEdges, items: "```\n| p | q |\n|:---|---|\n| a | x |\n| b | x |\n| b | y |\n| c | y |\n```\n", want: letters},
		"pg_dump":         {edges: letterEdges, items: "--\n-- PostgreSQL database dump\n--\n\nSET x = 0;\nCOPY t (p, q) FROM stdin;\na\tx\n\\.\n", says: says("script of SQL", "--csv")},
		"boxes":           {edges: "┌───┬───┐\n│ a │ b │\n", items: letterItems, says: says("boxes")},
		"a field a line":  {edges: letterEdges, items: "p = a\nq = x\n\np = b\nq = x\n", says: says("a field a line")},
		"Cytoscape":       {edges: "name,weight\n1 (pp) 2,0.5\n2 (pp) 3,0.5\n", items: numberItems, says: says("both ends")},
		"an edge_index":   {edges: "1,1,1,2,2,3,3,4,5\n2,3,4,3,5,4,6,7,8\n", items: ringItems(8), says: says("transpose")},
		"METIS":           {edges: "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n", items: ringItems(5), says: says("METIS")},
		"counts above":    {edges: "12 12\n" + ring(12), items: ringItems(12), says: says("--edges-skip 1")},
		"a small first part": {edges: "", items: numberItems, opts: Options{Edges: "d"}, want: numbers, more: map[string]string{
			"d/part-0.csv": "1,2\n", "d/part-1.csv": strings.Repeat("2,3\n", 9), "d/_SUCCESS": "",
		}},
	})
}

// The top of a large file cannot tell a key from the vertices, so the rest must.
func TestKeysOfLargeTables(t *testing.T) {
	const n = 3000
	other := func(v int) int { return v*v%2999 + 1 }
	keyed := repeated(1, 2*n, func(row int) string { return fmt.Sprint(row, "\t", (row+1)/2, "\t", other(row+7)) })
	if _, report, err := readText(keyed, ringItems(n), Options{}); err != nil || fmt.Sprint(report.Edges.Columns) != "[2 3]" {
		t.Errorf("a key that runs past the vertices: got %v, %v", report.Edges.Columns, err)
	}
	staff := func(rows int) string {
		return "id,buddy,crafts\n" + repeated(1, rows, func(v int) string { return fmt.Sprint(v, ",", other(v), ",t", v%3, "|u", v%5) })
	}
	if _, report, err := readText(ring(n), staff(n), Options{}); err != nil || fmt.Sprint(report.Items.Columns) != "[1 3]" {
		t.Errorf("an id that is just the vertices: got %v, %v", report.Items.Columns, err)
	}
	runTrials(t, map[string]trial{
		"a key that ends among the vertices": {edges: keyed, items: ringItems(2 * n), says: says("--edges-columns 1,2", "--edges-columns 2,3")},
		"an id that runs past them":          {edges: ring(n), items: staff(2 * n), says: says("--items-columns buddy,crafts", "--items-columns id,crafts")},
	})
}

func TestResultsThatCanHardlyBeMeant(t *testing.T) {
	melted := "who,what,has\n" + repeated(0, 19, func(row int) string { return fmt.Sprint(row/2+1, ",t", row%2, ",", row%3/2) })
	runTrials(t, map[string]trial{
		"a melted matrix":   {edges: ring(10), items: melted, says: says("a row for each of its 2 items", "--items-where '3>0'")},
		"an end of floats":  {edges: repeated(1, 5, func(v int) string { return fmt.Sprint(v, " ", v+5, ".0") }), items: ringItems(10), says: says("--edges-strip")},
		"items as vertices": {edges: ring(9000), items: repeated(1, 9000, func(v int) string { return fmt.Sprint(v%3+1, " ", 9001-v) }), says: says("--items-columns 2,1")},
	})
}

func TestSetsAndBareLists(t *testing.T) {
	sets := Format{Layout: Sets}
	runTrials(t, map[string]trial{
		"across cells": {edges: "1 2\n2 3\n", items: "x\t1\t2\ny\t2\t3\n", opts: Options{ItemFormat: sets}, want: numbers},
		"in one cell":  {edges: letterEdges, items: "set,members\nx,a;b\ny,b;c\n", opts: Options{ItemFormat: sets}, want: letters},
		"by columns": {
			edges: letterEdges, items: ",ID,pvalue,geneID\nx,x,0.01,a/b\ny,y,0.02,b/c\n", want: letters,
			opts: Options{ItemFormat: Format{Layout: Sets, Columns: []string{"ID", "geneID"}}, ListSeparator: "/"},
		},
		"hits beside an index": {edges: letterEdges, items: "a,x\nb,x\n", opts: Options{MoreItems: []string{"y.csv"}}, more: map[string]string{"y.csv": ",gene\n0,b\n1,c\n"}, want: letters},
		"a list of hits":       {edges: letterEdges, items: "a,x\nb,x\n", opts: Options{MoreItems: []string{"y.txt"}}, more: map[string]string{"y.txt": "b\nc\n"}, want: letters},
	})
}

func TestFormatsOfGenomics(t *testing.T) {
	const (
		links   = "protein1 protein2 combined_score\n4932.YP1 4932.YP2 900\n"
		mitab   = "#ID(s) interactor A\tID(s) interactor B\tTaxid\nuniprotkb:P1\tuniprotkb:P2\t-\n"
		gct     = "#1.2\n3|2\nName|Description|x|y\na.1|p|20|1\nb.12|q|30|11\nc.3|r|0|12\n"
		pcl     = "YORF|NAME|GWEIGHT|x|y\nEWEIGHT|||1|1\na|p|1|0.9|0.1\nb|q|1|0.8|0.7\nc|r|1||0.6\n"
		roary   = "Gene,Non-unique Gene name,Annotation,x,y\na,,\"one, two\",X_01,\nb,p,three,X_02,Y_01\nc,,four,,Y_02\n"
		unitigs = "ACGTA | x:1\nCGTAC | x:1 y:1\nGTACC | y:1\n"
		terms   = " / %[1]sP1:GO:0000001 %[1]sP2:GO:0000001 %[1]sP3:GO:0000003"
	)
	runTrials(t, map[string]trial{
		"STRING without its taxon":   {edges: links, items: gafText, want: "YP1-YP2" + fmt.Sprintf(terms, "Y"), says: says("without its taxon")},
		"MITAB without its database": {edges: mitab, items: gafText, want: "P1-P2" + fmt.Sprintf(terms, ""), says: says("without its database")},
		"GCT":                        {edges: letterEdges, items: tabs(gct), opts: Options{ItemsAbove: new(10.0), ItemsStrip: `\.\d+$`}, want: letters},
		"GCT with versions":          {edges: letterEdges, items: tabs(gct), opts: Options{ItemsAbove: new(10.0)}, says: says(`--items-strip '\.\d+$'`)},
		"PCL":                        {edges: letterEdges, items: tabs(pcl), opts: Options{ItemsAbove: new(0.5)}, want: letters},
		"Roary":                      {edges: letterEdges, items: roary, want: letters},
		"pyseer":                     {edges: "ACGTA CGTAC\nCGTAC GTACC\n", items: unitigs, want: "ACGTA-CGTAC CGTAC-GTACC / ACGTA:x CGTAC:x+y GTACC:y"},
		"DBGWAS":                     {edges: "0 1\n1 2\n", items: "ps x y\n0 1 0\n1 1 1\n2 0 1\n", want: "0-1 1-2 / 0:x 1:x+y 2:y", says: says("minor allele")},
		"in":                         {edges: letterEdges, items: gafText, opts: itemsWhere("Aspect in F,P"), want: annotated},
		"not in":                     {edges: letterEdges, items: gafText, opts: itemsWhere("Aspect not in P,C"), want: "a-b b-c / a:GO:0000001 b:GO:0000001 c:", says: says(`the value "C"`)},
		"a list after !=":            {edges: letterEdges, items: gafText, opts: itemsWhere("Aspect!=P,C"), want: annotated, says: says("'Aspect not in P,C'")},
		"genes after their disease":  {edges: "11,12\n12,13\n", items: tabs("Disease ID|Disease Name|Gene ID\nD1|Blue|11\nD1|Blue|12\nD2|Red|12\nD2|Red|13\n"), want: "11-12 12-13 / 11:D1 12:D1+D2 13:D2", says: says("Gene ID,Disease ID")},
	})
}
