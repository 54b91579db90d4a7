package encode

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv"
)

var awkwardNames = []string{"=1+1", "<b>", `a"b`, "\x1b[31mred", "a,b", "a\tb", "a\nb", `\N`, `end\`, "&amp;", "]]>", "東京", "\u009b2J", "\u202eabc"}

// rowOf returns the row of a connector that has all the vertices of its graph.
func rowOf(c kv.Connector, extra ...Cell) *Row {
	row := &Row{Row: kv.Row{Connector: c}, Extra: extra}
	for v := range c.Vertices {
		row.VertexIDs = append(row.VertexIDs, uint32(v))
	}
	return row
}

func rowsOf(connectors ...kv.Connector) iter.Seq2[*Row, error] {
	return func(yield func(*Row, error) bool) {
		for _, c := range connectors {
			if !yield(rowOf(c), nil) {
				return
			}
		}
	}
}

// chain returns a path of vertices that share items, and its one connector.
func chain(vertices, items []string) (*graph.Graph, kv.Connector) {
	var b graph.Builder
	for i, name := range vertices {
		b.AddEdge(b.Vertex(name), b.Vertex(vertices[max(i-1, 0)]))
	}
	g := b.Build()
	c := kv.Connector{Items: items, Edges: g.NumEdges()}
	for v := range uint32(g.NumVertices()) {
		c.Vertices = append(c.Vertices, g.VertexName(v))
	}
	return g, c
}

func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint(prefix, i+1)
	}
	return names
}

func exported(t rapid.TB, f Format, g *graph.Graph, width int, connectors ...kv.Connector) string {
	t.Helper()
	var out strings.Builder
	if written, err := Connectors(&out, Layout{Format: f, Graph: g, Width: width}, rowsOf(connectors...)); err != nil || written != int64(len(connectors)) {
		t.Fatalf("%s: wrote %d of %d: %v", f, written, len(connectors), err)
	}
	return out.String()
}

// xmlTexts returns the text of every element with this name.
func xmlTexts(t *testing.T, document, element string) (texts []string) {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(document))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == element {
			texts = append(texts, "")
			err = decoder.DecodeElement(&texts[len(texts)-1], &start)
		}
		if err != nil {
			t.Fatalf("%v in\n%s", err, document)
		}
	}
}

func TestExactText(t *testing.T) {
	g, c := chain([]string{"v2", "v9"}, []string{"i1", "i2"})
	for f, want := range map[Format]string{
		JSONL: `{"vertices":["v2","v9"],"items":["i1","i2"],"edges":1}` + "\n",
		CSV:   "size,edges,density,item_count,items,vertices\n" + `2,1,1,2,"[""i1"",""i2""]","[""v2"",""v9""]"` + "\n",
		Table: "SIZE  EDGES  DENSITY  ITEMS   VERTICES\n   2      1    1.000  i1, i2  v2, v9\n",
	} {
		if got := exported(t, f, g, 0, c); got != want {
			t.Errorf("%s:\n%swant\n%s", f, got, want)
		}
	}
	if got := exported(t, JSONL, g, 0, kv.Connector{Vertices: []string{"v2"}}); !strings.Contains(got, `"items":[]`) {
		t.Errorf("no items: %s", got)
	}
}

func TestDataFormatsKeepAnyName(t *testing.T) {
	names := rapid.SliceOfN(rapid.OneOf(rapid.String(), rapid.SampledFrom(awkwardNames)), 1, 5)
	rapid.Check(t, func(t *rapid.T) {
		want := kv.Connector{Vertices: names.Draw(t, "vertices"), Items: names.Draw(t, "items")}
		var got kv.Connector
		if err := json.Unmarshal([]byte(exported(t, JSONL, nil, 0, want)), &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("jsonl: %+v, %v", got, err)
		}
		for f, separator := range map[Format]rune{CSV: ',', TSV: '\t'} {
			reader := csv.NewReader(strings.NewReader(exported(t, f, nil, 0, want)))
			reader.Comma = separator
			rows, err := reader.ReadAll()
			if err != nil || len(rows) != 2 {
				t.Fatalf("%s: %q, %v", f, rows, err)
			}
			got = kv.Connector{}
			err = errors.Join(json.Unmarshal([]byte(rows[1][4]), &got.Items), json.Unmarshal([]byte(rows[1][5]), &got.Vertices))
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("%s: %+v, %v", f, got, err)
			}
		}
	})
}

// encoded lists the formats that this package writes.
func encoded() []Format {
	return slices.DeleteFunc(Formats(), func(f Format) bool { return f == HTML })
}

func TestNoFormatSteersATerminal(t *testing.T) {
	g, c := chain(awkwardNames, awkwardNames)
	for _, f := range encoded() {
		if out := exported(t, f, g, 0, c); f != Parquet && strings.ContainsAny(out, "\x1b\u009b\u202e") {
			t.Errorf("%s holds a control character: %q", f, out)
		}
	}
}

func TestGraphMLHoldsACopyOfEachConnector(t *testing.T) {
	g, c := chain(awkwardNames, awkwardNames)
	var document struct {
		Nodes []struct {
			ID   string   `xml:"id,attr"`
			Data []string `xml:"data"`
		} `xml:"graph>node"`
		Edges []struct {
			Source string `xml:"source,attr"`
			Target string `xml:"target,attr"`
		} `xml:"graph>edge"`
	}
	if err := xml.Unmarshal([]byte(exported(t, GraphML, g, 0, c, c)), &document); err != nil {
		t.Fatal(err)
	}
	connectorOf := map[string]string{}
	for i, node := range document.Nodes {
		connectorOf[node.ID] = node.Data[2]
		var items []string
		err := json.Unmarshal([]byte(node.Data[3]), &items)
		if name := c.Vertices[i%len(c.Vertices)]; node.Data[0] != spellOut(name, isControlInFile) || err != nil || !slices.Equal(items, c.Items) {
			t.Errorf("vertex %q became %q (%v)", name, node.Data, err)
		}
	}
	if len(connectorOf) != 2*len(c.Vertices) || len(document.Edges) != 2*c.Edges {
		t.Errorf("%d nodes and %d edges", len(connectorOf), len(document.Edges))
	}
	for _, e := range document.Edges {
		if connectorOf[e.Source] == "" || connectorOf[e.Source] != connectorOf[e.Target] {
			t.Errorf("edge %v leaves its connector", e)
		}
	}
}

func TestGraphvizShowsNamesAsText(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	g, c := chain(awkwardNames, []string{`"\G`})
	dot := exec.CommandContext(t.Context(), "dot", "-Tsvg")
	dot.Stdin = strings.NewReader(exported(t, DOT, g, 0, c))
	svg, err := dot.Output()
	if err != nil {
		t.Fatal(err)
	}
	shown := xmlTexts(t, string(svg), "text")
	for _, name := range slices.Concat(c.Vertices, c.Items) {
		if !slices.Contains(shown, Printable(name)) {
			t.Errorf("%q is not among %q", name, shown)
		}
	}
}

func TestSVGShowsNamesAsText(t *testing.T) {
	g, c := chain(awkwardNames, awkwardNames)
	shown := xmlTexts(t, exported(t, SVG, g, 0, c), "title")
	for i, name := range c.Vertices {
		if shown[i] != Printable(name) {
			t.Errorf("%q became %q", name, shown[i])
		}
	}
}

func TestSVGSaysWhatItLeavesOut(t *testing.T) {
	g, c := chain(numbered("v", 2), nil)
	var out strings.Builder
	written, err := Connectors(&out, Layout{Format: SVG, Graph: g}, rowsOf(slices.Repeat([]kv.Connector{c}, 100)...))
	if err != nil || written != MaxPictures || !strings.Contains(out.String(), "Only the first 24") {
		t.Errorf("of 100 connectors, drew %d: %v", written, err)
	}
	if all := exported(t, SVG, g, 0, slices.Repeat([]kv.Connector{c}, MaxPictures)...); strings.Contains(all, "Only") {
		t.Error("a whole result is said to be cut")
	}
	g, c = chain(numbered("v", 5000), nil)
	if large := exported(t, SVG, g, 0, c); !strings.Contains(large, "only a core of 60") {
		t.Errorf("a large connector is not summarised:\n%s", large)
	}
}

func TestNoRowsMakeAValidDocument(t *testing.T) {
	if texts := xmlTexts(t, exported(t, SVG, nil, 0), "text"); !slices.Equal(texts, []string{"No connectors match."}) {
		t.Errorf("svg says %q", texts)
	}
	if graphs := xmlTexts(t, exported(t, GraphML, nil, 0), "graph"); len(graphs) != 1 {
		t.Errorf("graphml has %d graphs", len(graphs))
	}
}

func TestAFailedQueryWritesNothing(t *testing.T) {
	failure := errors.New("no such vertex")
	for _, f := range encoded() {
		var out bytes.Buffer
		_, err := Connectors(&out, Layout{Format: f}, func(yield func(*Row, error) bool) { yield(nil, failure) })
		if !errors.Is(err, failure) || out.Len() > 0 {
			t.Errorf("%s: %v after %q", f, err, &out)
		}
	}
}

func TestAClosedPipeStopsAnEndlessQuery(t *testing.T) {
	g, c := chain(numbered("v", 3), nil)
	reader, writer := io.Pipe()
	_ = reader.Close()
	for _, f := range encoded() {
		_, err := Connectors(writer, Layout{Format: f, Graph: g, Width: 80}, func(yield func(*Row, error) bool) {
			for more := true; more; {
				more = yield(rowOf(c), nil)
			}
		})
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: %v", f, err)
		}
	}
}

func BenchmarkConnectors(b *testing.B) {
	g, c := chain(numbered("v1234", 10), numbered("i12", 8))
	for _, f := range []Format{JSONL, CSV, Parquet, Table, GraphML, DOT} {
		b.Run(string(f), func(b *testing.B) {
			b.ReportAllocs()
			_, err := Connectors(io.Discard, Layout{Format: f, Graph: g}, func(yield func(*Row, error) bool) {
				for b.Loop() {
					yield(rowOf(c), nil)
				}
			})
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}

func TestWriteJSONEscapesEveryControl(t *testing.T) {
	names, out := []string{"a\u009bb\u202ec\x7f\x1b", `"\é`}, new(bytes.Buffer)
	if err := WriteJSON(out, names); err != nil || out.String() != `["a\u009bb\u202ec\u007f\u001b","\"\\é"]`+"\n" {
		t.Errorf("%q, %v", out, err)
	}
}
