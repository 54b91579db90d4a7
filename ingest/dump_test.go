package ingest

import (
	"strings"
	"testing"

	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// awkwardNames would each be changed, split or skipped in an ordinary table.
var awkwardNames = []string{
	"NA", "#a", "#N/A", "b, c", "x; y", " ", " padded ", "\t", "a\nb", "a\r\nb", "\r", `"`, `""`, `a\"b`, `\`, "!",
	"=1+1", "'=1+1", "''@", "-1", "-x", "007", "7", "7.0", "['a', 'b']", "\ufeffz", "\ufffd", "\u00a0", "<&>", "😀",
	"cooma_vertex",
}

// awkwardGraph has those names, isolated vertices, vertices without items and an item that no vertex holds.
func awkwardGraph(directed bool) *graph.Graph {
	var b graph.Builder
	link := b.AddEdge
	if directed {
		link = b.AddArc
	}
	for i, name := range awkwardNames {
		v, other := b.Vertex(name), awkwardNames[i/2]
		link(v, b.Vertex(other))
		if i%3 == 0 {
			link(b.Vertex(other), v)
		}
		b.AddItem(v, b.Item(name))
		b.AddItem(v, b.Item(other))
	}
	link(b.Vertex("NA"), b.Vertex("itemless"))
	b.AddItem(b.Vertex("isolated"), b.Item("NA"))
	b.Vertex("both")
	b.Item("unheld")
	return b.Build()
}

// dumpOptions dumps a store into memory, and returns the options that read the dump.
func dumpOptions(t *testing.T, dir string, format export.Format) (Options, error) {
	store, err := kv.Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	var edges, items strings.Builder
	opts := Options{Edges: "e", Directed: store.Info().Directed}
	if format == export.GraphML {
		err = export.DumpGraph(t.Context(), &edges, store)
	} else if opts.Items, err = "i", export.DumpEdges(t.Context(), &edges, store, format); err == nil {
		err = export.DumpItems(t.Context(), &items, store, format)
	}
	return withFiles(opts, "e", edges.String(), "i", items.String()), err
}

func TestADumpGivesTheSameInstance(t *testing.T) {
	absent, _, err := readText("a,b\nb,c\n", "id,x,y,z\na,1,0,0\nb,1,1,0\n", Options{ItemsAbsent: true})
	if err != nil {
		t.Fatal(err)
	}
	for name, g := range map[string]*graph.Graph{
		"awkward":  awkwardGraph(false),
		"directed": awkwardGraph(true),
		"absent":   absent,
		"no edges": oracle.Random(1, 5, 3, 0, 0.5),
		"no items": oracle.Random(1, 5, 0, 0.5, 0),
		"empty":    new(graph.Builder).Build(),
		"large":    oracle.Path(9000, 4, func(v, item int) bool { return v%(item+2) == 0 }),
	} {
		dir := mineStore(t, g)
		for _, format := range []export.Format{export.CSV, export.TSV, export.Parquet, export.GraphML} {
			t.Run(name+"/"+string(format), func(t *testing.T) {
				opts, err := dumpOptions(t, dir, format)
				if err != nil {
					t.Fatal(err)
				}
				expectGraph(t, g, opts)
			})
		}
	}
}

func TestADumpRefusesNamesThatItWouldChange(t *testing.T) {
	var b graph.Builder
	b.AddItem(b.Vertex("a\x00b"), b.Item("x"))
	dir := mineStore(t, b.Build())
	for _, format := range []export.Format{export.CSV, export.GraphML} {
		if _, err := dumpOptions(t, dir, format); err == nil || !strings.Contains(err.Error(), "dump to Parquet") {
			t.Errorf("%s: got %v", format, err)
		}
	}
	opts, err := dumpOptions(t, dir, export.Parquet)
	if err != nil {
		t.Fatal(err)
	}
	expectGraph(t, b.Build(), opts)
}

func TestADumpThatAnotherProgramSavedAgain(t *testing.T) {
	const graphML = `<graphml><key id="d2" for="node" attr.name="items" attr.type="string"/>
		<key id="d1" for="graph" attr.name="cooma_items_absent" attr.type="boolean"/>
		<key id="d0" for="graph" attr.name="cooma_unheld_items" attr.type="string"/>
		<graph><node id=" a"><data key="d2">["x, y"]</data></node><node id="b"><data key="d2">["x, y"]</data></node>
		<edge source=" a" target="b"/><data key="d0">[]</data><data key="d1">true</data></graph></graphml>`
	const want = " a-b /  a:x, y b:x, y"
	runTrials(t, map[string]trial{
		"NetworkX": {edges: graphML, want: want, says: says("--items-absent")},
		"a spreadsheet": {
			edges: "\ufeffcooma_vertex;cooma_neighbour\r\n a;b\r\n", want: want, says: says("--items-absent"),
			items: "\ufeffcooma_vertex;cooma_absent_item\r\n a;x, y\r\nb;x, y\r\n",
		},
	})
}
