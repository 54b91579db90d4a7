package ingest

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestItemMatrices(t *testing.T) {
	const (
		numbered = "a-b b-c / a:0 b:0+1 c:1"
		counts   = "gene,note,x,y,z\na,p q,2.5,0,0\nb,r,7,0,0\nb,s,0,1,0\nc,t,0,3,0.5\n"
	)
	above := func(x float64) Options { return Options{ItemsAbove: &x} }
	from := func(first int) Options { return Options{ItemsFirstVertex: &first} }
	runTrials(t, map[string]trial{
		"no header":          {edges: letterEdges, items: "a 1 0 0\nb 1 1 0\nc 0 1 0\n", want: numbered, says: says("0 to 2")},
		"no header, forced":  {edges: letterEdges, items: "a 1 0\nb 1 1\nc 0 1\n", opts: Options{ItemFormat: Format{Layout: Matrix}}, want: numbered},
		"no header, cut":     {edges: letterEdges, items: "a 1 0 0\nb 1 1 0\nc 0 1 0\nd 1", says: says("line 4", "complete it")},
		"a class last":       {edges: letterEdges, items: tabs("a|1|0|0|Red\nb|1|1|0|Red\nc|0|1|0|Blue\n"), want: numbered, says: says(`5 ("Red")`)},
		"a class far right":  {edges: "a,b", items: "a 1" + strings.Repeat(" 0", 3000) + " P\nb 1" + strings.Repeat(" 0", 3000) + " Q\n", want: "a-b / a:0 b:0"},
		"text on both sides": {edges: letterEdges, items: "id,title,x,y,z,class\na,Al,1,0,0,red\nb,Bo,1,1,0,red\nc,Cy,0,1,0,blue\n", want: letters, says: says("title", "class")},
		"numbers":            {edges: letterEdges, items: counts, says: says("line 2", "--items-above")},
		"numbers above":      {edges: letterEdges, items: counts, opts: above(0.5), want: letters},
		"above a negative":   {edges: letterEdges, items: "id,x,y\na,0,-2\nb,0,0\nc,-3,1\n", opts: above(-1), want: letters},
		"numbered samples":   {edges: letterEdges, items: "gene,sample1,sample2\na,1.5,0.25\nb,2.5,3.5\n", says: says("--items-above")},
		"from R":             {edges: letterEdges, items: "x y\na 2.5 0\nb 3.5 1.5\nc 0 4\n", opts: above(0), want: letters},
		"GCT":                {edges: letterEdges, items: tabs("#1.2\n3|2\nName|Description|x|y\na|na|5|0\nb|na|6|7\nc|na|0|8\n"), opts: above(0), want: letters},
		"a gap":              {edges: letterEdges, items: "id,x,y\na,2,NA\nb,2,2\nc,0,2\n", opts: above(0), says: says("line 2", "--items-missing NA")},
		"a gap, as advised":  {edges: letterEdges, items: "id,x,y\na,2,NA\nb,2,2\nc,0,2\n", opts: Options{ItemsAbove: new(0.0), ItemsMissing: []string{"NA"}}, want: letters},
		"a long table":       {edges: letterEdges, items: "user,movie,rating\na,7,4\na,8,2\nb,7,5\n", opts: above(3), says: says("--items-where 'rating>3'")},

		"OGB":              {edges: "0,1\n1,2\n", items: "1,0,0\n1,1,0\n0,1,0\n0,0,0\n", says: says("--items-first-vertex 0")},
		"OGB, as advised":  {edges: "0,1\n1,2\n", items: "1,0,0\n1,1,0\n0,1,0\n0,0,0\n", opts: from(0), want: "0-1 1-2 / 0:0 1:0+1 2:1 3:"},
		"OGB with numbers": {edges: "0,1\n", items: "0.5,-0.1\n0.7,0.2\n", opts: Options{ItemsFirstVertex: new(0), ItemsAbove: new(0.0)}, want: "0-1 / 0:0 1:0+1"},
		"no ids, a header": {edges: "1 2\n2 3\n", items: "x,y\n1,0\n1,1\n0,1\n", opts: from(1), want: numbers},
		"FIMI":             {edges: "1 2\n2 3\n", items: "1 2 5\n1 3\n1 2 3 4\n2 3\n", says: says("--items-first-vertex 1")},
		"FIMI, as advised": {edges: "1 2\n2 3\n", items: "# sets\n7 8 \n\n# more\n8\n", opts: from(1), want: "1-2 2-3 / 1:7+8 2: 3:8", says: says("empty line")},

		"hermitian":         {edges: "1 2", items: "%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n2 1 0 1\n1 1 1 0\n", want: "1-2 / 1:1+2 2:1"},
		"skew-symmetric":    {edges: "1 2", items: "%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 3\n3 1 2\n3 2 -1\n2 1 -0\n", want: "1-2 / 1:3 2:3 3:1+2"},
		"coordinates above": {edges: "1 2", items: "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 2\n2 1 3\n2 2 0.5\n", opts: above(1), want: "1-2 / 1:1 2:1"},
	})
}

func TestAdjacencyMatrices(t *testing.T) {
	const path, four, fourItems = "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n", "1-2 2-3 / 1:x 2:x+y 3:y 4:x", numberItems + "4\tx\n"
	runTrials(t, map[string]trial{
		"both named":    {edges: ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", items: letterItems, want: letters},
		"from R":        {edges: "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n", items: letterItems, want: letters},
		"a triangle":    {edges: "Links\nid,a,b,c\na,,1,\nb,,,1\nc,,,\n", items: letterItems, want: letters},
		"header only":   {edges: "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", items: letterItems, want: letters},
		"rows only":     {edges: "a,0,1,0\nb,1,0,1\nc,0,1,0\n", items: letterItems, want: letters},
		"numbered":      {edges: ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", items: numberItems, want: numbers},
		"bare, from 1":  {edges: path, items: fourItems, want: four, says: says("1 to 4")},
		"bare, from 0":  {edges: path, items: "0 x\n1 x\n2 x\n", want: "0-1 1-2 / 0:x 1:x 2:x 3:"},
		"weighted":      {edges: ",a,b,c\na,1,0.9,0.1\nb,0.9,1,0.8\nc,0.1,0.8,1\n", items: letterItems, opts: edgesWhere("weight>0.5"), want: letters, says: says("cell 2")},
		"respelt by R":  {edges: ",A.1,X2,c\nA-1,0,2,0\n2,2,0,3\nc,0,3,0\n", items: "A-1 x\n2 x\n", want: "2-A-1 2-c / 2:x A-1:x c:"},
		"a bad cell":    {edges: ",a,b,c,d\na,0,1,0,0\nb,1,0,NA,0\nc,0,1,0,0\nd,0,0,0,0\n", items: letterItems, says: says("line 3", `"NA"`)},
		"a row of sums": {edges: ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,0\nd,0,0,0,0\nsum,1,2,1,0\n", items: letterItems, says: says("matrix")},
		"a row is lost": {edges: ",a,b,c\na,0,1,0\nb,1,0,1\n", items: letterItems, opts: Options{EdgeFormat: Format{Layout: Matrix}}, says: says("not square")},
		"of items":      {edges: "id,x,y,z\na,0,1,0\nb,1,0,1\nc,0,1,0\nd,1,1,0\ne,1,1,1\n", items: letterItems, says: says("exchange")},
	})
}

func TestAdjacencyMatrixTallerThanTheSample(t *testing.T) {
	const n = 400
	var names, items []string
	for v := range n {
		names, items = append(names, fmt.Sprint("v", v)), append(items, fmt.Sprint("v", v, ",x\n"))
	}
	for _, shape := range []struct{ headed, named bool }{{true, true}, {true, false}, {false, true}} {
		var edges strings.Builder
		if shape.headed {
			edges.WriteString(strings.Join(names, ",") + "\n")
		}
		for v := range n {
			row := slices.Repeat([]string{"0"}, n)
			if row[(v+1)%n] = "1"; shape.named {
				edges.WriteString(names[v] + ",")
			}
			edges.WriteString(strings.Join(row, ",") + "\n")
		}
		g, _, err := readText(edges.String(), strings.Join(items, ""), Options{})
		if err != nil || g.NumVertices() != n || g.NumEdges() != n || !slices.Equal(g.Neighbours(0), []uint32{1, n - 1}) {
			t.Errorf("%+v: got %v", shape, err)
		}
	}
}
