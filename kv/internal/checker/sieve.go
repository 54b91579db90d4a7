package checker

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/graph"
)

// sieve rules out most neighbours at a glance, by the 64 commonest items that each holds.
type sieve struct {
	bitOf      []uint64   // by item; 0 for all but the commonest
	neighbours [][]uint64 // beside the graph's lists of neighbours
}

func newSieve(g *graph.Graph) *sieve {
	n := uint32(g.NumVertices())
	holders, items := make([]int, g.NumItems()), make([]uint32, g.NumItems())
	for v := range n {
		for _, item := range g.Items(v) {
			holders[item]++
			items[item] = item
		}
	}
	slices.SortFunc(items, func(a, b uint32) int { return cmp.Compare(holders[b], holders[a]) })
	s := &sieve{make([]uint64, len(items)), make([][]uint64, n)}
	for rank, item := range items[:min(len(items), 64)] {
		s.bitOf[item] = 1 << rank
	}
	own, all := make([]uint64, n), make([]uint64, 0, 2*g.NumEdges())
	for v := range n {
		own[v] = s.signature(g.Items(v))
	}
	for v := range n {
		start := len(all)
		for _, u := range g.Neighbours(v) {
			all = append(all, own[u])
		}
		s.neighbours[v] = all[start:]
	}
	return s
}

func (s *sieve) signature(items []uint32) (bits uint64) {
	for _, item := range items {
		bits |= s.bitOf[item]
	}
	return bits
}
