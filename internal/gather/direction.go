package gather

import (
	"sync/atomic"

	"github.com/cooma/cooma/internal/flat"
)

// PairCounts counts the pairs of vertices whose edge was given in one direction only, and in both.
type PairCounts struct{ OneWay, TwoWay int }

// edgeRule says what becomes of the directions in which edges were given, and counts them.
type edgeRule struct {
	directed, mutual bool
	// ends counts both ends of each distinct arc, and twoWay both ends of each pair that has two arcs.
	ends, twoWay atomic.Int64
}

// successorMark is set on a neighbour that an arc leads to, until takeArcs clears it.
const successorMark = 1 << 31

// fold writes a vertex's neighbours, given its distinct arcs in order: each is twice the other end, plus 1 if it
// arrives. It returns how many it wrote, and how many neighbours have both arcs. A nil rule copies a list of items.
func (r *edgeRule) fold(neighbours, arcs []uint32) (size, twoWay int) {
	switch {
	case r == nil:
		return copy(neighbours, arcs), 0
	case r.directed || r.mutual:
		return r.foldDirected(neighbours, arcs)
	}
	last := ^uint32(0)
	for _, arc := range arcs {
		if arc>>1 == last {
			continue
		}
		last = arc >> 1
		neighbours[size] = last
		size++
	}
	return size, len(arcs) - size
}

func (r *edgeRule) foldDirected(neighbours, arcs []uint32) (size, twoWay int) {
	for i := 0; i < len(arcs); i++ {
		neighbour := arcs[i] >> 1
		if r.directed && arcs[i]&1 == 0 {
			neighbour |= successorMark
		}
		if i+1 < len(arcs) && arcs[i+1] == arcs[i]^1 {
			i, twoWay = i+1, twoWay+1
		} else if r.mutual {
			continue
		}
		neighbours[size] = neighbour
		size++
	}
	return size, twoWay
}

func (r *edgeRule) counts() PairCounts {
	twoWay := int(r.twoWay.Load() / 2)
	return PairCounts{OneWay: int(r.ends.Load()/2) - 2*twoWay, TwoWay: twoWay}
}

// takeArcs returns the neighbours that are marked as successors, and clears the marks.
func (r *edgeRule) takeArcs(neighbours *flat.Lists) *flat.Lists {
	total := r.ends.Load() / 2
	if r.mutual {
		total = r.twoWay.Load()
	}
	arcs := &flat.Lists{Starts: flat.NewOffsets(neighbours.Len()), Values: make([]uint32, 0, total)}
	for v := range uint32(neighbours.Len()) {
		list := neighbours.At(v)
		for i, neighbour := range list {
			if neighbour&successorMark != 0 {
				list[i] &^= successorMark
				arcs.Values = append(arcs.Values, list[i])
			}
		}
		arcs.Starts.Append(len(arcs.Values))
	}
	return arcs
}
