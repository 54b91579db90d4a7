package kv_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// edited returns a graph that lacks each vertex, edge and pair of g by some chance, and has an item of its own.
// Two such graphs differ by additions and removals of every kind.
func edited(g *graph.Graph, rng *rand.Rand, chance float64) *graph.Graph {
	var b graph.Builder
	kept, ownItem := make([]bool, g.NumVertices()), "i"+strconv.Itoa(rng.IntN(12))+"x"
	for v := range uint32(g.NumVertices()) {
		if kept[v] = rng.Float64() >= chance; !kept[v] {
			continue
		}
		vertex := b.Vertex(g.VertexName(v))
		for _, u := range g.Neighbours(v) {
			if u < v && kept[u] && rng.Float64() >= chance {
				b.AddEdge(vertex, b.Vertex(g.VertexName(u)))
			}
		}
		for _, item := range g.Items(v) {
			if rng.Float64() >= chance {
				b.AddItem(vertex, b.Item(g.ItemName(item)))
			}
		}
		if rng.Float64() < chance {
			b.AddItem(vertex, b.Item(ownItem))
		}
	}
	return b.Build()
}

// version is a store, with its graph and all its connectors, scored.
type version struct {
	*kv.Store
	graph *graph.Graph
	all   []kv.Connector
}

func drawVersions(t *rapid.T) (older, newer version) {
	g := rapid.SampledFrom([]func(*rapid.T) *graph.Graph{oracle.Draw, neighbourly}).Draw(t, "kind")(t)
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "edits"), 0))
	draw := func() version {
		v := version{graph: edited(g, rng, rapid.SampledFrom([]float64{0.03, 0.1, 0}).Draw(t, "chance"))}
		opts := checkpoint.Options{MinItems: 1, MinSize: rapid.SampledFrom([]int{1, 1, 3}).Draw(t, "mined size")}
		opts.MaxConnectors = rapid.SampledFrom([]int64{0, 0, 0, 60}).Draw(t, "stop at")
		v.graph, opts.Connected = drawRule(t, v.graph)
		v.Store = mined(tiny(), t, v.graph, opts)
		for c, err := range v.Query(context.Background(), kv.Filter{}) {
			if err != nil {
				t.Fatal(err)
			}
			v.all = append(v.all, scored(v.graph, c))
		}
		return v
	}
	return draw(), draw()
}

func without(names, others []string) []string {
	return slices.DeleteFunc(append([]string{}, names...), func(name string) bool { return slices.Contains(others, name) })
}

func (v version) row(c kv.Connector) kv.Row {
	return kv.Row{Connector: c, VertexIDs: numbered(c.Vertices, v.graph.Vertex), ItemIDs: numbered(c.Items, v.graph.Item)}
}

func (v version) counterpart(of kv.Connector) (best *kv.Row) {
	greatest := 0.0
	for _, c := range v.all {
		if 2*c.Size() < of.Size() || c.Size() > 2*of.Size() {
			continue
		}
		outside := len(without(c.Vertices, of.Vertices))
		if index := float64(c.Size()-outside) / float64(of.Size()+outside); index >= 0.5 && index > greatest {
			best, greatest = new(v.row(c)), index
		}
	}
	return best
}

func plainChange(row kv.Row, kind kv.ChangeKind, before, after kv.Connector) kv.Change {
	return kv.Change{
		Row: row, Kind: kind, Gained: without(after.Vertices, before.Vertices), Lost: without(before.Vertices, after.Vertices),
		ItemsGained: without(after.Items, before.Items), ItemsLost: without(before.Items, after.Items),
	}
}

func plainDiff(older, newer version, f kv.Filter) (changes []kv.Change) {
	f.Limit, f.Scores = 0, true
	kinds := map[[2]bool]kv.ChangeKind{{true, true}: kv.Same, {true, false}: kv.Grew, {false, true}: kv.Shrank, {}: kv.Shifted}
	for _, c := range plainWalk(newer.all, f) {
		change := plainChange(newer.row(c), kv.New, kv.Connector{}, c)
		if before := older.counterpart(c); before != nil {
			kind := kinds[[2]bool{holdsAll(c.Vertices, before.Vertices), holdsAll(before.Vertices, c.Vertices)}]
			change = plainChange(newer.row(c), kind, before.Connector, c)
			change.Before = before
		}
		changes = append(changes, change)
	}
	for _, c := range plainWalk(older.all, f) {
		if newer.counterpart(c) == nil {
			changes = append(changes, plainChange(older.row(c), kv.Gone, c, kv.Connector{}))
		}
	}
	return changes
}

func sameChanges(t *rapid.T, f kv.Filter, got, want []kv.Change, err error) {
	if err != nil || len(got) != len(want) {
		t.Fatalf("%+v: got %d rows and %v, want %d", f, len(got), err, len(want))
	}
	for i := range want {
		if !reflect.DeepEqual(got[i], want[i]) {
			t.Fatalf("%+v: row %d is\n%+v, before %+v; want\n%+v, before %+v", f, i, got[i], got[i].Before, want[i], want[i].Before)
		}
	}
}

func TestDiffMatchesItsDefinition(t *testing.T) {
	seen := map[kv.ChangeKind]int{}
	oracle.Check(t, func(t *rapid.T) {
		older, newer := drawVersions(t)
		defer older.Close()
		defer newer.Close()
		filtered := drawFilter(t, rapid.SampledFrom([]*graph.Graph{older.graph, newer.graph}).Draw(t, "names of"))
		filtered.MaxOverlap = new(0.7)
		for _, f := range []kv.Filter{kv.Top(), kv.Communities(), filtered} {
			got, err := oracle.Collect(kv.Diff(context.Background(), older.Store, newer.Store, f))
			sameChanges(t, f, got, plainDiff(older, newer, f), err)
			for _, change := range got {
				seen[change.Kind]++
			}
		}
	})
	if len(seen) != 6 {
		t.Errorf("only these kinds of change came up: %v", seen)
	}
}

func plainDiffAll(older, newer version, f kv.Filter) (changes []kv.Change) {
	only := func(in, other version) []kv.Connector {
		unlimited := f
		unlimited.Limit = 0
		return slices.DeleteFunc(plainWalk(in.all, unlimited), func(c kv.Connector) bool {
			return slices.ContainsFunc(other.all, func(d kv.Connector) bool { return slices.Equal(c.Vertices, d.Vertices) })
		})
	}
	for _, c := range only(newer, older) {
		changes = append(changes, plainChange(newer.row(c), kv.New, kv.Connector{}, c))
	}
	for _, c := range only(older, newer) {
		changes = append(changes, plainChange(older.row(c), kv.Gone, c, kv.Connector{}))
	}
	slices.SortFunc(changes, func(a, b kv.Change) int {
		if a.Size() != b.Size() {
			return b.Size() - a.Size()
		}
		return slices.CompareFunc(a.Vertices, b.Vertices, natural.Compare)
	})
	if f.Limit > 0 {
		return changes[:min(f.Limit, len(changes))]
	}
	return changes
}

// facts lists the vertices, edges, items, pairs and arcs of a graph.
func facts(g *graph.Graph) (all [5][]string) {
	for v := range uint32(g.NumVertices()) {
		all[0] = append(all[0], g.VertexName(v))
		for _, u := range g.Neighbours(v) {
			if v < u {
				all[1] = append(all[1], g.VertexName(v)+" "+g.VertexName(u))
			}
		}
		for _, u := range g.Successors(v) {
			all[4] = append(all[4], g.VertexName(v)+" "+g.VertexName(u))
		}
		for _, item := range g.Items(v) {
			all[3] = append(all[3], g.VertexName(v)+" "+g.ItemName(item))
		}
	}
	for item := range uint32(g.NumItems()) {
		all[2] = append(all[2], g.ItemName(item))
	}
	return all
}

func TestDiffAllAndDiffGraphsMatchTheirDefinitions(t *testing.T) {
	ctx, rows, arcs := context.Background(), 0, 0
	oracle.Check(t, func(t *rapid.T) {
		older, newer := drawVersions(t)
		defer older.Close()
		defer newer.Close()
		for _, f := range []kv.Filter{{}, {MinCohesion: 0.3}, drawFilter(t, older.graph), drawFilter(t, newer.graph)} {
			f.Sort = ""
			got, err := oracle.Collect(kv.DiffAll(ctx, older.Store, newer.Store, f))
			sameChanges(t, f, got, plainDiffAll(older, newer, f), err)
			rows += len(got)
			added, gone, err := kv.CountDiffAll(ctx, older.Store, newer.Store, f)
			all := len(got)
			onlyGone := slices.DeleteFunc(got, func(c kv.Change) bool { return c.Kind != kv.Gone })
			if err != nil || int(added+gone) != all || int(gone) != len(onlyGone) {
				t.Fatalf("%+v: counted %d new and %d gone: %v", f, added, gone, err)
			}
		}
		before, after := facts(older.graph), facts(newer.graph)
		delta := func(i int) kv.Delta {
			return kv.Delta{Added: len(without(after[i], before[i])), Removed: len(without(before[i], after[i]))}
		}
		want := kv.GraphChanges{Vertices: delta(0), Edges: delta(1), Items: delta(2), Pairs: delta(3)}
		if older.graph.Directed() && newer.graph.Directed() {
			want.Arcs = delta(4)
			arcs += want.Arcs.Added
		}
		if got, err := kv.DiffGraphs(ctx, older.Store, newer.Store); err != nil || got != want {
			t.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
	})
	if rows == 0 || arcs == 0 {
		t.Errorf("only %d connectors and %d arcs were ever in just one store", rows, arcs)
	}
}

func TestStoresOfEveryFormatAgreeWithAFreshOne(t *testing.T) {
	ctx := context.Background()
	stores, _ := filepath.Glob("testdata/format*/finished*")
	if len(stores) < 4 {
		t.Fatalf("found only %v", stores)
	}
	for _, format := range stores {
		old, err := kv.Open(ctx, format)
		if err != nil {
			t.Fatal(err)
		}
		g, err := old.Graph()
		if err != nil {
			t.Fatal(err)
		}
		info := old.Info()
		fresh := mined(tiny(), t, g, checkpoint.Options{
			MinItems: info.MinItems, MinSize: info.MinSize, Connected: checkpoint.Connectivity(info.Connected),
		})
		if added, gone, err := kv.CountDiffAll(ctx, old, fresh, kv.Filter{}); added+gone != 0 || err != nil {
			t.Errorf("%s: %d new and %d gone, %v", format, added, gone, err)
		}
		f := kv.Communities()
		f.MinCohesion = 0.01
		changes, err := oracle.Collect(kv.Diff(ctx, old, fresh, f))
		differs := func(c kv.Change) bool { return c.Kind != kv.Same || !reflect.DeepEqual(*c.Before, c.Row) }
		if err = errors.Join(err, old.Close(), fresh.Close()); err != nil || len(changes) == 0 || slices.ContainsFunc(changes, differs) {
			t.Errorf("%s: %+v, %v", format, changes, err)
		}
	}
}

func TestDiffTakesLabelsFromEitherStore(t *testing.T) {
	ctx := context.Background()
	older := mined(tiny(), t, oracle.Path(2, 1, func(int, int) bool { return true }), checkpoint.Options{})
	newer := mined(tiny(), t, oracle.Path(3, 1, func(int, int) bool { return true }), checkpoint.Options{})
	defer older.Close()
	defer newer.Close()
	if _, err := older.SetLabelsByName(tiny(), map[string]string{"v1": "one"}, nil); err != nil {
		t.Fatal(err)
	}
	changes, err := oracle.Collect(kv.Diff(ctx, older, newer, kv.Filter{Vertices: []string{"one", "v2"}}))
	if err != nil || len(changes) != 1 || changes[0].Kind != kv.Grew || !slices.Equal(changes[0].VertexLabels, []string{"v0", "one", "v2"}) {
		t.Errorf("got %+v, %v", changes, err)
	}
	for _, f := range []kv.Filter{{Vertices: []string{"v9"}}, kv.Top()} {
		if _, _, err := kv.CountDiffAll(ctx, older, newer, f); !errors.Is(err, kv.ErrFilter) {
			t.Errorf("%+v: %v", f, err)
		}
	}
}
