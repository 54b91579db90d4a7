package connector

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cooma/cooma/internal/flat"
)

func graphOf(n int, arc func(u, v int) bool) *flat.Graph {
	g := &flat.Graph{Arcs: new(flat.Lists), VertexNames: flat.Names{Starts: flat.MakeOffsets(n, 0)}}
	for u := range n {
		for v := range n {
			if u != v && arc(u, v) {
				g.Arcs.Values = append(g.Arcs.Values, uint32(v))
			}
			if u != v && (arc(u, v) || arc(v, u)) {
				g.Adjacency.Values = append(g.Adjacency.Values, uint32(v))
			}
		}
		g.Arcs.End()
		g.Adjacency.End()
	}
	return g
}

func randomGraph(random *rand.Rand, n int, chance float64) *flat.Graph {
	arcs := make([]bool, n*n)
	for i := range arcs {
		arcs[i] = random.Float64() < chance || i < n && chance < 0.1 // a sparse graph gets a hub
	}
	return graphOf(n, func(u, v int) bool { return arcs[u*n+v] })
}

func members(set uint) (vertices []uint32) {
	for ; set != 0; set &= set - 1 {
		vertices = append(vertices, uint32(bits.TrailingZeros(set)))
	}
	return vertices
}

// connected reports whether each vertex of a set reaches all, without the edge between the two of cut.
func connected(lists Lists, set, cut uint) bool {
	for _, start := range members(set) {
		reached := uint(1) << start
		for range bits.OnesCount(set) {
			for _, u := range members(reached) {
				for _, v := range lists(u) {
					if 1<<u|1<<v != cut {
						reached |= 1 << v & set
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

// obeys is the definition. It also counts the edges.
func obeys(g *flat.Graph, set uint, rule Rule, minDegree int) (ok bool, edges int) {
	ok = bits.OnesCount(set) >= rule.MinSize() && connected(g.Neighbours, set, 0) && (rule != Strong || connected(g.Arcs.At, set, 0))
	for _, u := range members(set) {
		degree := 0
		for _, v := range g.Neighbours(u) {
			degree += int(set >> v & 1)
			ok = ok && (rule != TwoEdge || connected(g.Neighbours, set, 1<<u|1<<v))
		}
		edges += degree
		ok = ok && degree >= minDegree && (rule != TwoVertex || connected(g.Neighbours, set&^(1<<u), 0))
	}
	return ok, edges / 2
}

func bruteForce(g *flat.Graph, within uint, rule Rule, minDegree int) (parts []string) {
	var found []uint
	for set := within; set != 0; set = (set - 1) & within { // supersets come first
		if slices.ContainsFunc(found, func(larger uint) bool { return set&^larger == 0 }) {
			continue
		}
		if ok, edges := obeys(g, set, rule, minDegree); ok {
			found, parts = append(found, set), append(parts, fmt.Sprint(members(set), edges))
		}
	}
	slices.Sort(parts)
	return parts
}

func collect(split func([]uint32, func([]uint32, int) bool), set []uint32) (parts []string) {
	split(set, func(part []uint32, edges int) bool {
		parts = append(parts, fmt.Sprint(part, edges))
		return true
	})
	slices.Sort(parts)
	return parts
}

func splitterOf(g *flat.Graph, rule Rule, minDegree int) *Splitter {
	return NewSplitter(g.NumVertices(), g.Neighbours, Successors(g), rule, minDegree)
}

func TestPartsAreThoseOfTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 300 {
		g := randomGraph(random, 8, 0.1+0.3*random.Float64())
		rule, minDegree := []Rule{Plain, Strong, TwoEdge, TwoVertex}[round%4], 0
		if rule == Plain {
			minDegree = random.IntN(4)
		}
		set := 255 &^ (random.UintN(256) & random.UintN(256) & random.UintN(256))
		want := bruteForce(g, set, rule, minDegree)
		s, pruned := splitterOf(g, rule, minDegree), splitterOf(Prune(g, rule), rule, minDegree)
		if got := collect(s.largeParts, members(set)); !slices.Equal(got, want) {
			t.Fatalf("%q, degree %d: got %v, want %v", rule, minDegree, got, want)
		}
		if got := collect(func(set []uint32, yield func([]uint32, int) bool) { pruned.Parts(set)(yield) }, members(set)); !slices.Equal(got, want) {
			t.Fatalf("%q, degree %d, pruned: got %v, want %v", rule, minDegree, got, want)
		}
	}
}

func TestTheBitGraphServesASeriesOfSets(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	g := randomGraph(random, 150, 0.04)
	for _, rule := range []Rule{Strong, TwoEdge, TwoVertex} {
		s, reference, found := splitterOf(g, rule, 0), splitterOf(g, rule, 0), 0
		for round := range 400 {
			set := All(150)[:min(150, 20+round)]
			random.Shuffle(len(set), func(i, j int) { set[i], set[j] = set[j], set[i] })
			set = set[:1+random.IntN(min(len(set), 70))]
			slices.Sort(set)
			got := collect(func(set []uint32, yield func([]uint32, int) bool) { s.Parts(set)(yield) }, set)
			if want := collect(reference.largeParts, set); !slices.Equal(got, want) {
				t.Fatalf("%q of %v: got %v, want %v", rule, set, got, want)
			}
			found += len(got)
		}
		if found < 100 {
			t.Errorf("%q: only %d parts were compared", rule, found)
		}
	}
}

func TestACycleOfAMillionVertices(t *testing.T) {
	const n = 1_000_000
	var list [2]uint32
	neighbours := func(v uint32) []uint32 {
		list = [2]uint32{min((v+1)%n, (v+n-1)%n), max((v+1)%n, (v+n-1)%n)}
		return list[:]
	}
	successors := func(v uint32) []uint32 { list[0] = (v + 1) % n; return list[:1] }
	for _, rule := range []Rule{Strong, TwoEdge, TwoVertex} {
		var sizes []int
		for part, edges := range NewSplitter(n, neighbours, successors, rule, 0).Parts(All(n)) {
			sizes = append(sizes, len(part), edges)
		}
		if !slices.Equal(sizes, []int{n, n}) {
			t.Errorf("%q: got %v", rule, sizes)
		}
	}
}

func TestPruneDropsBridgesAndArcsBetweenParts(t *testing.T) {
	// Two directed triangles, with an arc from one to the other.
	g := graphOf(6, func(u, v int) bool { return v == u/3*3+(u+1)%3 || u == 2 && v == 3 })
	for _, rule := range []Rule{Strong, TwoEdge, TwoVertex} {
		if pruned := Prune(g, rule); pruned.NumEdges() != 6 || g.NumEdges() != 7 {
			t.Errorf("%q leaves %d of %d edges", rule, pruned.NumEdges(), g.NumEdges())
		}
	}
}

func TestSharedAndClosure(t *testing.T) {
	path := graphOf(5, func(u, v int) bool { return v == u+1 })
	items := func(v uint32) []uint32 { return [][]uint32{{1, 2, 3}, {1, 2}, {1, 2, 4}, {2}, {1, 2}}[v] }
	closure := Closure(t.Context(), 5, path.Neighbours, items, 1, []uint32{1}, 0)
	if shared := Shared(nil, items, closure, 1); !slices.Equal(closure, []uint32{0, 1, 2}) || !slices.Equal(shared, []uint32{1, 2}) {
		t.Errorf("got %v, sharing %v", closure, shared)
	}
}

func TestSharedDoesNotCopyTheItemsOfHubs(t *testing.T) {
	var hub []uint32
	for item := range uint32(10_000) {
		hub = append(hub, 2*item)
	}
	lists := [][]uint32{hub, hub[1:], {0, 2, 3, 4, 8}, {2, 3, 4, 5, 6}}
	shared := Shared(nil, func(v uint32) []uint32 { return lists[v] }, []uint32{0, 1, 2, 3}, 1)
	if !slices.Equal(shared, []uint32{2, 4}) || cap(shared) > 100 {
		t.Errorf("got %v, in room for %d", shared, cap(shared))
	}
}
