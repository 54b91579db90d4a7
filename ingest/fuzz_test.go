package ingest

import (
	"encoding/json"
	"testing"
	"unicode/utf8"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// checkOutcome asserts what holds of any input: a printable *Error, or an instance with sound names.
func checkOutcome(t *testing.T, edges, items string, opts Options) *graph.Graph {
	t.Helper()
	g, _, err := readText(edges, items, opts)
	if err != nil {
		if expectError(t, err); diagnostic.Printable(err.Error()) != err.Error() {
			t.Errorf("the message %q is not printable", err)
		}
		return nil
	}
	for v := range uint32(g.NumVertices()) {
		if name := g.VertexName(v); name == "" || !utf8.ValidString(name) {
			t.Errorf("a vertex is named %q", name)
		}
	}
	return g
}

func FuzzTables(f *testing.F) {
	for i, c := range readable {
		f.Add(c.edges, c.items, uint8(0), uint8(0))
		f.Add(c.edges, c.items, uint8(i), uint8(i))
	}
	for _, c := range unreadable {
		f.Add(c.edges[:min(len(c.edges), 500)], c.items, uint8(0), uint8(0))
	}
	f.Add(" p | q\n---+---\n a | b\n(1 row)\n", "id,user,tags\n1,a,\"c(\"\"x\"\", np.int64(1))\"\n2,b,\"{x,NULL}\"\n", uint8(0), uint8(0))
	f.Add(ring(12), ",set,genes\n0,x,1/2\n1,y,\"[2, 3]\"\n", uint8(0), uint8(3))
	choose := func(r text.Role, choice uint8) Format {
		layouts := append([]detect.Layout{""}, format.Layouts(r)...)
		return Format{Layout: Layout(layouts[int(choice)%len(layouts)]), Header: []Header{"", "", WithHeader, NoHeader}[choice/64]}
	}
	f.Fuzz(func(t *testing.T, edges, items string, edgeChoice, itemChoice uint8) {
		checkOutcome(t, edges, items, Options{EdgeFormat: choose(text.EdgeRole, edgeChoice), ItemFormat: choose(text.ItemRole, itemChoice)})
	})
}

func FuzzJSON(f *testing.F) {
	f.Add(`{"a": ["x", 12, "\ud83d\ude00\""], "b": null, "c": []}`)
	f.Add(`{"a": [[`)
	f.Fuzz(func(t *testing.T, raw string) {
		g := checkOutcome(t, "", raw, Options{ItemFormat: Format{Layout: JSON}})
		var object map[string]json.RawMessage
		if g == nil || !utf8.ValidString(raw) || json.Unmarshal([]byte(raw), &object) != nil {
			return
		}
		for name := range object {
			if _, ok := g.Vertex(text.Trim(name)); !ok {
				t.Errorf("the vertex %q is lost", name)
			}
		}
	})
}

func FuzzMatrixMarket(f *testing.F) {
	f.Add(matrixMarketText)
	f.Fuzz(func(t *testing.T, raw string) {
		checkOutcome(t, raw, numberItems, Options{EdgeFormat: Format{Layout: MatrixMarket}})
	})
}

func FuzzDocuments(f *testing.F) {
	for _, seed := range []string{gmlText, gexfText, nodeLinkText} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, raw string) { checkOutcome(t, raw, "", Options{}) })
}

func FuzzGraphML(f *testing.F) {
	f.Add(graphMLText)
	f.Fuzz(func(t *testing.T, raw string) {
		checkOutcome(t, raw, "", Options{EdgeFormat: Format{Layout: GraphML}})
	})
}
