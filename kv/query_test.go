package kv_test

import (
	"cmp"
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"pgregory.net/rapid"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv"
)

const dir = "/store"

func tiny() context.Context {
	return tuning.With(disk.With(context.Background(), vfs.NewMem()), oracle.Tiny())
}

func mined(ctx context.Context, t rapid.TB, g *graph.Graph, opts checkpoint.Options) *kv.Store {
	if _, err := checkpoint.Mine(ctx, dir, g, opts); err != nil && !errors.Is(err, checkpoint.ErrLimit) {
		t.Fatal(err)
	}
	store, err := kv.Open(ctx, dir)
	if err != nil {
		t.Fatal(err)
	}
	return store
}

func holdsAll(have, want []string) bool {
	return !slices.ContainsFunc(want, func(name string) bool { return !slices.Contains(have, name) })
}

func holdsAny(have, want []string) bool {
	return slices.ContainsFunc(want, func(name string) bool { return slices.Contains(have, name) })
}

func numbered(names []string, find func(string) (uint32, bool)) []uint32 {
	numbers := make([]uint32, len(names))
	for i, name := range names {
		numbers[i], _ = find(name)
	}
	return numbers
}

func meetsLists(c kv.Connector, f kv.Filter) bool {
	return holdsAll(c.Vertices, f.Vertices) && holdsAll(c.Items, f.Items) && !holdsAny(c.Items, f.WithoutItems) &&
		(f.AnyVertices == nil || holdsAny(c.Vertices, f.AnyVertices)) && (f.AnyItems == nil || holdsAny(c.Items, f.AnyItems))
}

func plainScan(all []kv.Connector, f kv.Filter) (rows []kv.Connector) {
	for _, c := range all {
		if n := len(c.Vertices); n >= f.MinSize && (f.MaxSize == 0 || n <= f.MaxSize) && len(c.Items) >= f.MinItems &&
			c.Density() >= f.MinDensity && meetsLists(c, f) {
			rows = append(rows, c)
		}
	}
	slices.SortStableFunc(rows, func(a, b kv.Connector) int {
		return map[kv.Sort]int{kv.ByItems: len(b.Items) - len(a.Items), kv.ByDensity: cmp.Compare(b.Density(), a.Density())}[f.Sort]
	})
	if f.Limit > 0 {
		return rows[:min(f.Limit, len(rows))]
	}
	return rows
}

func drawNames(t *rapid.T, count int, name func(uint32) string) (names []string) {
	for range min(count, rapid.SampledFrom([]int{0, 0, 1, 2}).Draw(t, "names")) {
		names = append(names, name(rapid.Uint32Range(0, uint32(count-1)).Draw(t, "number")))
	}
	return names
}

func drawFilter(t *rapid.T, g *graph.Graph) kv.Filter {
	sometimes := rapid.SampledFrom([]int{0, 0, 0, 1, 2, 3, 5, 20})
	f := kv.Filter{
		Vertices: drawNames(t, g.NumVertices(), g.VertexName), Items: drawNames(t, g.NumItems(), g.ItemName),
		MinSize: sometimes.Draw(t, "min size"), MinItems: sometimes.Draw(t, "min items"), Limit: sometimes.Draw(t, "limit"),
		MinDensity: rapid.SampledFrom([]float64{0, 0, 0.2, 0.5, 2.0 / 3, 1}).Draw(t, "min density"),
		Sort:       rapid.SampledFrom([]kv.Sort{"", kv.BySize, kv.ByItems, kv.ByDensity}).Draw(t, "sort"),
	}
	if rapid.Bool().Draw(t, "lists") {
		unknown := rapid.SampledFrom([][]string{nil, nil, nil, {"unknown"}})
		f.AnyVertices = append(drawNames(t, g.NumVertices(), g.VertexName), unknown.Draw(t, "unknown vertex")...)
		f.AnyItems = append(drawNames(t, g.NumItems(), g.ItemName), unknown.Draw(t, "unknown item")...)
		f.WithoutItems = append(drawNames(t, g.NumItems(), g.ItemName), unknown.Draw(t, "unknown excluded")...)
	}
	if rapid.Bool().Draw(t, "bounded") {
		f.MaxSize = f.MinSize + sometimes.Draw(t, "range")
	}
	return f
}

func TestFiltersMatchAPlainScan(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		ctx, g := tiny(), oracle.Draw(t)
		opts := checkpoint.Options{MinItems: rapid.IntRange(0, 2).Draw(t, "mined items")}
		opts.MaxConnectors = rapid.SampledFrom([]int64{0, 0, 60}).Draw(t, "stop at")
		store := mined(ctx, t, g, opts)
		defer store.Close()
		all := oracle.Named(g, oracle.Connectors(g, 1, opts.MinItems), asRow)
		if !store.Info().Complete {
			all, _ = oracle.Collect(store.Query(ctx, kv.Filter{}))
		}
		for range 25 {
			f := drawFilter(t, g)
			got, err := oracle.Collect(store.Query(ctx, f))
			count, countErr := store.Count(ctx, f)
			if want := plainScan(all, f); err != nil || countErr != nil || int(count) != len(want) || !reflect.DeepEqual(got, want) {
				t.Fatalf("%+v: got %d: %v (%v, %v)\nwant %v", f, count, got, err, countErr, want)
			}
		}
	})
}

// More than 1024 terms spread the index over several buckets.
func TestEveryVertexAndItemOfALargerGraphIsFound(t *testing.T) {
	settings := tuning.Default()
	settings.PageBytes = 200
	ctx := tuning.With(tiny(), settings)
	g := oracle.Path(1500, 1100, func(v, item int) bool { return (v/3*7+item)%367 == 0 || (v/5+item)%550 == 0 })
	store := mined(ctx, t, g, checkpoint.Options{MinItems: 1})
	defer store.Close()
	all, _ := oracle.Collect(store.Query(ctx, kv.Filter{}))
	for n := range uint32(g.NumItems()) {
		filters := []kv.Filter{{Vertices: []string{g.VertexName(n + 400)}}, {Items: []string{g.ItemName(n)}}}
		if n%50 == 0 {
			filters = append(filters, kv.Filter{AnyVertices: []string{g.VertexName(n + 400), g.VertexName(n / 2)}},
				kv.Filter{AnyItems: []string{g.ItemName(n), g.ItemName(1099 - n)}})
		}
		for _, f := range filters {
			if got, err := oracle.Collect(store.Query(ctx, f)); err != nil || got == nil || !reflect.DeepEqual(got, plainScan(all, f)) {
				t.Fatalf("%+v: got %v, %v", f, got, err)
			}
		}
	}
}

func TestBadFiltersExplainThemselves(t *testing.T) {
	ctx := tiny()
	store := mined(ctx, t, oracle.Exponential(4), checkpoint.Options{})
	defer store.Close()
	for text, f := range map[string]kv.Filter{
		`no vertex "V2"; did you mean "v2"`:  {Vertices: []string{"V2"}},
		`names look like "i0"`:               {Items: []string{"marmalade"}},
		"MaxSize=2 is below MinSize=3":       {MinSize: 3, MaxSize: 2},
		"MinDensity is 80":                   {MinDensity: 80},
		"MinCohesion is NaN":                 {MinCohesion: math.NaN()},
		"MaxOverlap is -1":                   {MaxOverlap: new(-1.0)},
		`OrSurprising needs Sort="cohesion"`: {OrSurprising: true},
		"Limit is -1":                        {Limit: -1},
		"cannot sort":                        {Sort: "colour"},
	} {
		if _, err := oracle.Collect(store.Query(ctx, f)); !errors.Is(err, kv.ErrFilter) || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q", err, text)
		}
	}
}

// Among very many names, only those that sort nearby are compared.
func TestAnUnknownNameInAHugeGraphGetsSuggestions(t *testing.T) {
	ctx := disk.With(t.Context(), vfs.NewMem())
	store := mined(ctx, t, oracle.Path(200_001, 0, nil), checkpoint.Options{MinItems: 1})
	defer store.Close()
	for _, unknown := range []string{"V123456", "v123456x", "xv123456"} {
		if _, err := store.Count(ctx, kv.Filter{Vertices: []string{unknown}}); err == nil || !strings.Contains(err.Error(), `did you mean "v123456"`) {
			t.Errorf("%s: %v", unknown, err)
		}
	}
}

func TestAQueryEndsWithItsContextOrItsLoop(t *testing.T) {
	ctx, cancel := context.WithCancel(tiny())
	store := mined(ctx, t, oracle.Exponential(8), checkpoint.Options{})
	for c, err := range store.Query(ctx, kv.Filter{Sort: kv.ByItems}) {
		if err != nil || len(c.Items) != 7 {
			t.Error(c, err)
		}
		break
	}
	cancel()
	if _, err := oracle.Collect(store.Query(ctx, kv.Filter{})); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	// Pebble would report an iterator left open.
	if err := store.Close(); err != nil {
		t.Error(err)
	}
}

func TestRecommendMatchesItsDefinition(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		ctx, g := tiny(), oracle.Random(rapid.Uint64().Draw(t, "seed"), 20, 7, 0.2, 0.55)
		store := mined(ctx, t, g, checkpoint.Options{MinItems: 1})
		defer store.Close()
		v := rapid.Uint32Range(0, 19).Draw(t, "vertex")
		among := func(a, b []uint32) int {
			return len(slices.DeleteFunc(slices.Clone(a), func(x uint32) bool { return !slices.Contains(b, x) }))
		}
		var want []kv.Recommendation
		connectors := oracle.Connectors(g, 1, 1)
		for item := range uint32(g.NumItems()) {
			var best kv.Recommendation
			for i, c := range connectors {
				items := oracle.Shared(g, c.Vertices)
				neighbours, held := among(c.Vertices, g.Neighbours(v)), among(items, g.Items(v))
				if score := neighbours * (1 + held); score > best.Score && slices.Contains(items, item) {
					best = kv.Recommendation{Item: g.ItemName(item), Score: score, Neighbours: neighbours, Held: held, Connector: oracle.Named(g, connectors[i:i+1], asRow)[0]}
				}
			}
			if best.Score > 0 && !slices.Contains(g.Items(v), item) {
				want = append(want, best)
			}
		}
		slices.SortStableFunc(want, func(a, b kv.Recommendation) int { return b.Score - a.Score })
		if got, err := store.Recommend(ctx, g.VertexName(v)); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, %v\nwant %v", got, err, want)
		}
	})
}

func TestRowsKeepTheirNumbers(t *testing.T) {
	ctx, g := tiny(), oracle.Random(1, 30, 6, 0.2, 0.6)
	store := mined(ctx, t, g, checkpoint.Options{})
	defer store.Close()
	rows, err := oracle.Collect(store.Rows(ctx, kv.Filter{MaxNames: 2}))
	want := oracle.Connectors(g, 1, 0)
	if err != nil || len(rows) != len(want) {
		t.Fatalf("got %d rows and %v, want %d", len(rows), err, len(want))
	}
	for i, row := range rows {
		if !slices.Equal(row.VertexIDs, want[i].Vertices) || !slices.Equal(row.ItemIDs, numbered(row.Items, g.Item)) {
			t.Fatalf("got %+v, want %+v", row, want[i])
		}
	}
}

func asRow(vertices, items []string, edges int) kv.Connector {
	return kv.Connector{Vertices: vertices, Items: items, Edges: edges}
}
