package region

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// The miner's tests against brute force are too small to be joined by the batch.
func TestJoinByTheBatchAgreesWithAPlainForest(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{cachedForest, cachedForest + 1, cachedForest + prefetch.Batch} {
		lesser, plain := flat.NewLists(n, n), sorted.NewForest(n)
		for v := range uint32(n) {
			// Some batches have too many edges for uniteSparse, and some have none.
			first, stride := rng.Uint32N(2*v+1), v
			switch v / prefetch.Batch % 50 {
			case 7:
				stride = 1 + v/10
			case 9:
				first = v
			}
			for u := first; u < v; u += 1 + rng.Uint32N(stride) {
				lesser.Values = append(lesser.Values, u)
				plain.Join(u, v)
			}
			lesser.End()
		}
		splitter := NewSplitter(n)
		got, _ := splitter.join(&lesser).Number()
		if want, sets := plain.Number(); !slices.Equal(got, want) {
			t.Errorf("%d places do not fall into their %d components", n, sets)
		}
	}
}
