package ingest

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cooma/cooma/graph"
)

// checkOutcome asserts what holds of any input: a printable *Error, or an instance with sound names.
func checkOutcome(t *testing.T, edges, items string, opts Options) *graph.Graph {
	t.Helper()
	g, _, err := readText(edges, items, opts)
	if err != nil {
		if expectError(t, err); printable(err.Error()) != err.Error() {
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
	pick := func(r role, choice uint8) Format {
		layouts := append([]Layout{""}, r.layouts()...)
		return Format{Layout: layouts[int(choice)%len(layouts)], Header: []Header{"", "", WithHeader, NoHeader}[choice/64]}
	}
	f.Fuzz(func(t *testing.T, edges, items string, edgeChoice, itemChoice uint8) {
		checkOutcome(t, edges, items, Options{EdgeFormat: pick(edgeRole, edgeChoice), ItemFormat: pick(itemRole, itemChoice)})
	})
}

func FuzzCells(f *testing.F) {
	f.Add(`a "b"`, "c, d")
	f.Add(`\`, `""`)
	f.Fuzz(func(t *testing.T, first, second string) {
		quote := func(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
		for _, separator := range []byte(bySafety) {
			c := cells{rest: quote(first) + string(rune(separator)) + quote(second), separator: separator}
			got := row{cells: c.take(3)}
			if got.cell(0) != trim(first) || got.cell(1) != trim(second) || len(got.cells) > 2 {
				t.Errorf("separator %q gives %q", separator, got.cells)
			}
		}
	})
}

func FuzzJSON(f *testing.F) {
	f.Add(`{"a": ["x", 12, "\ud83d\ude00\""], "b": null, "c": []}`)
	f.Add(`{"a": [[`)
	f.Fuzz(func(t *testing.T, text string) {
		g := checkOutcome(t, "", text, Options{ItemFormat: Format{Layout: JSON}})
		var object map[string]json.RawMessage
		if g == nil || !utf8.ValidString(text) || json.Unmarshal([]byte(text), &object) != nil {
			return
		}
		for name := range object {
			if _, ok := g.Vertex(trim(name)); !ok {
				t.Errorf("the vertex %q is lost", name)
			}
		}
	})
}

func FuzzMatrixMarket(f *testing.F) {
	f.Add(matrixMarketText)
	f.Fuzz(func(t *testing.T, text string) {
		checkOutcome(t, text, numberItems, Options{EdgeFormat: Format{Layout: MatrixMarket}})
	})
}

func FuzzGraphML(f *testing.F) {
	f.Add(graphMLText)
	f.Fuzz(func(t *testing.T, text string) {
		checkOutcome(t, text, "", Options{EdgeFormat: Format{Layout: GraphML}})
	})
}
