package overlay

import (
	"context"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// bases is a list of base connectors.
type bases struct {
	vertices sorted.Lists
	byVertex sorted.Lists // the inverse of vertices, in the order of items
	list     []base
}

type base struct {
	at     uint32 // its list in vertices
	size   uint32
	item   uint32
	weight uint32 // the number of items that have exactly this base connector
	block  uint32
}

// joinPairs joins the (vertex, item) pairs, numbered as in.items.Values, into the
// components of every item. Its one pass over the edges also applies Reduction 3.
func (in *instance) joinPairs(ctx context.Context, minItems int, dropPoorEdges bool) (sorted.Forest, error) {
	pairs := sorted.NewForest(len(in.items.Values))
	rich := make([]bool, len(in.neighbours.Values))
	pairOf := make([]uint32, in.numItems) // one more than the latest pair of each item
	var shared [][2]uint32
	for u := range in.numVertices() {
		if u%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		start, held := uint32(in.items.Start(u)), in.items.At(u)
		for i, item := range held {
			pairOf[item] = start + uint32(i) + 1
		}
		for e, v := range in.neighbours.At(u) {
			// Each edge costs only as much as its poorer end.
			other := in.items.At(v)
			if len(other) > len(held) || (len(other) == len(held) && v > u) {
				continue
			}
			shared = shared[:0]
			otherStart := uint32(in.items.Start(v))
			for i, item := range other {
				if pairOf[item] > start {
					shared = append(shared, [2]uint32{pairOf[item] - 1, otherStart + uint32(i)})
				}
			}
			if dropPoorEdges && len(shared) < minItems {
				continue
			}
			rich[in.neighbours.Start(u)+e] = true
			for _, p := range shared {
				pairs.Join(p[0], p[1])
			}
		}
	}
	if dropPoorEdges {
		in.dropEdges(rich)
	}
	return pairs, nil
}

// collectBases returns the components with at least minSize vertices.
// Leaving out the others is Reduction 1.
func (in *instance) collectBases(pairs sorted.Forest, minSize int) (found bases) {
	component, count := pairs.Number()
	sizes := make([]uint32, count)
	for _, c := range component {
		sizes[c]++
	}
	kept := 0
	for _, size := range sizes {
		kept += sorted.Bit(int(size) >= minSize)
	}
	found.list = make([]base, 0, kept)
	number := sizes // of each component, among those kept
	for c, size := range sizes {
		if number[c] = ^uint32(0); int(size) >= minSize {
			number[c] = uint32(len(found.list))
			found.list = append(found.list, base{at: number[c], size: size, weight: 1})
		}
	}
	byVertex := sorted.WithRoom(in.items.Len(), 0)
	byVertex.Values = component[:0]
	for v := range in.numVertices() {
		start := in.items.Start(v)
		for i, item := range in.items.At(v) {
			if at := number[component[start+i]]; at != ^uint32(0) {
				found.list[at].item, byVertex.Values = item, append(byVertex.Values, at)
			}
		}
		byVertex.End()
	}
	found.vertices, found.byVertex = byVertex.Invert(kept), byVertex
	return found
}

// gather returns the vertices of the given base connectors, in that order.
func (b *bases) gather(list []base) sorted.Lists {
	sizes := make([]uint32, len(list))
	for i, c := range list {
		sizes[i] = c.size
	}
	members := sorted.Sized(sizes)
	for i, c := range list {
		copy(members.At(uint32(i)), b.vertices.At(c.at))
	}
	return members
}

// keepDistinct folds equal base connectors into one, and leaves them smallest first.
func (b *bases) keepDistinct() {
	// Base connectors are numbered by their first vertex, so a stable sort by
	// size leaves only short stretches to be compared in full.
	b.list = sortStably(b.list, func(c base) uint32 { return c.size })
	compare := func(x, y base) int { return slices.Compare(b.vertices.At(x.at), b.vertices.At(y.at)) }
	first := func(c base) uint32 { return b.vertices.Values[b.vertices.Start(c.at)] }
	distinct := b.list[:0]
	for rest := b.list; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].size == rest[0].size && first(rest[n]) == first(rest[0]) {
			n++
		}
		slices.SortFunc(rest[:n], compare)
		for i, c := range rest[:n] {
			if i > 0 && compare(c, distinct[len(distinct)-1]) == 0 {
				distinct[len(distinct)-1].weight++
			} else {
				distinct = append(distinct, c)
			}
		}
		rest = rest[n:]
	}
	b.list = distinct
}

// sortStably is a counting sort.
func sortStably(list []base, key func(base) uint32) []base {
	most := uint32(0)
	for _, c := range list {
		most = max(most, key(c))
	}
	starts := make([]int, most+2)
	for _, c := range list {
		starts[key(c)+1]++
	}
	for k := range most {
		starts[k+1] += starts[k]
	}
	result := make([]base, len(list))
	for _, c := range list {
		result[starts[key(c)]] = c
		starts[key(c)]++
	}
	return result
}
