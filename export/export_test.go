package export_test

import (
	"bytes"
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/parquet-go/parquet-go"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func mined(t *testing.T, g *graph.Graph, rule checkpoint.Connectivity) (context.Context, *kv.Store) {
	t.Helper()
	ctx := disk.With(t.Context(), vfs.NewMem())
	if _, err := checkpoint.Mine(ctx, "/store", g, checkpoint.Options{MinItems: 1, Connected: rule}); err != nil {
		t.Fatal(err)
	}
	store, err := kv.Open(ctx, "/store")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = store.Close() })
	return ctx, store
}

func query(ctx context.Context, t *testing.T, store *kv.Store, f kv.Filter, format export.Format) (string, export.Result) {
	t.Helper()
	var out strings.Builder
	result, err := export.Query(ctx, &out, store, f, export.Options{Format: format})
	if err != nil {
		t.Fatal(format, err)
	}
	return out.String(), result
}

func TestEveryFormatHoldsTheScoresAndKnowsWhenItIsCut(t *testing.T) {
	ctx, store := mined(t, oracle.Random(1, 12, 4, 0.3, 0.6), "")
	total := int(store.Info().Connectors)
	if total < 5 || total > 24 {
		t.Fatal(total)
	}
	for _, format := range export.Formats() {
		for _, f := range []kv.Filter{{Sort: kv.ByCohesion, Limit: 3}, {Scores: true, Limit: total}} {
			text, result := query(ctx, t, store, f, format)
			if result != (export.Result{Rows: int64(f.Limit), More: f.Limit < total}) {
				t.Errorf("%s with a limit of %d in %d: %+v", format, f.Limit, total, result)
			}
			for _, score := range []string{"cohesion", "surprise", "holders"} {
				if format != export.HTML && !strings.Contains(strings.ToLower(text), score) {
					t.Errorf("%s lacks %s", format, score)
				}
			}
		}
	}
}

func TestAPictureSaysThatItIsCut(t *testing.T) {
	ctx, store := mined(t, oracle.Exponential(6), "")
	for _, limit := range []int{0, 25, 1000} {
		text, result := query(ctx, t, store, kv.Filter{Limit: limit}, export.SVG)
		if result != (export.Result{Rows: 24, More: true}) || !strings.Contains(text, "Only the first 24") {
			t.Errorf("a limit of %d: %+v", limit, result)
		}
	}
}

func TestBadRequestsFailAndWriteNothing(t *testing.T) {
	ctx, store := mined(t, oracle.Exponential(4), "")
	var out bytes.Buffer
	for _, format := range export.Formats() {
		opts := export.Options{Format: format}
		if _, err := export.Query(ctx, &out, store, kv.Filter{Vertices: []string{"nobody"}}, opts); err == nil {
			t.Errorf("%s took an unknown vertex", format)
		}
		if format == export.Table || format == export.HTML {
			continue
		}
		if _, err := export.Rows(&out, store, store.Rows(ctx, kv.Filter{MaxNames: 1}), "", opts); err == nil {
			t.Errorf("%s took a row that lacks names", format)
		}
	}
	if _, err := export.Query(ctx, &out, store, kv.Filter{}, export.Options{Format: "xml"}); err == nil {
		t.Error("an unknown format was taken")
	}
	_ = store.Close()
	if _, err := export.Query(ctx, &out, store, kv.Filter{}, export.Options{Format: export.CSV}); !errors.Is(err, kv.ErrClosed) {
		t.Errorf("a closed store: %v", err)
	}
	if out.Len() > 0 {
		t.Errorf("wrote %q", &out)
	}
}

func TestADirectedStoreHasItsArcs(t *testing.T) {
	arcs := []string{"ab", "ba", "bc", "ca"}
	var b graph.Builder
	for _, arc := range append(arcs, "cd") {
		b.AddArc(b.Vertex(arc[:1]), b.Vertex(arc[1:]))
		b.AddItem(b.Vertex(arc[1:]), b.Item("i"))
	}
	ctx, store := mined(t, b.Build(), checkpoint.Strong)
	var file struct {
		Graph struct {
			Default string `xml:"edgedefault,attr"`
			Edges   []struct {
				Source string `xml:"source,attr"`
				Target string `xml:"target,attr"`
			} `xml:"edge"`
		} `xml:"graph"`
	}
	text, _ := query(ctx, t, store, kv.Filter{}, export.GraphML)
	if err := xml.Unmarshal([]byte(text), &file); err != nil {
		t.Fatal(err)
	}
	dot, _ := query(ctx, t, store, kv.Filter{}, export.DOT)
	var got []string
	name := strings.NewReplacer("c1v0", "a", "c1v1", "b", "c1v2", "c")
	for _, e := range file.Graph.Edges {
		if got = append(got, name.Replace(e.Source+e.Target)); !strings.Contains(dot, e.Source+" -> "+e.Target) {
			t.Errorf("DOT lacks %v", e)
		}
	}
	if slices.Sort(got); file.Graph.Default != "directed" || !slices.Equal(got, arcs) {
		t.Errorf("GraphML is %s, with the arcs %v", file.Graph.Default, got)
	}
	if !strings.HasPrefix(dot, "digraph") || strings.Count(dot, "->") != len(arcs) {
		t.Errorf("DOT is\n%s", dot)
	}
}

// pathWith returns a path of six vertices, of which the first so many hold one item and the last two another.
func pathWith(holders int, other string) *graph.Graph {
	var b graph.Builder
	for v := range 6 {
		own := b.Vertex(fmt.Sprint("v", v))
		if b.AddEdge(own, b.Vertex(fmt.Sprint("v", max(v-1, 0)))); v < holders {
			b.AddItem(own, b.Item("i"))
		}
	}
	b.AddItem(b.Vertex(other), b.Item("j"))
	return b.Build()
}

func TestChangesInTheDataFormats(t *testing.T) {
	ctx, older := mined(t, pathWith(2, "v4"), "")
	_, newer := mined(t, pathWith(3, "v5"), "")
	write := func(format export.Format) []byte {
		var out bytes.Buffer
		changes := kv.Diff(ctx, older, newer, kv.Filter{})
		if result, err := export.Changes(&out, older, newer, changes, export.Options{Format: format}); err != nil || result.Rows != 3 {
			t.Fatal(format, result, err)
		}
		return out.Bytes()
	}
	type change struct {
		Change string   `json:"change" parquet:"change"`
		Gained []string `json:"gained" parquet:"gained,list"`
		Lost   []string `json:"lost" parquet:"lost,list"`
		Now    *float64 `json:"surprise" parquet:"surprise"`
		Before *float64 `json:"surprise_before" parquet:"surprise_before"`
	}
	file := write(export.Parquet)
	rows, err := parquet.Read[change](bytes.NewReader(file), int64(len(file)))
	for line := range bytes.Lines(write(export.JSONL)) {
		rows = append(rows, change{})
		err = errors.Join(err, json.Unmarshal(line, &rows[len(rows)-1]))
	}
	var got []string
	for _, c := range rows {
		got = append(got, fmt.Sprintln(c.Change, c.Gained, c.Lost, c.Now != nil, c.Before != nil))
	}
	want := []string{"grew [v2] [] true true\n", "new [v5] [] true false\n", "gone [] [v4] false true\n"}
	if err != nil || !slices.Equal(got, slices.Repeat(want, 2)) {
		t.Errorf("Parquet and JSONL hold %q: %v", got, err)
	}
	for format, want := range map[export.Format]string{
		export.CSV:   "vertices,change,gained,lost,items_gained,items_lost,surprise,surprise_before\n",
		export.Table: "+v2     .     v0, v1, v2",
		export.HTML:  "What changed",
	} {
		if text := write(format); !bytes.Contains(text, []byte(want)) {
			t.Errorf("%s lacks %q:\n%s", format, want, text)
		}
	}
}
