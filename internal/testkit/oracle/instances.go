package oracle

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/work"
)

// Check runs a property with a fixed seed, unless -rapid.seed gives another.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		if err := seed.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// Build makes the instance with vertices v0.. and items i0.. that the two rules
// describe. adjacent is asked once about each pair, with u < v.
func Build(vertices, items int, adjacent, holds func(a, b int) bool) *graph.Graph {
	return build(vertices, items, holds, func(b *graph.Builder, v int) {
		for u := range v {
			if adjacent(u, v) {
				b.AddEdge(uint32(u), uint32(v))
			}
		}
	})
}

// Path makes a path whose vertices hold items by the rule.
func Path(vertices, items int, holds func(v, item int) bool) *graph.Graph {
	return build(vertices, items, holds, func(b *graph.Builder, v int) { b.AddEdge(uint32(max(v-1, 0)), uint32(v)) })
}

func build(vertices, items int, holds func(v, item int) bool, link func(*graph.Builder, int)) *graph.Graph {
	var b graph.Builder
	for v := range vertices {
		id := b.Vertex("v" + strconv.Itoa(v))
		link(&b, v)
		for item := range items {
			if holds(v, item) {
				b.AddItem(id, b.Item("i"+strconv.Itoa(item)))
			}
		}
	}
	return b.Build()
}

// Random makes an instance with the given chances of each edge and each item.
func Random(seed uint64, vertices, items int, edgeChance, itemChance float64) *graph.Graph {
	rng := rand.New(rand.NewPCG(seed, 0))
	chance := func(p float64) func(int, int) bool { return func(int, int) bool { return rng.Float64() < p } }
	return Build(vertices, items, chance(edgeChance), chance(itemChance))
}

// Exponential makes n adjacent vertices that each lack a different one of n
// items. It has 2^n - 2 connectors.
func Exponential(n int) *graph.Graph {
	return Build(n, n, func(int, int) bool { return true }, func(v, item int) bool { return v != item })
}

// Draw picks a random instance small enough for Connectors, from empty to complete.
func Draw(t *rapid.T) *graph.Graph {
	vertices := rapid.SampledFrom([]int{0, 1, 2, 5, 9, 14, 20, 30, 45, 70, 150}).Draw(t, "vertices")
	degree := rapid.SampledFrom([]float64{3, 6, 1.5, 12, 1000, 0}).Draw(t, "degree")
	return Random(rapid.Uint64().Draw(t, "seed"), vertices,
		rapid.SampledFrom([]int{8, 7, 9, 5, 3, 1, 0}).Draw(t, "items"),
		degree/float64(max(vertices, 1)),
		rapid.SampledFrom([]float64{0.7, 0.5, 0.9, 0.25, 1}).Draw(t, "item chance"))
}

// DrawSpec picks thresholds for g and, half of the time, some of the further conditions.
func DrawSpec(t *rapid.T, g *graph.Graph) work.Spec {
	spec := work.Spec{MinSize: rapid.IntRange(0, 6).Draw(t, "min size"), MinItems: rapid.IntRange(0, 5).Draw(t, "min items")}
	if rapid.Bool().Draw(t, "plain") {
		return spec
	}
	spec.MinDegree = rapid.SampledFrom([]int{2, 0, 0, 3, 1, 5}).Draw(t, "min degree")
	spec.MaxSize = rapid.SampledFrom([]int{0, 0, 6, 9, 40}).Draw(t, "max size")
	names := func(label string, count int, name func(uint32) string) (chosen []string) {
		if most := min(count, rapid.SampledFrom([]int{0, 0, 1, 1, 2}).Draw(t, label)); most > 0 {
			ids := rapid.SliceOfNDistinct(rapid.IntRange(0, count-1), most, most, rapid.ID).Draw(t, label)
			slices.Sort(ids)
			for _, id := range ids {
				chosen = append(chosen, name(uint32(id)))
			}
		}
		return chosen
	}
	spec.WithVertices, spec.WithItems = names("vertices", g.NumVertices(), g.VertexName), names("items", g.NumItems(), g.ItemName)
	return spec
}

// Shapes returns the instances at the edges of what miners must handle.
func Shapes() map[string]*graph.Graph {
	always := func(int, int) bool { return true }
	patchy := func(v, item int) bool { return item == 0 || (v+item)%(2*item+3) != 0 }
	shapes := map[string]*graph.Graph{
		"no edges":       Random(1, 20, 4, 0, 0.5),
		"no items":       Random(1, 20, 0, 0.1, 0),
		"one vertex":     Build(1, 3, always, always),
		"complete":       Random(1, 40, 8, 1, 0.7),
		"exponential":    Exponential(10),
		"long path":      Path(3000, 6, patchy),
		"100000 in line": Path(100_000, 3, func(v, item int) bool { return item == 0 || v != item*30_000 }),
		"hub":            Build(400, 6, func(u, v int) bool { return u == 0 || u == v-7 }, patchy),
	}
	for _, n := range []int{63, 64, 65} {
		shapes[strconv.Itoa(n)+" in line"] = Path(n, 6, patchy)
		shapes[strconv.Itoa(n)+" adjacent"] = Build(n, 6, always, patchy)
	}
	return shapes
}
