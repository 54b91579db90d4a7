package overlay

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
	"github.com/cooma/cooma/overlay/internal/cover"
	"github.com/cooma/cooma/overlay/internal/region"
)

// The bound on items. A connector shares no more items than the two ends of any of its edges. So below a
// connector that has too few items, an edge is kept only if the candidates that hold both its ends can supply the
// missing ones. That is Reduction 3, applied at every step. Dropping an edge may break a connector up, but only
// one that has too few items, and so would not be reported.

// thin applies the bound to a region inside a connector that the base connectors in held hold,
// whose candidates are numbered from first on. It reports whether many edges went.
func (w *worker) thin(r *region.Region, held []uint32, first uint32, missingItems int) bool {
	if missingItems <= 1 || w.planning {
		return false
	}
	edges := len(r.Lesser.Values)
	w.bound.reset(w.Cover, held, first, missingItems)
	w.bound.dropEdgesBelowBound(r)
	return len(r.Lesser.Values) < edges-edges/16
}

// bound tests edges against the items that one connector is missing.
type bound struct {
	*cover.Cover
	missingItems int
	first        uint32     // the least number of a candidate
	usable       bitrow.Set // the dense candidates
	earlier      bitrow.Set // the dense base connectors before them that do not hold the connector
	scratch      []uint32

	lesser, greater flat.Lists
}

func (b *bound) reset(c *cover.Cover, held []uint32, first uint32, missingItems int) {
	b.Cover, b.missingItems, b.first, b.usable = c, missingItems, first, c.Dense().From(b.usable, first)
	b.earlier = sorted.Resized(b.earlier, len(b.usable))
	for k, word := range b.usable {
		b.earlier[k] = ^word
	}
	for _, id := range held {
		if column, ok := slices.BinarySearch(c.Dense().IDs, id); ok {
			b.usable.Unset(column)
			b.earlier.Unset(column)
		}
	}
}

// admits reports whether the candidates that hold three vertices, or two with one repeated,
// may supply the missing items.
func (b *bound) admits(u, v, w uint32) bool {
	missing := b.missingItems - b.Dense().SharedWeight(u, v, w, b.usable)
	if missing <= 0 || len(b.Sparse().Values) == 0 {
		return missing <= 0
	}
	ofU, ofV := sorted.Tail(b.Sparse().At(u), b.first), sorted.Tail(b.Sparse().At(v), b.first)
	if min(len(ofU), len(ofV)) > maxCompared {
		return true
	}
	if b.scratch = sorted.Intersect(b.scratch[:0], ofU, ofV); w != v {
		b.scratch = sorted.Intersect(b.scratch[:0], b.scratch, b.Sparse().At(w))
	}
	return b.CountItems(b.scratch) >= missing
}

// maxCompared bounds the work for an edge between two hubs, which is in many connectors. With more it is admitted.
const maxCompared = 2048

// dropEdgesBelowBound applies the bound to a region. An edge that an earlier base connector holds is itself
// found elsewhere, so it must then be on a path of two edges that the bound admits, as few are.
func (b *bound) dropEdgesBelowBound(r *region.Region) {
	ids, n := r.Vertices, len(r.Vertices)
	r.Lesser.Filter(func(u, v uint32) bool { return b.admits(ids[u], ids[v], ids[v]) })
	if len(r.Lesser.Values) == 0 {
		return
	}
	b.greater.Invert(n, r.Lesser.At, n)
	b.lesser.Invert(n, b.greater.At, n)
	r.Lesser.Filter(func(u, v uint32) bool {
		return b.Dense().SharedWeight(ids[u], ids[v], ids[v], b.earlier) == 0 ||
			b.extendsToPath(ids, u, v) || b.extendsToPath(ids, v, u)
	})
}

// maxTried is the most neighbours that are tried as the end of a path. A vertex with more is taken to have one.
const maxTried = 32

// extendsToPath reports whether the bound may admit a path from u through v.
func (b *bound) extendsToPath(ids []uint32, u, v uint32) bool {
	ends := func(w uint32) bool { return w != u && b.admits(ids[u], ids[v], ids[w]) }
	return b.lesser.Size(v)+b.greater.Size(v) > maxTried ||
		slices.ContainsFunc(b.lesser.At(v), ends) || slices.ContainsFunc(b.greater.At(v), ends)
}

// dropEdgesBelowBound applies the bound to an arranged frame, and reports whether an edge is left.
func (f *frame) dropEdgesBelowBound(missingItems int) (left bool) {
	f.scratch = sorted.Zeroed(f.scratch, f.height)
	candidates, weighted := sorted.Zeroed(f.live, f.height), f.scratch
	for position := f.excluded; position < len(f.order); position++ {
		if candidates.Set(position); f.weights[f.order[position]] > 1 {
			weighted.Set(position)
		}
	}
	for v := range f.vertices {
		for u := range f.neighbours(v)[:v>>6+1].All() {
			if u > v {
				break
			}
			weight, other := 0, f.row(uint32(u))
			for k, word := range f.row(uint32(v)) {
				word &= other[k] & candidates[k]
				weight += bits.OnesCount64(word)
				for word &= weighted[k]; word != 0; word &= word - 1 {
					weight += int(f.weights[f.order[k<<6|bits.TrailingZeros64(word)]]) - 1
				}
			}
			if left = left || weight >= missingItems; weight < missingItems {
				f.neighbours(v).Unset(u)
				f.neighbours(u).Unset(v)
			}
		}
	}
	return left
}

// hasEdgeWithinBound reports whether the bound leaves an edge in a set that these cuts are inside.
func (s *wordSearch) hasEdgeWithinBound(set uint64, cuts []piece, missingItems int) bool {
	for set != 0 {
		v := bits.TrailingZeros64(set) & 63
		set &= set - 1
		for near := s.Adjacency[v] & set; near != 0; near &= near - 1 {
			edge, weight := 1<<v|near&-near, 0
			for _, c := range cuts {
				weight += int(c.Weight) & -sorted.Bit(c.Set&edge == edge)
			}
			if weight >= missingItems {
				return true
			}
		}
	}
	return false
}
