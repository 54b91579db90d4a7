package explorer

import (
	"iter"
	"slices"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// splitter cuts sets of a subgraph's places as a miner would: into the components of their core of a minimum degree.
type splitter struct {
	adjacent  flat.Lists
	minDegree int
	open      []bool // in the set in hand, and in no part yet
	degree    []int  // among the open
}

func newSplitter(sub drawing.Subgraph, minDegree int) *splitter {
	s := &splitter{minDegree: minDegree, open: make([]bool, len(sub.Vertices)), degree: make([]int, len(sub.Vertices))}
	for i := range sub.Vertices {
		for j := range sub.Neighbours(i) {
			s.adjacent.Values = append(s.adjacent.Values, uint32(j))
		}
		s.adjacent.End()
	}
	return s
}

// parts yields each part in ascending order, until the next. A loop that ends early spoils the splitter.
func (s *splitter) parts(places []uint32) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		for _, p := range places {
			s.open[p] = true
		}
		if s.minDegree > 0 {
			s.peel(places)
		}
		var part []uint32
		for _, start := range places {
			if !s.open[start] {
				continue
			}
			part = s.spread(append(part[:0], start), func(uint32) bool { return true })
			if slices.Sort(part); !yield(part) {
				return
			}
		}
	}
}

// peel closes the places that have too few open neighbours, until none has.
func (s *splitter) peel(places []uint32) {
	var weak []uint32
	for _, p := range places {
		s.degree[p] = 0
		for _, q := range s.adjacent.At(p) {
			s.degree[p] += sorted.Bit(s.open[q])
		}
		if s.degree[p] < s.minDegree {
			weak = append(weak, p)
		}
	}
	s.spread(weak, func(q uint32) bool {
		s.degree[q]--
		return s.degree[q] < s.minDegree
	})
}

// spread closes some places, and then each open neighbour of a closed one that follows. It returns them all.
func (s *splitter) spread(closed []uint32, follows func(uint32) bool) []uint32 {
	for _, p := range closed {
		s.open[p] = false
	}
	for next := 0; next < len(closed); next++ {
		for _, q := range s.adjacent.At(closed[next]) {
			if s.open[q] && follows(q) {
				s.open[q], closed = false, append(closed, q)
			}
		}
	}
	return closed
}
