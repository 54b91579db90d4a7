package strata

import (
	"math/bits"

	"github.com/cooma/cooma/internal/work"
)

// Counts holds the connectors that one goroutine has found, by size. The zero value is empty.
type Counts struct {
	small [256]sizeCount
	large map[int]sizeCount
}

type sizeCount struct{ connectors, keyBytes int64 }

// Add counts a connector, whose vertices ascend.
func (c *Counts) Add(vertices []uint32) { c.add(len(vertices), int64(keyBytes(vertices))) }

// AddBits counts one that has this size, and a bit for each vertex.
func (c *Counts) AddBits(words []uint64, size int) { c.add(size, int64(keyBytesOfBits(words, size))) }

func (c *Counts) add(size int, bytes int64) {
	if size < len(c.small) {
		c.small[size].connectors++
		c.small[size].keyBytes += bytes
		return
	}
	if c.large == nil {
		c.large = map[int]sizeCount{}
	}
	c.large[size] = sizeCount{c.large[size].connectors + 1, c.large[size].keyBytes + bytes}
}

// Exact returns the counts of a whole search in the form of a sample. It knows no steps.
func Exact(all []Counts) work.Sample {
	t := newTotals()
	add := func(n int, count sizeCount) {
		if count.connectors > 0 {
			size := t.size(n)
			size.Mean += float64(count.connectors)
			size.GapBytes += float64(count.keyBytes)
			size.Trials[0] = size.Mean
		}
	}
	for i := range all {
		for n, count := range all[i].small {
			add(n, count)
		}
		for n, count := range all[i].large {
			add(n, count)
		}
	}
	sample := t.sample()
	sample.Trials, sample.Exact = 1, true
	return sample
}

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
