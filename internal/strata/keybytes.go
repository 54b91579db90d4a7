package strata

import (
	"math/bits"

	"github.com/cooma/cooma/internal/work"
)

// In a key of at least foldedSize vertices, one that follows foldedRun consecutive others takes no byte.
const foldedSize, foldedRun = 128, 8

// keyBytes is about what a store takes for an ascending list.
func keyBytes(vertices []uint32) int {
	if len(vertices) < foldedSize {
		return work.GapBytes(vertices)
	}
	const leap = 32
	bytes := work.GapBytes(vertices[:foldedRun])
	for i := foldedRun; i < len(vertices); i++ {
		switch {
		case vertices[i]-vertices[i-foldedRun] != foldedRun:
			bytes += varintBytes(vertices[i] - vertices[i-1] - 1)
		case i+leap < len(vertices) && vertices[i+leap]-vertices[i] == leap:
			i += leap
		}
	}
	return bytes
}

// keyBytesOfBits is keyBytes for a set of bits that has this size.
func keyBytesOfBits(words []uint64, size int) int {
	bytes, next, previous := size, 0, uint64(0)
	for k, word := range words {
		if word != 0 {
			bytes += varintBytes(uint32(k<<6+bits.TrailingZeros64(word)-next)) - 1 // other gaps are inside the word
			next = k<<6 + bits.Len64(word)
			folded := word
			for shift := 1; shift <= foldedRun; shift++ {
				folded &= word<<shift | previous>>(64-shift)
			}
			if size >= foldedSize {
				bytes -= bits.OnesCount64(folded)
			}
		}
		previous = word
	}
	return bytes
}

func varintBytes(n uint32) int { return (bits.Len32(n|1) + 6) / 7 }
