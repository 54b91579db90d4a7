package bitrow

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheTwinsOnAGraphInAWordAgree(t *testing.T) {
	rng, split := rand.New(rand.NewPCG(1, 1)), 0
	for range 500 {
		var g Graph
		for range rng.IntN(300) {
			u, v := rng.IntN(64), rng.IntN(64)
			g.Adjacency[u], g.Adjacency[v], g.IDs[u] = g.Adjacency[u]|1<<v, g.Adjacency[v]|1<<u, rng.Uint32()
		}
		for _, set := range []uint64{1 << 63, ^uint64(0), rng.Uint64() | 1<<40, rng.Uint64()&rng.Uint64() | 1} {
			twin := g
			ids, edges := g.List(set)
			if edges != twin.listInGo(set) || !slices.Equal(ids, twin.listed[:len(ids)]) || g.Component(set) != twin.componentInGo(set) {
				t.Fatalf("they differ on %x of %x", set, g.Adjacency)
			}
			if g.Component(set) != set {
				split++
			}
		}
	}
	if split < 200 || split > 1400 {
		t.Errorf("%d of 2000 sets fell apart, so one case is hardly tested", split)
	}
}
