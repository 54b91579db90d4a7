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

// transpose mirrors a square of bits, by swapping ever smaller squares across its diagonal.
func transpose(square *[64]uint64) {
	swapSquares(square, 32, 0x00000000ffffffff)
	swapSquares(square, 16, 0x0000ffff0000ffff)
	swapSquares(square, 8, 0x00ff00ff00ff00ff)
	swapSquares(square, 4, 0x0f0f0f0f0f0f0f0f)
	swapSquares(square, 2, 0x3333333333333333)
	swapSquares(square, 1, 0x5555555555555555)
}

func swapSquares(square *[64]uint64, side int, low uint64) {
	for i := 0; i < 64; i = (i + side + 1) &^ side {
		differ := (square[i&63]>>side ^ square[(i+side)&63]) & low
		square[i&63] ^= differ << side
		square[(i+side)&63] ^= differ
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
