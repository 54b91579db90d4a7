package overlay

import (
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
)

// Under a least degree k, the method takes the components of a set's k-core wherever it would
// take those of the set. Each width has its way to find the core. For k = 1 that would only drop
// single vertices, which no overlay keeps anyway.

// keepCore drops the edges of r that are outside its k-core.
func (s *splitter) keepCore(r *region, k int) {
	if k < 2 {
		return
	}
	// Most vertices that fail do so at once, and need no lists of their greater neighbours.
	if s.countDegrees(r); !s.dropThin(r, k) {
		return
	}
	n := r.lesser.Len()
	s.countDegrees(r)
	s.greater.Invert(n, r.lesser.At, n)
	s.removed = sorted.Peel(s.degrees, k, s.removed, func(v uint32) []uint32 {
		s.adjacent = append(append(s.adjacent[:0], r.lesser.At(v)...), s.greater.At(v)...)
		return s.adjacent
	})
	s.dropThin(r, k)
}

func (s *splitter) countDegrees(r *region) {
	s.degrees = resized(s.degrees, r.lesser.Len())
	for v := range s.degrees {
		s.degrees[v] = uint32(r.lesser.Size(uint32(v)))
	}
	for _, u := range r.lesser.Values {
		s.degrees[u]++
	}
}

// dropThin drops the edges with an end of degree below k. It reports whether some went and some are left.
func (s *splitter) dropThin(r *region, k int) bool {
	before, degrees := len(r.lesser.Values), s.degrees
	r.lesser.Filter(func(v, u uint32) bool { return int(min(degrees[v], degrees[u])) >= k })
	return len(r.lesser.Values) > 0 && len(r.lesser.Values) < before
}

// keepCore leaves in f.rest only its k-core.
func (f *frame) keepCore(k int) {
	if k < 2 {
		return
	}
	rest, doubtful := f.rest, f.component
	copy(doubtful, rest)
	for at := 0; at < len(rest); {
		if doubtful[at] == 0 {
			at++
			continue
		}
		bit := doubtful[at] & -doubtful[at]
		doubtful[at] ^= bit
		neighbours, degree := f.neighbours(at<<6|bits.TrailingZeros64(bit)), 0
		for i, word := range neighbours {
			degree += bits.OnesCount64(word & rest[i])
		}
		if degree >= k {
			continue
		}
		rest[at] ^= bit
		for i, word := range neighbours {
			if doubtful[i] |= word & rest[i]; doubtful[i] != 0 {
				at = min(at, i)
			}
		}
	}
}

// core returns the k-core of a set.
func (s *wordSearch) core(set uint64, k int) uint64 {
	for doubtful := set; doubtful != 0; {
		v := bits.TrailingZeros64(doubtful) & 63
		doubtful &= doubtful - 1
		if near := s.adjacency[v] & set; bits.OnesCount64(near) < k {
			set &^= 1 << v
			doubtful |= near
		}
	}
	return set
}
