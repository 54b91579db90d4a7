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
			for u := rng.Uint32N(2*v + 1); u < v; u += 1 + rng.Uint32N(v) {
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
