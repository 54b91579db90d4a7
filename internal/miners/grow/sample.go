package grow

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/strata"
	"github.com/cooma/cooma/internal/work"
)

// breeder shows package strata the tree. A node is a path, as in a task. It looks at only
// some of the roots and of the candidates, so that a sample is short however large they are.
type breeder struct {
	*worker
	seed uint64
	path []uint32
}

// nanos is the steps of a sample that one of a worker takes.
const nanos = 5

// sortSteps is what it takes to put one vertex of a connector in order.
const sortSteps = 15

// Samples implements work.Sampler.
func (m *miner) Samples(ctx context.Context, how work.Sampling) iter.Seq2[work.Sample, error] {
	return strata.Samples(ctx, m, how)
}

// Extent implements work.Sampler.
func (m *miner) Extent() float64 { return float64(m.holdings) }

// RootBatches implements strata.Tree.
func (m *miner) RootBatches() int { return 1 + (m.starts+chunkSize-1)/chunkSize }

// NewBreeder implements strata.Tree.
func (m *miner) NewBreeder(seed uint64) strata.Breeder {
	return &breeder{worker: m.newWorker(nil), seed: seed}
}

// looksAt returns about how many roots are drawn, and how many of the first candidates all are.
func looksAt(brood *strata.Brood) (roots, candidates int) {
	if brood.Coarse {
		return 1024, 3
	}
	return 16384, 16
}

// Roots draws them evenly by their degrees.
func (b *breeder) Roots(batch int, brood *strata.Brood) {
	if batch == 0 {
		b.EmitItemless(brood.Host())
		if b.rows == nil {
			brood.Spend(nanos*b.missSteps/2, float64(b.ends)) // on the indexes
		}
		return
	}
	roots, _ := looksAt(brood)
	gap := 1
	if b.starts > roots {
		gap = (b.starts + b.ends) / roots
	}
	next := int(pathName(b.seed, uint32(batch)) % uint64(gap))
	for v, to := b.span(batch - 1); v < min(to, uint32(b.starts)); v++ {
		share := min(1+len(b.neighbours(v)), gap)
		if next -= share; next < 0 {
			next, b.steps, b.cold = next+gap, 0, 0
			b.note(brood, b.begin(v), true, float64(gap)/float64(share))
		}
	}
}

// Children draws one from each stretch of the candidates. The first have the largest subtrees.
func (b *breeder) Children(path []uint32, brood *strata.Brood) {
	_, stride := looksAt(brood)
	b.steps, b.cold = 0, 0
	b.retrace(path)
	brood.Spend(nanos*(b.steps+b.cold), 0)
	for from, n := 0, b.top().candidates; from < n; {
		stretch := min(1+from/stride, n-from)
		at := from + int(pathName(b.seed^b.top().name, uint32(from))%uint64(stretch))
		from, b.top().next, b.steps, b.cold = from+stretch, at+1, 0, 0
		// A candidate that the frame has inherited is in the caches of a real search.
		fresh := slices.Contains(b.trail[b.top().below.trail:], b.open[b.top().below.open+at].vertex)
		b.note(brood, b.enter(at), fresh, float64(stretch))
	}
	b.unwind()
}

// note adds the top frame to the brood and leaves it, if an attempt at a connector made one.
func (b *breeder) note(brood *strata.Brood, made, cold bool, times float64) {
	if brood.Spend(nanos*(b.steps+b.cold*sorted.Bit(cold)), times); !made {
		return
	}
	brood.Spend(sortSteps*len(b.members), times)
	c, f := strata.Child{Vertices: b.vertices(), Times: times}, b.top()
	if c.Unwanted = !b.Fits(c.Vertices); f.candidates > 0 {
		c.Traits = strata.Traits{int(f.count - b.minItems), f.candidates, 0}
		if brood.Coarse {
			c.Traits[0] = int(math.Sqrt(float64(2 * c.Traits[0])))
		}
		switch {
		case b.mostSize < math.MaxInt:
			c.Traits[2] = b.mostSize - len(b.members)
		case b.open[f.below.open].count+1 == f.count:
			// No candidate costs more than an item, so each may double the subtree: close counts must not pool.
			c.Traits[2] = f.candidates % 8
		}
	}
	b.path = b.appendPath(b.path[:0], len(b.frames), false)
	brood.Add(c, b.path)
	b.leave()
}
