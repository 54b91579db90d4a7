package overlay

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// A connector shares no more items than the ends of any of its edges. So below a connector that
// still lacks items, an edge counts only if the candidates that hold both its ends make up the lack:
// Reduction 3, again at every step. Without the other edges a set may be less than a connector, but
// only one that still lacks items, and is not reported.

// dropPoorEdges applies the bound to r, an overlay on the base connector id of a connector that those in held hold.
func (w *worker) dropPoorEdges(r *region, id uint32, held []uint32, lack int) {
	usable := w.dense.from(w.usable, id)
	for _, holder := range held {
		if column, ok := slices.BinarySearch(w.dense.ids, holder); ok {
			usable.unset(column)
		}
	}
	w.usable = usable
	r.lesser.Filter(func(a, b uint32) bool {
		u, v := r.vertices[a], r.vertices[b]
		missing := lack - w.dense.sharedWeight(u, v, usable)
		if missing > 0 && len(w.sparse.Values) > 0 {
			w.holders = sorted.Intersect(w.holders[:0], tail(w.sparse.At(u), id), tail(w.sparse.At(v), id))
			missing -= w.countItems(w.holders)
		}
		return missing <= 0
	})
}

// dropPoorEdges applies the bound to an arranged frame, and reports whether an edge is left.
func (f *frame) dropPoorEdges(lack int) (left bool) {
	candidates, heavy := zeroed(f.live, f.height), zeroed(f.once, f.height)
	for position := f.excluded; position < len(f.order); position++ {
		if candidates.set(position); f.weights[f.order[position]] > 1 {
			heavy.set(position)
		}
	}
	for v := range f.vertices {
		for u := range f.neighbours(v)[:v>>6+1].all() {
			if u > v {
				break
			}
			weight, other := 0, f.row(uint32(u))
			for k, word := range f.row(uint32(v)) {
				word &= other[k] & candidates[k]
				weight += bits.OnesCount64(word)
				for word &= heavy[k]; word != 0; word &= word - 1 {
					weight += int(f.weights[f.order[k<<6|bits.TrailingZeros64(word)]]) - 1
				}
			}
			if left = left || weight >= lack; weight < lack {
				f.neighbours(v).unset(u)
				f.neighbours(u).unset(v)
			}
		}
	}
	return left
}

// hasRichEdge reports whether the bound leaves an edge in a set that these cuts are inside.
func (s *wordSearch) hasRichEdge(set uint64, cuts []piece, lack int) bool {
	for set != 0 {
		v := bits.TrailingZeros64(set) & 63
		set &= set - 1
		for near := s.adjacency[v] & set; near != 0; near &= near - 1 {
			edge, weight := 1<<v|near&-near, 0
			for _, c := range cuts {
				weight += int(c.weight) & -sorted.Bit(c.set&edge == edge)
			}
			if weight >= lack {
				return true
			}
		}
	}
	return false
}
