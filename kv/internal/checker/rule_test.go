package checker

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/work"
)

// direct gives each edge the arcs that keep accepts.
func direct(g *graph.Graph, keep func(from, to uint32) bool) {
	arcs := new(flat.Lists)
	for v := range uint32(g.NumVertices()) {
		for _, u := range g.Neighbours(v) {
			if keep(v, u) {
				arcs.Values = append(arcs.Values, u)
			}
		}
		arcs.End()
	}
	flat.Of(g).Arcs = arcs
}

func verticesOf(set uint) (vertices []uint32) {
	for ; set != 0; set &= set - 1 {
		vertices = append(vertices, uint32(bits.TrailingZeros(set)))
	}
	return vertices
}

// allReachAll reports whether each vertex of a set reaches each other inside it, without the edge between the two in cut.
func allReachAll(next *flat.Lists, set, cut uint) bool {
	for _, start := range verticesOf(set) {
		reached := uint(1) << start
		for range bits.OnesCount(set) {
			for _, v := range verticesOf(reached) {
				for _, u := range next.At(v) {
					if 1<<v|1<<u != cut {
						reached |= 1 << u & set
					}
				}
			}
		}
		if reached != set {
			return false
		}
	}
	return true
}

func obeys(g *flat.Graph, rule string, set uint) bool {
	if rule == strong {
		return bits.OnesCount(set) >= 2 && allReachAll(g.Arcs, set, 0)
	}
	for _, v := range verticesOf(set) {
		if rule == twoVertex && !allReachAll(&g.Adjacency, set&^(1<<v), 0) {
			return false
		}
		for _, u := range g.Neighbours(v) {
			if !allReachAll(&g.Adjacency, set, 1<<v|1<<u) {
				return false
			}
		}
	}
	return bits.OnesCount(set) >= 3 && allReachAll(&g.Adjacency, set, 0)
}

func TestUnderARuleAcceptsJustTheDefinition(t *testing.T) {
	accepted := map[string]int{}
	oracle.Check(t, func(t *rapid.T) {
		const n = 8
		seed, rule := rapid.Uint64().Draw(t, "seed"), rapid.SampledFrom([]string{strong, twoEdge, twoVertex}).Draw(t, "rule")
		g, random := oracle.Random(seed, n, 4, rapid.SampledFrom([]float64{0.3, 0.45}).Draw(t, "density"), 0.8), rand.New(rand.NewPCG(seed, 1))
		direct(g, func(_, _ uint32) bool { return random.IntN(3) > 0 })
		check := checkerOf(t, g, work.Spec{Connected: rule}, sizes{1000, rapid.SampledFrom([]int{1, 1000}).Draw(t, "hub degree"), 1 << 20})
		var obeying []uint
		items := func(set uint) int { return len(oracle.Shared(g, verticesOf(set))) }
		for set := uint(1<<n - 1); set > 0; set-- {
			want := obeys(flat.Of(g), rule, set)
			if want {
				want = !slices.ContainsFunc(obeying, func(larger uint) bool { return larger&set == set && items(larger) == items(set) })
				obeying = append(obeying, set)
			}
			vertices := verticesOf(set)
			if err := check(oracle.Connector{Vertices: vertices, Edges: oracle.Edges(g, vertices), Items: items(set)}); (err == nil) != want {
				t.Fatalf("%v is a connector: %v, but the check gives %v", vertices, want, err)
			} else if want {
				accepted[rule]++
			}
		}
	})
	if min(accepted[strong], accepted[twoEdge], accepted[twoVertex]) < 30 {
		t.Fatal(accepted)
	}
}

// The path has a triangle at every other vertex. Splitting it anew for each would take minutes.
func TestALongChainOfTriangles(t *testing.T) {
	const n = 100_001
	var b graph.Builder
	g := oracle.Path(n, 1, func(_, _ int) bool { return true })
	for v := range uint32(n) {
		b.AddItem(b.Vertex(g.VertexName(v)), b.Item("i"))
	}
	for v := uint32(2); v < n; v += 2 {
		b.AddEdge(v-2, v-1)
		b.AddEdge(v-1, v)
		b.AddEdge(v, v-2)
	}
	g = b.Build()
	direct(g, func(from, to uint32) bool { return to == from+1 || to == from-2 })
	all := oracle.Connector{Vertices: oracle.Components(g, nil)[0], Edges: g.NumEdges(), Items: 1}
	for _, rule := range []string{strong, twoEdge, twoVertex} {
		check := checkerOf(t, g, work.Spec{Connected: rule}, sizes{1 << 20, 512, 0})
		if err := check(all); (err != nil) != (rule == twoVertex) {
			t.Errorf("%s, the whole chain: %v", rule, err)
		}
		for v := uint32(2); v < n && (v == 2 || rule == twoVertex); v += 2 {
			if err := check(oracle.Connector{Vertices: []uint32{v - 2, v - 1, v}, Edges: 3, Items: 1}); (err == nil) != (rule == twoVertex) {
				t.Fatalf("%s, the triangle that ends at %d: %v", rule, v, err)
			}
		}
	}
}
