package overlay

import (
	"cmp"
	"context"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// bases is a list of base connectors.
type bases struct {
	vertices sorted.Lists
	list     []base
}

type base struct {
	at     uint32 // its list in vertices
	size   uint32
	item   uint32
	weight uint32 // the number of items that have exactly this base connector
	block  uint32
}

// findBases returns the components of every item. One pass over the edges joins
// the (vertex, item) pairs, and also finds the edges that Reduction 3 removes.
func (in *instance) findBases(ctx context.Context, minItems int, dropPoorEdges bool) (bases, error) {
	pairs := sorted.NewForest(len(in.items.Values))
	rich := make([]bool, len(in.neighbours.Values))
	pairOf := make([]uint32, in.numItems) // one more than the latest pair of each item
	var shared [][2]uint32
	for u := range in.numVertices() {
		if u%1024 == 0 && ctx.Err() != nil {
			return bases{}, context.Cause(ctx)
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
	return in.collectBases(pairs), nil
}

func (in *instance) collectBases(pairs sorted.Forest) bases {
	byVertex := in.items
	var count int
	byVertex.Values, count = pairs.Number()
	found := bases{vertices: byVertex.Invert(count), list: make([]base, count)}
	for pair, at := range byVertex.Values {
		found.list[at].item = in.items.Values[pair]
	}
	for at := range uint32(count) {
		b := &found.list[at]
		b.at, b.size, b.weight = at, uint32(len(found.vertices.At(at))), 1
	}
	return found
}

// dropSmallerThan is Reduction 1. It reports whether it changed anything.
func (b *bases) dropSmallerThan(minSize int) bool {
	before := len(b.list)
	b.list = slices.DeleteFunc(b.list, func(c base) bool { return int(c.size) < minSize })
	return len(b.list) < before
}

// itemsByVertex returns the item sets that the listed base connectors stand for.
func (b *bases) itemsByVertex(vertices uint32) sorted.Lists {
	byItem := slices.SortedFunc(slices.Values(b.list), func(x, y base) int { return cmp.Compare(x.item, y.item) })
	members := b.gather(byItem)
	items := members.Invert(int(vertices))
	for i, at := range items.Values {
		items.Values[i] = byItem[at].item
	}
	return items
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
