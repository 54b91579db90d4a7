// Package robin finds ISS sets, as defined by Fukuzaki, Seki, Kashima and Sese,
// "Finding Itemset-Sharing Patterns in a Large Itemset-Associated Graph", PAKDD 2010.
//
// For an item set J, keep the components of the vertices that hold J that have
// enough edges. They are an ISS set when J is all that they share. "All that the
// kept components share" is a closure operator, so the search adds one item at a
// time, closes the set, and goes on only if that brought in no lesser item. Each
// set, explicit or implicit, is so reached once, and none has to be remembered.
package robin

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// Thresholds say which ISS sets are wanted.
type Thresholds struct{ MinEdges, MinItems, MinSubgraphs int }

// Set is an ISS set, in the graph's numbers. All lists ascend, and the largest subgraph is first.
type Set struct {
	Items     []uint32
	Subgraphs [][]uint32
}

// link is an edge or, from a vertex to itself, a stand-in that keeps a lone vertex in sight.
type link struct{ u, v uint32 }

type search struct {
	Thresholds
	links    []link
	items    flat.Lists // common to the ends of each link
	forest   sorted.Forest
	edges    []int // by root of forest
	visit    func(Set) error
	progress func(done float64)
}

// Sets visits g's ISS sets in a fixed order, until visit fails or ctx ends.
func Sets(ctx context.Context, g *flat.Graph, t Thresholds, visit func(Set) error, progress func(done float64)) error {
	t.MinSubgraphs = max(t.MinSubgraphs, 1)
	s := search{Thresholds: t, forest: sorted.NewForest(g.NumVertices()), edges: make([]int, g.NumVertices()), visit: visit, progress: progress}
	var all []uint32
	add := func(u, v uint32) {
		before := len(s.items.Values)
		if s.items.Values = sorted.Intersect(s.items.Values, g.Items(u), g.Items(v)); len(s.items.Values)-before < t.MinItems {
			s.items.Values = s.items.Values[:before]
			return
		}
		s.items.End()
		all, s.links = append(all, uint32(len(s.links))), append(s.links, link{u, v})
	}
	for u := range uint32(g.NumVertices()) {
		if t.MinEdges <= 0 {
			add(u, u)
		}
		for _, v := range g.Neighbours(u) {
			if u < v {
				add(u, v)
			}
		}
	}
	kept, subgraphs := s.keepLarge(all)
	if subgraphs == 0 {
		return ctx.Err()
	}
	return s.grow(ctx, s.closure(kept, 0), kept, subgraphs, 0)
}

// grow reports the closed set items, and then those that add items from first on.
func (s *search) grow(ctx context.Context, items, links []uint32, subgraphs int, first uint32) error {
	if len(items) >= s.MinItems && subgraphs >= s.MinSubgraphs {
		if err := s.visit(Set{items, s.subgraphs(links)}); err != nil {
			return err
		}
	}
	holding := map[uint32][]uint32{}
	for _, l := range links {
		for _, item := range s.items.At(l) {
			if item >= first {
				holding[item] = append(holding[item], l)
			}
		}
	}
	candidates := slices.Sorted(maps.Keys(holding))
	for i, item := range candidates {
		if err := ctx.Err(); err != nil {
			return err
		}
		if first == 0 {
			s.progress(float64(i) / float64(len(candidates)))
		}
		lesser, held := slices.BinarySearch(items, item)
		if held || !s.enough(holding[item]) {
			continue
		}
		kept, count := s.keepLarge(slices.Clone(holding[item]))
		if !s.enough(kept) {
			continue
		}
		closed := s.closure(kept, len(items)+1)
		for _, twin := range sorted.Tail(closed, item+1) {
			if slices.Equal(holding[twin], holding[item]) {
				delete(holding, twin) // it would close to this same set, at the same cost
			}
		}
		if closed[lesser] == item {
			if err := s.grow(ctx, closed, kept, count, item+1); err != nil {
				return err
			}
		}
	}
	return nil
}

// enough reports whether the links could still split into the wanted subgraphs.
func (s *search) enough(links []uint32) bool { return len(links)/max(s.MinEdges, 1) >= s.MinSubgraphs }

// closure returns the items common to all the links, of which there are at least floor.
func (s *search) closure(links []uint32, floor int) []uint32 {
	common := slices.Clone(s.items.At(links[0]))
	for _, l := range links {
		if len(common) <= floor {
			break
		}
		common = sorted.Intersect(common[:0], common, s.items.At(l))
	}
	return common
}

// connect makes the forest hold the components of the links, and counts their edges.
func (s *search) connect(links []uint32) {
	for _, l := range links {
		e := s.links[l]
		s.forest[e.u], s.forest[e.v], s.edges[e.u], s.edges[e.v] = e.u, e.v, 0, 0
	}
	for _, l := range links {
		s.forest.Join(s.links[l].u, s.links[l].v)
	}
	for _, l := range links {
		if e := s.links[l]; e.u != e.v {
			s.edges[s.forest.Root(e.u)]++
		}
	}
}

// keepLarge drops the links of components with too few edges, and counts the components left.
func (s *search) keepLarge(links []uint32) (kept []uint32, components int) {
	s.connect(links)
	kept = slices.DeleteFunc(links, func(l uint32) bool { return s.edges[s.forest.Root(s.links[l].u)] < s.MinEdges })
	for _, l := range kept {
		if root := s.forest.Root(s.links[l].u); s.edges[root] >= 0 {
			s.edges[root] = -1
			components++
		}
	}
	return kept, components
}

func (s *search) subgraphs(links []uint32) [][]uint32 {
	s.connect(links)
	byRoot := map[uint32][]uint32{}
	for _, l := range links {
		for _, v := range [...]uint32{s.links[l].u, s.links[l].v} {
			if s.edges[v] >= 0 {
				s.edges[v] = -1
				root := s.forest.Root(v)
				byRoot[root] = append(byRoot[root], v)
			}
		}
	}
	for _, vertices := range byRoot {
		slices.Sort(vertices)
	}
	return slices.SortedFunc(maps.Values(byRoot), func(a, b []uint32) int {
		return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(a[0], b[0]))
	})
}
