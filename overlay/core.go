package overlay

import (
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
)

// Under a least degree k, the method takes the components of a set's k-core wherever it would
// take those of the set. Each width has its way to find the core. For k = 1 that would only drop
// single vertices, which no overlay keeps anyway.

// keepCore leaves in f.rest only its k-core.
func (f *frame) keepCore(k int) {
	if k < 2 {
		return
	}
	f.scratch = sorted.Resized(f.scratch, f.width)
	rest, unchecked := f.rest, f.scratch
	copy(unchecked, rest)
	for at := 0; at < len(rest); {
		if unchecked[at] == 0 {
			at++
			continue
		}
		bit := unchecked[at] & -unchecked[at]
		unchecked[at] ^= bit
		neighbours, degree := f.neighbours(at<<6|bits.TrailingZeros64(bit)), 0
		for i, word := range neighbours {
			degree += bits.OnesCount64(word & rest[i])
		}
		if degree >= k {
			continue
		}
		rest[at] ^= bit
		for i, word := range neighbours {
			if unchecked[i] |= word & rest[i]; unchecked[i] != 0 {
				at = min(at, i)
			}
		}
	}
}

// core returns the k-core of a set.
func (s *wordSearch) core(set uint64, k int) uint64 {
	for unchecked := set; unchecked != 0; {
		v := bits.TrailingZeros64(unchecked) & 63
		unchecked &= unchecked - 1
		if near := s.Adjacency[v] & set; bits.OnesCount64(near) < k {
			set &^= 1 << v
			unchecked |= near
		}
	}
	return set
}
