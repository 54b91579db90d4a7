package overlay

import (
	"iter"
	"math/bits"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/internal/sorted"
)

// bitset is a row or a column of a bit matrix. It is a plain slice because the
// hot loops carve thousands of them out of one allocation.
type bitset []uint64

func wordsFor(n int) int { return (n + 63) / 64 }

func (b bitset) set(i int)      { b[i>>6] |= 1 << (i & 63) }
func (b bitset) has(i int) bool { return b[i>>6]>>(i&63)&1 != 0 }

func (b bitset) count() (n int) {
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	return n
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

// bitmapOf makes a bitmap of ascending vertices, by whole words where they are dense enough.
func bitmapOf(vertices []uint32) *roaring.Bitmap {
	words := wordsFor(int(vertices[len(vertices)-1]) + 1)
	if words > 4*len(vertices) {
		return roaring.BitmapOf(vertices...)
	}
	dense := make(bitset, words)
	for _, v := range vertices {
		dense.set(int(v))
	}
	return roaring.FromDense(dense, true)
}

// resized returns s with length n and any contents.
func resized[S ~[]E, E uint32 | uint64 | piece](s S, n int) S { return sorted.Grow(s[:0], n)[:n] }

// zeroed returns s with length n and all zeros.
func zeroed[S ~[]E, E uint32 | uint64](s S, n int) S {
	s = resized(s, n)
	clear(s)
	return s
}
