package overlay

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/tuning"
)

// Set is an ISS set, in the numbers of its graph: separate connected subgraphs that share exactly the same items.
type Set struct {
	Items     []uint32   // ascending
	Subgraphs [][]uint32 // the largest first; the vertices of each ascend
}

// SetOptions say which ISS sets are wanted. The zero value asks for all, even those of single vertices or of no item.
type SetOptions struct {
	MinEdges     int // the fewest edges in a subgraph
	MinItems     int // the fewest items that the subgraphs share
	MinSubgraphs int // the fewest subgraphs in a set
	// Progress, if not nil, is called now and then with a rough fraction of the search that is done.
	Progress func(done float64)
}

// Sets yields each ISS set of g once, in a fixed order. They may be kept. If ctx ends first, its error is the last
// thing yielded. The direction of edges is ignored.
//
// For a set of items, take the components of the vertices that hold them all, and keep those with enough edges. They
// are an ISS set when those items are all that they share. See Fukuzaki, Seki, Kashima and Sese, "Finding
// Itemset-Sharing Patterns in a Large Itemset-Associated Graph", PAKDD 2010, whose program is called ROBIN.
func Sets(ctx context.Context, g *graph.Graph, opts SetOptions) iter.Seq2[Set, error] {
	return func(yield func(Set, error) bool) {
		s := newSetSearch(g, opts, tuning.From(ctx).HubDegree)
		s.yield = yield
		kept, subgraphs := s.keepLarge(connector.All(len(s.links)))
		wanted := subgraphs == 0 || s.grow(ctx, s.closure(kept, 0), kept, subgraphs, 0)
		if wanted && ctx.Err() != nil {
			yield(Set{}, ctx.Err())
		}
	}
}

// setSearch adds one item at a time, takes all the items that the kept components then share, and goes on only if that
// brought in no lesser item. Each set is so reached once, and none has to be remembered.
type setSearch struct {
	SetOptions
	yield func(Set, error) bool
	links []link
	items flat.Lists // common to the ends of each link

	forest   sorted.Forest
	edges    []int    // by root of forest
	entries  []uint32 // by item: one more than its place among the extensions in the making, or 0
	hubs     sorted.Hubs
	hubItems int // the fewest items of a link that is a hub
}

// link is an edge or, from a vertex to itself, a stand-in for a vertex that needs no edge.
type link struct{ u, v uint32 }

func newSetSearch(g *graph.Graph, opts SetOptions, hubItems int) *setSearch {
	opts.MinSubgraphs = max(opts.MinSubgraphs, 1)
	s := &setSearch{
		SetOptions: opts, hubItems: hubItems,
		forest: sorted.NewForest(g.NumVertices()), edges: make([]int, g.NumVertices()),
		entries: make([]uint32, g.NumItems()),
	}
	add := func(u, v uint32) {
		before := len(s.items.Values)
		if values := sorted.Intersect(s.items.Values, g.Items(u), g.Items(v)); len(values)-before < s.MinItems {
			s.items.Values = values[:before]
		} else {
			s.items.Values, s.links = values, append(s.links, link{u, v})
			s.items.End()
		}
	}
	for u := range uint32(g.NumVertices()) {
		if s.MinEdges <= 0 {
			add(u, u)
		}
		for _, v := range sorted.Tail(g.Neighbours(u), u+1) {
			add(u, v)
		}
	}
	return s
}

// grow yields the set of these items, and then those that add items from first on. It returns false once yield has.
func (s *setSearch) grow(ctx context.Context, items, links []uint32, subgraphs int, first uint32) bool {
	wanted := len(items) >= s.MinItems && subgraphs >= s.MinSubgraphs
	if wanted && !s.yield(Set{slices.Clone(items), s.subgraphs(links)}, nil) {
		return false
	}
	extensions := s.extensions(links, first)
	for i, e := range extensions {
		if ctx.Err() != nil {
			break
		}
		if first == 0 && s.Progress != nil {
			s.Progress(float64(i) / float64(len(extensions)))
		}
		kept, count := s.keepLarge(e.links)
		if !s.enough(kept) || s.hubs.ShareBelow(kept, s.items.At, s.hubItems, e.item, items) {
			continue
		}
		closed := s.closure(kept, len(items)+1)
		lesser, _ := slices.BinarySearch(items, e.item)
		if closed[lesser] == e.item && !s.grow(ctx, closed, kept, count, e.item+1) {
			return false
		}
	}
	return true
}

// extension is an item that a set lacks, and those of its links that hold it.
type extension struct {
	item  uint32
	links []uint32
	hash  uint64 // of the links
}

// extensions returns those that may lead to a new set, by items from first on, in the order of the items.
func (s *setSearch) extensions(links []uint32, first uint32) []extension {
	var found []extension
	add := func(l uint32, held []uint32) {
		for _, item := range held {
			if s.entries[item] == 0 {
				found = append(sorted.Grow(found, 1), extension{item: item})
				s.entries[item] = uint32(len(found))
			}
			e := &found[s.entries[item]-1]
			e.links, e.hash = append(e.links, l), (e.hash+uint64(l)+1)*0x9e3779b97f4a7c15
		}
	}
	// An item that only hubs hold would bring in the lesser item that they share.
	s.hubs.Find(links, s.items.At, s.hubItems, first)
	hubs := s.hubs.Places
	for place, l := range links {
		if len(hubs) > 0 && int(hubs[0]) == place {
			hubs = hubs[1:]
		} else {
			add(l, sorted.Tail(s.items.At(l), first))
		}
	}
	others := make([]uint32, len(found))
	for i, e := range found {
		others[i] = e.item
	}
	slices.Sort(others)
	for _, place := range s.hubs.Places {
		add(links[place], sorted.Intersect(nil, others, s.items.At(links[place])))
	}
	// Of the items that the same links hold, only the least can lead to a new set.
	var distinct []extension
	seen := map[uint64][]uint32{}
	for _, item := range others {
		e := found[s.entries[item]-1]
		if s.entries[item] = 0; len(e.links) < len(links) && s.enough(e.links) && !slices.Equal(seen[e.hash], e.links) {
			seen[e.hash], distinct = e.links, append(distinct, e)
		}
	}
	return distinct
}

// enough reports whether the links could still split into the wanted subgraphs.
func (s *setSearch) enough(links []uint32) bool {
	return len(links)/max(s.MinEdges, 1) >= s.MinSubgraphs
}

// closure returns the items common to all the links, of which there are at least floor.
func (s *setSearch) closure(links []uint32, floor int) []uint32 {
	common := slices.Clone(s.items.At(sorted.Shortest(links, s.items.At)))
	for _, l := range links {
		if len(common) <= floor {
			break
		}
		common = sorted.Intersect(common[:0], common, s.items.At(l))
	}
	return common
}

// connect makes the forest hold the components of the links, and counts their edges.
func (s *setSearch) connect(links []uint32) {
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

// keepLarge drops, in place, the links of components with too few edges, and counts the components left.
func (s *setSearch) keepLarge(links []uint32) (kept []uint32, components int) {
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

// subgraphs returns the components of the links, in the order of a Set. It follows keepLarge, and uses its forest.
func (s *setSearch) subgraphs(links []uint32) [][]uint32 {
	byRoot := map[uint32][]uint32{}
	const listed = -2
	for _, l := range links {
		for _, v := range [...]uint32{s.links[l].u, s.links[l].v} {
			if s.edges[v] != listed {
				root := s.forest.Root(v)
				s.edges[v], byRoot[root] = listed, append(byRoot[root], v)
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
