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

// expander shows package strata the tree. A node is a path, as in a task. It looks at only
// some of the roots and of the candidates, so that a sample is short however large they are.
type expander struct {
	*worker
	seed uint64
	path []uint32
}

// nanosPerStep turns a worker's steps into those of a sample, which are about a nanosecond each.
const nanosPerStep = 5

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

// NewExpander implements strata.Tree.
func (m *miner) NewExpander(seed uint64) strata.Expander {
	return &expander{worker: m.newWorker(nil), seed: seed}
}

// sampleSizes returns about how many roots are drawn, and how many of the first candidates all are.
func sampleSizes(out *strata.Expansion) (roots, candidates int) {
	if out.Coarse {
		return 1024, 3
	}
	return 16384, 16
}

// Roots draws them evenly by their degrees.
func (e *expander) Roots(batch int, out *strata.Expansion) {
	if batch == 0 {
		e.EmitItemless(out.Host())
		if e.rows == nil {
			out.Spend(nanosPerStep*e.missSteps/2, float64(e.ends)) // on the indexes
		}
		return
	}
	roots, _ := sampleSizes(out)
	gap := 1
	if e.starts > roots {
		gap = (e.starts + e.ends) / roots
	}
	next := int(pathHash(e.seed, uint32(batch)) % uint64(gap))
	for v, to := e.span(batch - 1); v < min(to, uint32(e.starts)); v++ {
		share := min(1+len(e.neighbours(v)), gap)
		if next -= share; next < 0 {
			next, e.steps, e.cacheMissSteps = next+gap, 0, 0
			e.note(out, e.begin(v), true, float64(gap)/float64(share))
		}
	}
}

// Children draws one from each stretch of the candidates. The first have the largest subtrees.
func (e *expander) Children(path []uint32, out *strata.Expansion) {
	_, stride := sampleSizes(out)
	e.steps, e.cacheMissSteps = 0, 0
	e.retrace(path)
	out.Spend(nanosPerStep*(e.steps+e.cacheMissSteps), 0)
	for from, n := 0, e.top().candidates; from < n; {
		stretch := min(1+from/stride, n-from)
		at := from + int(pathHash(e.seed^e.top().hash, uint32(from))%uint64(stretch))
		from, e.top().next, e.steps, e.cacheMissSteps = from+stretch, at+1, 0, 0
		// A candidate that the frame has inherited is in the caches of a real search.
		fresh := slices.Contains(e.trail[e.top().below.trail:], e.open[e.top().below.open+at].vertex)
		e.note(out, e.enter(at), fresh, float64(stretch))
	}
	e.unwind()
}

// note adds the top frame to the expansion and leaves it, if an attempt at a connector made one.
func (e *expander) note(out *strata.Expansion, made, cacheMissSteps bool, times float64) {
	if out.Spend(nanosPerStep*(e.steps+e.cacheMissSteps*sorted.Bit(cacheMissSteps)), times); !made {
		return
	}
	out.Spend(sortSteps*len(e.members), times)
	f := e.top()
	c := strata.Child{Vertices: e.vertices(), Edges: f.edges, Items: int(f.count), Times: times}
	if c.Unwanted = !e.Fits(c.Vertices); f.candidates > 0 {
		c.Traits = strata.Traits{int(f.count - e.minItems), f.candidates, 0}
		if out.Coarse {
			c.Traits[0] = int(math.Sqrt(float64(2 * c.Traits[0])))
		}
		switch {
		case e.maxSize < math.MaxInt:
			c.Traits[2] = e.maxSize - len(e.members)
		case e.open[f.below.open].count+1 == f.count:
			// No candidate costs more than an item, so each may double the subtree: close counts must not pool.
			c.Traits[2] = f.candidates % 8
		}
	}
	e.path = e.appendPath(e.path[:0], len(e.frames), false)
	out.Add(c, e.path)
	e.leave()
}
