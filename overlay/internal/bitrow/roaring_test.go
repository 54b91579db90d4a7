package bitrow

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cooma/cooma/internal/sorted"
)

func randomSet(rng *rand.Rand, n int, planPart float64) (set Set, list []uint32) {
	set = make(Set, WordsFor(n))
	for v := range n {
		if rng.Float64() < planPart {
			set.Set(v)
		}
	}
	return set, set.Append(nil)
}

func TestRoaringKeepsItsMembers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, planPart := range []float64{0.0005, 0.03, 0.5, 1} {
		if _, list := randomSet(rng, 150_000, planPart); !slices.Equal(List(nil, Roaring(list)), list) {
			t.Errorf("at a share of %v", planPart)
		}
	}
}

// BenchmarkMeeting counts what two sets share: as large roots do, as the sets inside one connector do, and as small base connectors would.
func BenchmarkMeeting(b *testing.B) {
	for _, c := range []struct {
		n        int
		planPart float64
	}{{1_000_000, 0.25}, {3000, 0.75}, {1_000_000, 1e-5}} {
		rng := rand.New(rand.NewPCG(1, 1))
		x, xs := randomSet(rng, c.n, c.planPart)
		y, ys := randomSet(rng, c.n, c.planPart)
		rx, ry, scratch := Roaring(xs), Roaring(ys), make([]uint32, len(xs))
		for name, meet := range map[string]func() int{
			"roaring": func() int { return int(rx.AndCardinality(ry)) },
			"words":   func() int { return x.CountIn(y) },
			"lists":   func() int { return len(sorted.Intersect(scratch[:0], xs, ys)) },
		} {
			b.Run(fmt.Sprint(len(xs), "-of-", c.n, "/", name), func(b *testing.B) {
				for b.Loop() {
					meet()
				}
			})
		}
	}
}
