package ingest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/syntax"
)

type files = map[string]string

const (
	abcEdges = "source,target\na,b\nb,c\n"
	abcItems = "vertex,item\na,x\nb,x\nb,y\nc,y\n"
	abc      = "a-b b-c / a:x b:x+y c:y"
)

func annotation(symbol, term, aspect, synonym string) string {
	return tabs("DB|id" + symbol + "|" + symbol + "||" + term + "|REF|IDA||" + aspect + "|name|" + synonym + "|gene|taxon:1|20200101|DB\n")
}

func TestSeveralFilesGiveTheirUnion(t *testing.T) {
	gaf := "!gaf-version: 2.2\n" + annotation("A1", "GO:0000001", "P", "a") + annotation("B1", "GO:0000001", "P", "b") + annotation("C1", "GO:0000002", "F", "c")
	graphML := `<graphml><key id="t" for="node" attr.name="tags"/><graph><node id="a"><data key="t">x</data></node><node id="b"><data key="t">x</data></node><edge source="a" target="b"/></graph></graphml>`
	runTrials(t, map[string]trial{
		"in several formats": {
			edges: "source,target\na,b\n", items: "vertex,item\na,x\nb,x\n", more: files{"e.sif": "b pp c\nb pp a\n", "i.json": `{"b": ["y"], "c": ["y"]}`},
			opts: Options{MoreEdges: []string{"e.sif"}, MoreItems: []string{"i.json"}}, want: abc,
		},
		"folders of parts": {
			opts: Options{Edges: "e", Items: "i"}, want: abc,
			more: files{
				"e/part-0.csv": "source,target\na,b\n", "e/part-1.csv": "", "e/part-2.csv": "source,target\nb,c\n", "e/_SUCCESS": "{}", "e/.part-0.csv.crc": "\x00", "e/.git/HEAD": "ref",
				"i/0.csv": "vertex,item\na,x\nb,x\n", "i/deeper/1.csv": "vertex,item\nb,y\nc,y\n",
			},
		},
		"a fault in a later part": {
			items: abcItems, opts: Options{Edges: "e"}, more: files{"e/0.csv": abcEdges, "e/1.csv": "source,target\nc,a\nc,b,a\n"}, says: says("1.csv: line 3"),
		},
		"an empty folder":     {items: abcItems, opts: Options{Edges: "e"}, more: files{"e/_SUCCESS": ""}, says: says("holds no file")},
		"an unfinished write": {items: abcItems, opts: Options{Edges: "e"}, more: files{"e/0.csv": abcEdges, "e/_temporary/1.csv": abcEdges}, says: says("_temporary")},
		"partitions":          {items: abcItems, opts: Options{Edges: "e"}, more: files{"e/year=2020/0.csv": abcEdges}, want: abc, says: says("year=2020")},
		"parts without ids": {
			edges: "0 1\n", opts: Options{Items: "i", ItemsFirstVertex: new(0)}, more: files{"i/0": "x y\n", "i/1": "x\n"}, says: says("each of its parts"),
		},
		"a condition that one file has": {
			edges: "source,target,score\na,b,9\na,c,1\n", items: abcItems, more: files{"e": "source,target\nb,c\n"},
			opts: Options{MoreEdges: []string{"e"}, EdgeFormat: Format{Where: []string{"score>5"}}}, want: abc, says: says("e: --edges-where 'score>5' does not apply"),
		},
		"a condition that none has": {
			edges: abcEdges, items: abcItems, more: files{"e": abcEdges},
			opts: Options{MoreEdges: []string{"e"}, EdgeFormat: Format{Where: []string{"score>5"}}}, says: says("applies to none", `"target"`),
		},
		"one file that joins nothing": {
			edges: abcEdges, items: abcItems, more: files{"i": "vertex,item\nid:a,z\nid:b,z\n"}, opts: Options{MoreItems: []string{"i"}},
			want: abc + " id:a:z id:b:z", says: says("i: it shares no vertex with edges", "--items-strip '^id:'"),
		},
		"the identifier that suits all files": {
			edges: "source,target\na,b\n", items: gaf, more: files{"e": "source,target\nb,c\n"}, opts: Options{MoreEdges: []string{"e"}},
			want: "a-b b-c / a:GO:0000001 b:GO:0000001 c:GO:0000002",
		},
		"a graph file's own items and more": {
			edges: graphML, more: files{"i": "vertex,item\nb,y\na,y\n"}, opts: Options{Items: "edges", MoreItems: []string{"i"}}, want: "a-b / a:x+y b:x+y",
		},
		"standard input twice": {more: files{}, opts: Options{Edges: "-", MoreItems: []string{"-"}}, says: says("standard input")},
	})
}

func TestStripAndOffset(t *testing.T) {
	runTrials(t, map[string]trial{
		"a prefix, refused":  {edges: "source,target\n9606.a,9606.b\n9606.b,9606.c\n", items: abcItems, says: says(`--edges-strip '^9606\.'`)},
		"a prefix":           {edges: "source,target\n9606.a,9606.b\n9606.b,9606.c\n", items: abcItems, opts: Options{EdgesStrip: `^9606\.`}, want: abc},
		"a version, refused": {edges: abcEdges, items: "vertex,item\na.1,x\nb.2,x\nb.3,y\nc.1,y\n", says: says(`--items-strip '\.\d+$'`)},
		"versions add up":    {edges: abcEdges, items: "vertex,item\na.1,x\nb.2,x\nb.3,y\nc.1,y\n", opts: Options{ItemsStrip: `\.\d+$`}, want: abc},
		"a prefix before a later identifier": {
			edges: "source,target\nsgd:a,sgd:b\n", items: "!gaf-version: 2.2\n" + annotation("A1", "GO:0000001", "P", "a") + annotation("B1", "GO:0000001", "P", "b"),
			says: says("--edges-strip '^sgd:'"),
		},
		"versions in both": {
			edges: "source,target\na.1,b.1\nb.1,c.1\n", items: "vertex,item\na.2,x\nb.2,x\nc.3,y\n", says: says(`--edges-strip '\.\d+$' --items-strip '\.\d+$'`),
		},
		"advice keeps the strip in force": {
			edges: "source,target\ng:a.1,g:b.1\ng:b.1,g:c.1\n", items: abcItems, opts: Options{EdgesStrip: "^g:"}, says: says(`--edges-strip '^g:|\.\d+$'`),
		},
		"isoforms become a loop": {edges: "source,target\na-1,a-2\na-1,b\nb,c\n", items: abcItems, opts: Options{EdgesStrip: `-\d$`}, want: abc},
		"items keep their names": {edges: abcEdges, items: "vertex,item\na.1,x.1\nb.1,x.1\nc.1,y\n", opts: Options{ItemsStrip: `\.1`}, want: "a-b b-c / a:x.1 b:x.1 c:y"},
		"nothing left":           {edges: abcEdges, items: abcItems, opts: Options{ItemsStrip: "."}, says: says("line 2", "leaves nothing")},
		"no match":               {edges: abcEdges, items: abcItems, opts: Options{EdgesStrip: "^q"}, want: abc, says: says("matches none")},
		"no expression":          {edges: abcEdges, items: abcItems, opts: Options{EdgesStrip: "("}, says: says("--edges-strip", "regular expression")},
		"an offset":              {edges: "1 2\n2 3\n", items: "vertex,item\n0,5\n1,5\n2,6\n", opts: Options{ItemsOffset: 1}, want: "1-2 2-3 / 1:5 2:5 3:6"},
		"strip, then offset":     {edges: "0 1\n1 2\n", items: `{"v1": [5], "v2": [5], "v3": [6]}`, opts: Options{ItemsStrip: "^v", ItemsOffset: -1}, want: "0-1 1-2 / 0:5 1:5 2:6"},
		"an offset to a word":    {edges: abcEdges, items: abcItems, opts: Options{ItemsOffset: 1}, says: says("line 2", "--items-offset")},
	})
}

// Long tables of numbers are read by a short cut, which must spell them too.
func TestOffsetOfALongTable(t *testing.T) {
	var edges, items strings.Builder
	const n = 20_000
	for v := range n {
		fmt.Fprintf(&edges, "%d,%d\n", v+1, (v+1)%n+1)
		fmt.Fprintf(&items, "%d,%d\n", v, v%7)
	}
	g, report, err := readText(edges.String(), items.String(), Options{ItemsOffset: 1})
	if err != nil || g.NumVertices() != n || report.OnlyInEdges != 0 {
		t.Fatalf("%v, %+v", err, report)
	}
	for v := range uint32(n) {
		if got := g.Items(v); !slices.Equal(got, []uint32{v % 7}) {
			t.Fatalf("%s holds %v", g.VertexName(v), got)
		}
	}
}

func TestAliases(t *testing.T) {
	const symbols = "gene,term\nA1,x\nB1,x\nB2,y\nC1,y\n"
	by := func(table string, columns ...string) trial {
		return trial{edges: abcEdges, items: symbols, more: files{"t": tabs(table)}, opts: Options{Aliases: "t", AliasFormat: Format{Columns: columns}}, want: abc}
	}
	with := func(c trial, change func(*trial)) trial { change(&c); return c }
	permuted := func(columns ...string) trial {
		return with(by("p|q\n1|2\n3|1\n2|3\n", columns...), func(c *trial) { c.edges, c.items = "1 2\n2 3\n", "vertex,item\n1,x\n2,x\n3,y\n" })
	}
	runTrials(t, map[string]trial{
		"no header":                 by("A1|a\nB1|b\nB2|b\nC1|c\n"),
		"columns anywhere":          by("#id|size|name|note\na|10|A1|one\nb|20|B1|two\nb|20|B2|two\nc|30|C1|three\n"),
		"several names in a cell":   by("id|names\na|A1\nb|B1¦B2\nc|C0; C1\n"),
		"rows that lead nowhere":    by("A1|a\nA1|q\nB1|b\nB2|b\nC1|c\nC1|c\n"),
		"columns given":             by("id|old|new\na|B1|A1\nb|A1|B1\nb|C1|B2\nc|B2|C1\n", "new", "id"),
		"columns given in reverse":  by("id|old|new\na|B1|A1\nb|A1|B1\nb|C1|B2\nc|B2|C1\n", "id", "new"),
		"a heading breaks the tie":  by("id|old|gene\na|B1|A1\nb|A1|B1\nb|C1|B2\nc|B2|C1\n"),
		"two columns that agree":    by("id|one|other\na|A1|A1\nb|B1|B1\nb|B2|B2\nc|C1|C1\n"),
		"two columns that disagree": with(by("id|old|new\na|B1|A1\nb|A1|B1\nb|C1|B2\nc|B2|C1\n"), func(c *trial) { c.want, c.says = "", says("--aliases-columns old,id", "--aliases-columns new,id") }),
		"an unrelated table":        with(by("p|q\nr|s\nt|u\n"), func(c *trial) { c.want, c.says = "", says("none of its rows joins", `"A1"`) }),
		"cells are stripped as the files are": with(by("A1|9.a\nB1|9.b\nB2|9.b\nC1|9.c\n"), func(c *trial) {
			c.edges, c.opts.EdgesStrip = "source,target\n9.a,9.b\n9.b,9.c\n", `^9\.`
		}),
		"STRING's taxon":                        by("#string_protein_id|preferred_name\n9606.a|A1\n9606.b|B1\n9606.b|B2\n9606.c|C1\n"),
		"a permutation, which has no direction": with(permuted(), func(c *trial) { c.want, c.says = "", says("--aliases-columns p,q", "--aliases-columns q,p") }),
		"a name that the edges have too":        with(permuted("p", "q"), func(c *trial) { c.want = "1-2 2-3 / 1:y 2:x 3:x" }),
		"flags without a table":                 {edges: abcEdges, items: abcItems, opts: Options{AliasFormat: Format{Skip: 1}}, says: says("--aliases")},
	})
}

func TestAliasesAreCounted(t *testing.T) {
	g, report, err := trial{
		edges: abcEdges, items: "gene,term\nA1,x\nA2,y\nTWIN,z\nLOST,z\nc,x\n", opts: Options{Aliases: "t"},
		more: files{"t": "symbol,id\nA1,a\nA2,a\nTWIN,b\nTWIN,c\nLOST,q\nB1,b\n"},
	}.read(t)
	if err != nil {
		t.Fatal(err)
	}
	want := AliasReport{Name: "t", From: "symbol", To: "id", Renamed: 2, Unknown: 2, Ambiguous: 1, SomeUnknown: []string{"LOST", "c"}, SomeAmbiguous: []string{"TWIN"}}
	if got := render(g); got != "a-b b-c / LOST:z TWIN:z a:x+y b: c:x" || !reflect.DeepEqual(*report.Aliases, want) {
		t.Errorf("got %s, %+v", got, report.Aliases)
	}
}

func TestReshaping(t *testing.T) {
	const matrix = "id,s1,s2,s3\na,1,1,0\nb,1,0,0\nc,0,0,1\nlone,0,1,0\n"
	runTrials(t, map[string]trial{
		"absent":                 {edges: abcEdges, items: matrix, opts: Options{ItemsAbsent: true}, want: "a-b b-c / a:s3 b:s2+s3 c:s1+s2 lone:s1+s3"},
		"absent, and not listed": {edges: abcEdges + "c,d\n", items: "vertex,item\na,x\nb,x\nc,y\n", opts: Options{ItemsAbsent: true}, want: "a-b b-c c-d / a:y b:y c:x d:"},
		"isolated": {
			edges: abcEdges + "loop,loop\n", items: abcItems + "aa,x\naa,z\nloop,y\n", opts: Options{DropIsolated: true}, want: abc,
			says: says("{--drop-isolated vertex 2} {--drop-isolated item 1}"),
		},
		"isolated, and kept":       {edges: abcEdges, items: abcItems + "d,x\n", want: abc + " d:x", says: says("1 of the 4 vertices have no edge", "--drop-isolated")},
		"holders are counted last": {edges: abcEdges, items: abcItems + "aa,x\nc,z\nb,z\na,z\n", opts: Options{DropIsolated: true, MaxHolders: 2}, want: abc},
		"all in turn": {
			edges: abcEdges, items: matrix, opts: Options{ItemsAbsent: true, DropIsolated: true, MaxHolders: 2}, want: "a-b b-c / a:s3 b:s2+s3 c:s1+s2",
		},
	})
}

func TestGlimpse(t *testing.T) {
	_, report, err := readText(abcEdges+"c,d\n", "vertex,item\nA0,q\nb,y\nc,y\n"+"b,i1\nb,i2\nb,i3\nb,i4\nb,i5\nc,i5\nd,y\n", Options{})
	want := Glimpse{
		Edge: []string{"a", "b"}, Vertex: "b", VertexItems: []string{"i1", "i2", "i3", "i4", "i5"}, NumVertexItems: 6,
		Commonest: []HeldItem{{"y", 3}, {"i5", 2}, {"i1", 1}, {"i2", 1}, {"i3", 1}}, Linked: 4, LinkedWithItems: 3,
	}
	if err != nil || !reflect.DeepEqual(report.Glimpse, want) {
		t.Errorf("got %+v, %v", report.Glimpse, err)
	}
}

// However a graph is spread over files and spelt, joining and reshaping must give what their definitions do.
func TestJoiningFollowsItsDefinition(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		pairs := func(label string, right int) [][2]int {
			pair := rapid.Custom(func(t *rapid.T) [2]int {
				return [2]int{rapid.IntRange(0, 9).Draw(t, ""), rapid.IntRange(0, right).Draw(t, "")}
			})
			return append([][2]int{{0, 1}, {1, 2}}, rapid.SliceOfN(pair, 0, 12).Draw(t, label)...)
		}
		edges, held := pairs("edges", 9), pairs("items", 3)
		in := func(name string) string { return filepath.Join(folder, name) }
		forced := Format{Layout: Pairs, Header: WithHeader, Separator: "comma"}
		opts := Options{
			Edges: in("e0"), MoreEdges: []string{in("e1")}, Items: in("i0"), MoreItems: []string{in("i1")}, EdgeFormat: forced, ItemFormat: forced,
			EdgesStrip: `\.\d$`, Aliases: in("t"), AliasFormat: Format{Columns: []string{"old", "new"}},
			ItemsAbsent: rapid.Bool().Draw(t, "absent"), DropIsolated: rapid.Bool().Draw(t, "isolated"), MaxHolders: rapid.IntRange(0, 4).Draw(t, "holders"),
		}
		texts := files{"e0": "from,to\n", "e1": "from,to\n", "i0": "id,tag\n", "i1": "id,tag\n", "t": "old,new\n"}
		named, linked := map[int]bool{}, map[int]bool{}
		for i, e := range edges {
			texts[fmt.Sprint("e", i%2)] += fmt.Sprintf("v%d.%d,v%d\n", e[0], i%3, e[1])
			for _, v := range e {
				named[v], linked[v] = true, linked[v] || e[0] != e[1]
			}
		}
		listed, tags := map[int]bool{}, map[int]bool{}
		for i, h := range held {
			name := fmt.Sprint("v", h[0])
			if named[h[0]] {
				name = fmt.Sprint("w", i)
				texts["t"] += fmt.Sprintf("%s,v%d\n%[1]s,elsewhere\n", name, h[0])
			}
			texts[fmt.Sprint("i", i%2)] += fmt.Sprintf("%s,t%d\n", name, h[1])
			listed[h[0]], tags[h[1]] = true, true
		}
		for name, content := range texts {
			if err := os.WriteFile(in(name), []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
		}

		var b graph.Builder
		vertex := func(v int) uint32 { return b.Vertex(fmt.Sprint("v", v)) }
		kept := syntax.Filter([]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, func(v int) bool { return linked[v] || !opts.DropIsolated && (named[v] || listed[v]) })
		for _, v := range kept {
			vertex(v)
		}
		for _, e := range syntax.Filter(edges, func(e [2]int) bool { return e[0] != e[1] }) {
			b.AddEdge(vertex(e[0]), vertex(e[1]))
		}
		for tag := range tags {
			holders := syntax.Filter(kept, func(v int) bool { return listed[v] && slices.Contains(held, [2]int{v, tag}) != opts.ItemsAbsent })
			for _, v := range holders {
				if opts.MaxHolders == 0 || len(holders) <= opts.MaxHolders {
					b.AddItem(vertex(v), b.Item(fmt.Sprint("t", tag)))
				}
			}
		}
		if g, _, err := Read(context.Background(), opts); err != nil {
			t.Fatal(err)
		} else if got, want := render(g), render(b.Build()); got != want {
			t.Fatalf("got  %s\nwant %s", got, want)
		}
	})
}
