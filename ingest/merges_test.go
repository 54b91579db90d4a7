package ingest

import (
	"strings"
	"testing"
)

func TestMakingOneNameOutOfSeveralIsTold(t *testing.T) {
	gaf := "!gaf-version: 2.2\n" + gafRow("P1", "a", "", "GO:0000001", "F") + gafRow("P2", "b", "", "GO:0000001", "F") +
		gafRow("P3", "c", "", "GO:0000002", "F") + gafRow("P4", "b", "", "GO:0000002", "F")
	runTrials(t, map[string]trial{
		"a strip": {
			edges: abcEdges, items: "a.1,x\nb.1,x\nb.2,y\nc.1,y\n", opts: Options{ItemsStrip: `\.\d$`}, want: abc,
			says: says(`--items-strip makes one vertex out of several names in 1 case: "b.1", "b.2" become "b"`),
		},
		"an offset": {
			edges: "1,2\n2,3\n", items: "0,x\n1,x\n01,y\n2,y\n", opts: Options{ItemsOffset: 1}, want: numbers,
			says: says(`in 1 case: "01", "1" become "2"`),
		},
		"Unicode forms": {
			edges: "a,\u00e9\n", items: "a,x\ne\u0301,x\n", want: "a-\u00e9 / a:x \u00e9:x",
			says: says("read as one in 1 case, such as \"\u00e9\""),
		},
		"a symbol for two accessions": {
			edges: abcEdges, items: gaf, want: strings.NewReplacer("x", "GO:0000001", "y", "GO:0000002").Replace(abc),
			says: says(`joining by DB_Object_Symbol makes one vertex out of several names in 1 case: "P2", ` +
				`"P4" become "b"`),
		},
	})
}

func TestAFewBlankNamesAreSkipped(t *testing.T) {
	edges := abcEdges + strings.Repeat("a,b\nb,c\n", 20_000)
	items := abcItems + strings.Repeat("a,x\n", 20)
	runTrials(t, map[string]trial{
		"ends of edges": {
			edges: edges + ",c\n" + edges[len(abcEdges):] + "a,\n", items: abcItems, want: abc,
			says: says("line 40004:", "2 of the 80004 rows"),
		},
		"a vertex": {edges: abcEdges, items: items + ",z\n", want: abc, says: says("line 26:", "1 of the 25 rows")},
		"in a matrix": {
			edges: abcEdges, items: "id,x,y\na,1,0\n,1,1\nb,1,1\nc,0,1\nc,0,1\n",
			want: abc, says: says("1 of the 5 rows"),
		},
		"a null": {
			edges: abcEdges, items: strings.Repeat(`{"vertex": "a", "item": "x"}{"vertex": "b", "item": "x"}`,
				5) + `{"vertex": null, "item": "z"}`,
			want: "a-b b-c / a:x b:x c:", says: says("1 of the 11 rows"),
		},
		"many": {
			edges: abcEdges, items: items + strings.Repeat(",z\n", 9),
			says: says("9 of the 33 rows", "--items-where 'vertex!='"),
		},
		"many, as told": {
			edges: abcEdges, items: items + strings.Repeat(",z\n", 9), opts: itemsWhere("vertex!="), want: abc,
		},
	})
}
