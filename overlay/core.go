package overlay

import (
	"math/bits"
)

// Under a least degree k, the method takes the components of a set's k-core wherever it would
// take those of the set. Each width has its way to find the core. For k = 1 that would only drop
// single vertices, which no overlay keeps anyway.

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
		if near := s.Adjacency[v] & set; bits.OnesCount64(near) < k {
			set &^= 1 << v
			doubtful |= near
		}
	}
	return set
}
