package strata

import (
	"math/rand/v2"
	"testing"

	"github.com/cooma/cooma/internal/work"
)

// A search emits a connector in either form, depending on how its work was shared, so the two must agree.
func TestKeyBytesOfListsAndOfBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		var list []uint32
		words, next, longest := make([]uint64, 4096), 0, 1<<rng.IntN(8)
		for range 1 + rng.IntN(12) {
			next += rng.IntN(1 << rng.IntN(15))
			for range 1 + rng.IntN(longest) {
				list = append(list, uint32(next))
				words[next/64] |= 1 << (next % 64)
				next++
			}
		}
		want := work.GapBytes(list)
		for i := foldedRun; i < len(list) && len(list) >= foldedSize; i++ {
			if list[i]-list[i-foldedRun] == foldedRun {
				want--
			}
		}
		if ofList, ofBits := keyBytes(list), keyBytesOfBits(words, len(list)); ofList != want || ofBits != want {
			t.Fatalf("%d as a list and %d as bits, want %d: %v", ofList, ofBits, want, list)
		}
	}
}
