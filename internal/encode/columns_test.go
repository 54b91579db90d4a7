package encode

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/cooma/cooma/kv"
)

// annotated writes a connector with labels and extra columns.
func annotated(t *testing.T, f Format, copies int) string {
	t.Helper()
	g, c := chain([]string{"v1", "v2"}, []string{"i1"})
	c.VertexLabels, c.ItemLabels = []string{"<Ann>", "v2"}, []string{"jazz"}
	layout := Layout{Format: f, Graph: g, VertexLabels: true, ItemLabels: true, Extra: []Column{{"p", Numeral("", "")}, {"cases", Int(0)}, {"side", Text("")}}}
	var out strings.Builder
	_, err := Connectors(&out, layout, func(yield func(*Row, error) bool) {
		for range copies {
			yield(rowOf(c, Numeral("1.25e-9", "1e-9"), Int(7), Text("up")), nil)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEveryFormatShowsLabelsAndExtraColumns(t *testing.T) {
	for f, wants := range map[Format][]string{
		JSONL:   {`{"vertices":["v1","v2"],"items":["i1"],"edges":1,"p":1.25e-9,"cases":7,"side":"up","item_labels":["jazz"],"vertex_labels":["<Ann>","v2"]}`},
		CSV:     {"vertices,p,cases,side,item_labels,vertex_labels\n", `""v2""]",1.25e-9,7,up,"[""jazz""]","[""<Ann>"",""v2""]"`},
		Table:   {"   P  CASES  SIDE  SIZE", "1e-9      7  up       2      1    1.000  jazz   <Ann>, v2\n"},
		GraphML: {`attr.name="p" attr.type="double"`, `"name">v1</data><data key="label">&lt;Ann&gt;<`, `"cases">7<`, `"item_labels">["jazz"]<`},
		DOT:     {`label="jazz\np 1e-9, cases 7, side up"`, `p="1.25e-9"`, `[label="<Ann>"]`},
		GMT:     {"connector_1\tjazz (p 1e-9, cases 7, side up)\tv1\tv2\n"},
		SVG:     {">jazz<", ">p 1e-9, cases 7, side up<", "<title>&lt;Ann&gt;<"},
	} {
		for _, want := range wants {
			if got := annotated(t, f, 1); !strings.Contains(got, want) {
				t.Errorf("%s lacks %s:\n%s", f, want, got)
			}
		}
	}
}

type parquetRow struct {
	Size         int64    `parquet:"size"`
	Items        []string `parquet:"items,list"`
	Vertices     []string `parquet:"vertices,list"`
	P            float64  `parquet:"p"`
	Side         string   `parquet:"side"`
	VertexLabels []string `parquet:"vertex_labels,list"`
}

func TestParquetHoldsRealLists(t *testing.T) {
	file := annotated(t, Parquet, 2)
	want := parquetRow{2, []string{"i1"}, []string{"v1", "v2"}, 1.25e-9, "up", []string{"<Ann>", "v2"}}
	if got, err := parquet.Read[parquetRow](strings.NewReader(file), int64(len(file))); err != nil || !reflect.DeepEqual(got, []parquetRow{want, want}) {
		t.Errorf("got %+v, %v", got, err)
	}
	wide := kv.Connector{Vertices: slices.Repeat([]string{strings.Repeat("v", 1024)}, rowGroupBytes/2048)}
	file = exported(t, Parquet, nil, 0, wide, wide, wide)
	if opened, err := parquet.OpenFile(strings.NewReader(file), int64(len(file))); err != nil || len(opened.RowGroups()) != 2 || opened.NumRows() != 3 {
		t.Errorf("long rows were not written in two groups: %v", err)
	}
}

const readWithDuckDB = `require("@duckdb/node-api").DuckDBInstance.create().then(db => db.connect())
	.then(c => c.runAndReadAll("select items, vertices, density from read_parquet($1)", [process.argv[1]]))
	.then(rows => console.log(JSON.stringify(rows.getRowsJson())))`

func TestDuckDBReadsParquet(t *testing.T) {
	if exec.CommandContext(t.Context(), "node", "-e", `require.resolve("@duckdb/node-api")`).Run() != nil {
		t.Skip("Node.js does not find the package @duckdb/node-api; NODE_PATH can say where it is")
	}
	path := filepath.Join(t.TempDir(), "rows.parquet")
	file := exported(t, Parquet, nil, 0, kv.Connector{Vertices: []string{"a,b", "東"}}, kv.Connector{Vertices: []string{""}, Items: []string{"i"}})
	if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	got, err := exec.CommandContext(t.Context(), "node", "-e", readWithDuckDB, path).CombinedOutput()
	if err != nil || string(bytes.TrimSpace(got)) != `[[[],["a,b","東"],0],[["i"],[""],1]]` {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestGraphvizTakesVeryLongNames(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	names := []string{strings.Repeat("W", 17_000), strings.Repeat("&", longestLabel), strings.Repeat(`\"`, 5000), strings.Repeat("\x01", 5000), strings.Repeat("x", 200_000)}
	g, c := chain(names, []string{"e" + strings.Repeat("\u0301", 9000)})
	dot := exec.CommandContext(t.Context(), "dot", "-Tsvg")
	dot.Stdin = strings.NewReader(exported(t, DOT, g, 0, c))
	svg, err := dot.Output()
	if err != nil {
		t.Fatal(err)
	}
	shown := strings.Join(xmlTexts(t, string(svg), "text"), "")
	for _, name := range names {
		if !strings.Contains(shown, Printable(name)) {
			t.Errorf("the name that begins %.9q is not shown", name)
		}
	}
}
