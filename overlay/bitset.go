package overlay

import (
	"iter"
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
)

// bitset is a row or a column of a bit matrix. It is a plain slice because the
// hot loops carve thousands of them out of one allocation.
type bitset []uint64

func wordsFor(n int) int { return (n + 63) / 64 }

// onward returns word k of the set of all numbers from first on.
func onward(first, k int) uint64 { return ^uint64(0) << max(first-k<<6, 0) }

func (b bitset) set(i int)      { b[i>>6] |= 1 << (i & 63) }
func (b bitset) unset(i int)    { b[i>>6] &^= 1 << (i & 63) }
func (b bitset) has(i int) bool { return b[i>>6]>>(i&63)&1 != 0 }

func (b bitset) count() (n int) {
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	return n
}

// countFrom counts the members that are at least i.
func (b bitset) countFrom(i int) int {
	if i>>6 >= len(b) {
		return 0
	}
	return bits.OnesCount64(b[i>>6]>>(i&63)) + b[i>>6+1:].count()
}

func (b bitset) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range b {
			for ; word != 0; word &= word - 1 {
				if !yield(k<<6 | bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// resized returns s with length n and any contents.
func resized[S ~[]E, E uint32 | uint64 | int | piece](s S, n int) S { return sorted.Grow(s[:0], n)[:n] }

// zeroed returns s with length n and all zeros.
func zeroed[S ~[]E, E uint32 | uint64 | int](s S, n int) S {
	s = resized(s, n)
	clear(s)
	return s
}
