package bitrow

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheTwinsOnAComponentAgree(t *testing.T) {
	rng, taken := rand.New(rand.NewPCG(1, 1)), 0
	for round := range 300 {
		width := 1 + round%(vectorWords+1)
		vertices := 64*width - rng.IntN(2)*rng.IntN(63)
		adjacency, idOf, all, rest := make([]uint64, vertices*width), make([]uint32, vertices), make(Set, width), make(Set, width)
		all.Fill(vertices)
		for range rng.IntN(4 * vertices) {
			if u, v := rng.IntN(vertices), rng.IntN(vertices); u != v {
				Set(adjacency[u*width:]).Set(v)
				Set(adjacency[v*width:]).Set(u)
			}
		}
		for v := range vertices {
			if idOf[v] = rng.Uint32(); rng.IntN(5) <= round%5 {
				rest.Set(v)
			}
		}
		var c Component
		for twinRest := slices.Clone(rest); ; taken++ {
			twin := Component{make(Set, width), make([]uint32, vertices), make([]uint32, vertices)}
			found, size := c.Take(rest, adjacency), twin.takeInGo(twinRest, adjacency)
			if found != (size > 0) || !slices.Equal(c.Members, twin.Members[:size]) || !slices.Equal(rest, twinRest) {
				t.Fatalf("round %d: they take %v and %v, and leave %x and %x", round, c.Members, twin.Members[:size], rest, twinRest)
			}
			if !found {
				break
			}
			edges, twinEdges := c.List(idOf, adjacency, all), twin.listInGo(idOf, adjacency, all)
			if edges != twinEdges || edges < size-1 || !slices.Equal(c.Set, twin.Set) ||
				!slices.Equal(c.Members, twin.Members[:size]) || !slices.Equal(c.IDs, twin.IDs[:size]) {
				t.Fatalf("round %d: they list %v with %d edges, and %v with %d", round, c, edges, twin, twinEdges)
			}
		}
	}
	if taken < 1000 {
		t.Errorf("only %d components were taken", taken)
	}
}
