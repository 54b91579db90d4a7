package overlay

import (
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
)

const (
	// countingSize is the least size wanted from which it pays to count each column's vertices.
	countingSize = 5
	// sparseDegree is the most edges a vertex at which it pays to ask which
	// columns hold an edge, and not just which hold two vertices.
	sparseDegree = 4
)

// findLive leaves in f.live the positions that may hold a smaller connector of
// the component, and reports whether one of them comes after at. Most components
// are leaves, so the earlier positions are looked at only then.
func (f *frame) findLive(at, leastSize int, byEdges bool) bool {
	split := at >> 6
	f.markLive(split, f.height, leastSize, byEdges)
	later := f.live[split] >> (at & 63)
	for _, word := range f.live[split+1:] {
		later |= word
	}
	if later == 0 {
		return false
	}
	f.markLive(0, split, leastSize, false)
	return true
}

// markLive fills the words of f.live in [from, to).
func (f *frame) markLive(from, to, leastSize int, byEdges bool) {
	switch {
	case leastSize >= countingSize:
		f.markHoldingMany(from, to, leastSize)
	case byEdges:
		f.markHoldingAnEdge(from, to)
	default:
		f.markHoldingTwo(from, to)
	}
	for k := from; k < to; k++ {
		f.live[k] &^= f.held[k]
	}
}

func (f *frame) markHoldingMany(from, to, leastSize int) {
	component := f.component.Set
	clear(f.live[from:to])
	for position := from << 6; position < min(to<<6, len(f.order)); position++ {
		n := 0
		for k, word := range f.column(int(f.order[position]))[:len(component)] {
			n += bits.OnesCount64(word & component[k])
		}
		f.live[position>>6] |= uint64(sorted.Bit(n >= leastSize)) << (position & 63)
	}
}

func (f *frame) markHoldingTwo(from, to int) {
	for k := from; k < to; k++ {
		once, twice, rows := uint64(0), uint64(0), f.rows[k:]
		for _, u := range f.component.Members {
			word := rows[int(u)*f.height]
			once, twice = once|word, twice|once&word
		}
		f.live[k] = twice
	}
}

// markHoldingAnEdge passes over the vertices that have no position left in doubt, as most soon have.
func (f *frame) markHoldingAnEdge(from, to int) {
	f.markHoldingTwo(from, to)
	for k := from; k < to; k++ {
		unchecked, rows := f.live[k]&^f.held[k], f.rows[k:]
		for i := len(f.component.Members) - 1; i > 0 && unchecked != 0; i-- {
			u := int(f.component.Members[i])
			own := rows[u*f.height] & unchecked
			if own == 0 {
				continue
			}
			for j, adjacent := range f.neighbours(u)[:u>>6+1] {
				for adjacent &= f.component.Set[j]; adjacent != 0; adjacent &= adjacent - 1 {
					unchecked &^= own & rows[(j<<6|bits.TrailingZeros64(adjacent))*f.height]
				}
			}
		}
		f.live[k] &^= unchecked
	}
}
