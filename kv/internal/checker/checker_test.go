package checker

import (
	"context"
	"errors"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/pages"
)

func checkerOf(t rapid.TB, g *graph.Graph, spec work.Spec, at sizes) func(oracle.Connector) error {
	whole := flat.Of(g)
	check, err := newAt(context.Background(), whole, holdings.New(whole.Holdings, g.NumItems()), spec, at)
	if err != nil {
		t.Fatal(err)
	}
	return func(c oracle.Connector) error {
		var sorter pages.Sorter
		sorter.AddConnector(c.Vertices, c.Edges, c.Items, 1000)
		page := pages.Writer{Limit: 1000, Emit: func(_, page []byte) error { return check(page) }}
		return errors.Join(sorter.Each(page.Add), page.Flush())
	}
}

// With more items than a signature has bits, it must accept the connectors, and none that has lost a vertex but no item.
func TestItemsThatShareABitAreToldApart(t *testing.T) {
	g := oracle.Random(5, 70, 150, 0.1, 0.2)
	record := func(vertices []uint32) oracle.Connector {
		return oracle.Connector{Vertices: vertices, Edges: oracle.Edges(g, vertices), Items: len(oracle.Shared(g, vertices))}
	}
	for _, at := range []sizes{{0, 1000, 0}, {1000, 1000, 0}, {1 << 20, 1000, 1 << 20}, {0, 5, 300_000}} {
		check, refused := checkerOf(t, g, work.Spec{}, at), 0
		for item := range uint32(g.NumItems()) {
			for _, vertices := range oracle.Components(g, []uint32{item}) {
				if err := check(record(vertices)); err != nil {
					t.Fatal(at, err)
				}
				if rest := vertices[1:]; len(rest) > 0 && record(rest).Items == record(vertices).Items {
					if refused++; check(record(rest)) == nil {
						t.Fatal(at, "accepted", rest)
					}
				}
			}
		}
		if refused < 50 {
			t.Fatal(refused)
		}
	}
}

func TestAHubIsNotReadWholeForEachLeaf(t *testing.T) {
	const leaves = 2000
	g := oracle.Build(leaves+1, leaves, func(u, _ int) bool { return u == 0 }, func(v, item int) bool { return v == 0 || v == item+1 })
	h := newHubs(flat.Of(g), 512)
	if got, _ := h.fewest(0, []uint32{77}); !slices.Equal(got, []uint32{78}) {
		t.Fatal(got)
	}
}

// Of all the subsets of a small graph, it must accept just the connectors.
func TestAcceptsJustTheDefinition(t *testing.T) {
	accepted := 0
	oracle.Check(t, func(t *rapid.T) {
		const n = 9
		g := oracle.Random(rapid.Uint64().Draw(t, "seed"), n, 5, rapid.SampledFrom([]float64{0.3, 0.6}).Draw(t, "density"), 0.75)
		spec := oracle.DrawSpec(t, g)
		at := sizes{planeBytes: rapid.SampledFrom([]int{0, 1000}).Draw(t, "plane bytes"), hubDegree: rapid.SampledFrom([]int{1, 4, 1000}).Draw(t, "hub degree")}
		at.matrixBytes = rapid.SampledFrom([]int{0, 50_000, 1 << 20}).Draw(t, "matrix bytes")
		check := checkerOf(t, g, spec, at)
		var got []oracle.Connector
		for set := 1; set < 1<<n; set++ {
			var vertices []uint32
			for rest := uint(set); rest != 0; rest &= rest - 1 {
				vertices = append(vertices, uint32(bits.TrailingZeros(rest)))
			}
			c := oracle.Connector{Vertices: vertices, Edges: oracle.Edges(g, vertices), Items: len(oracle.Shared(g, vertices))}
			if check(c) == nil {
				got = append(got, c)
			}
			for _, wrong := range []oracle.Connector{{Vertices: vertices, Edges: c.Edges + 1, Items: c.Items}, {Vertices: vertices, Edges: c.Edges, Items: c.Items + 1}, {Vertices: vertices, Edges: c.Edges, Items: c.Items - 1}} {
				if set%8 == 3 && check(wrong) == nil {
					t.Fatal("accepted", wrong)
				}
			}
		}
		oracle.Sort(got)
		if diff := oracle.Diff(got, oracle.Wanted(g, spec)); diff != "" {
			t.Fatal(diff)
		}
		accepted += len(got)
	})
	if accepted < 100 {
		t.Fatal(accepted)
	}
}

// The graph has more items than the shortcut knows, and a vertex whose rows take several words.
func TestTheShortcutAcceptsConnectorsAndNothingLess(t *testing.T) {
	random := oracle.Random(3, 300, 300, 0.02, 0.04)
	g := oracle.Build(300, 300, func(u, v int) bool {
		return u == 0 || v == 299 || slices.Contains(random.Neighbours(uint32(u)), uint32(v))
	},
		func(v, item int) bool {
			return v == 0 || v == 299 || slices.Contains(random.Items(uint32(v)), uint32(item))
		})
	commonest := make([]uint32, g.NumItems())
	for item := range commonest {
		commonest[item] = uint32(item)
	}
	s := shortcut{matrices: newMatrices(flat.Of(g), commonest, 1<<30)}
	for item := range uint32(g.NumItems()) {
		items := []uint32{item}
		vertices := oracle.Components(g, items)[0]
		if got := s.accepts(vertices, items, oracle.Edges(g, vertices)); got != (item < shortcutItems) {
			t.Fatalf("item %d: accepted is %v", item, got)
		}
		for i := range vertices {
			if less := slices.Delete(slices.Clone(vertices), i, i+1); s.accepts(less, items, oracle.Edges(g, less)) {
				t.Fatalf("item %d: accepted %v", item, less)
			}
		}
	}
}
