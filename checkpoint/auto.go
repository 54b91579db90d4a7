package checkpoint

import (
	"context"
	"errors"
	"iter"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/work"
)

// preparingSteps is about what each search takes before it begins. Overlay inverts the items, and
// growth compares those of neighbours, which on a large graph misses the caches.
func preparingSteps(g *graph.Graph, minItems int) (overlay, growth float64) {
	items, ends := 0, 0
	for v := range uint32(g.NumVertices()) {
		if held := len(g.Items(v)); held >= minItems {
			items, ends = items+held, ends+len(g.Neighbours(v))
		}
	}
	return 120 * float64(items), float64(20+min(g.NumVertices()>>13, 130)) * float64(ends)
}

// entrant is a search whose sampling can be put aside, and taken up again.
type entrant struct {
	algorithm string
	steps     float64 // that the search is so far known to take
	sampler   work.Sampler
	err       error
	next      func() (float64, bool)
}

var errOutrun = errors.New("the other search is shorter")

// choose settles Auto, and returns the search, prepared for all the shards. It always samples on
// in the one that is so far known to take fewer steps, until that one is through. So it never pays for
// the whole sample of a hopeless search, and does not even prepare one if the other takes less than that would.
func (o RunOptions) choose(ctx context.Context, g *graph.Graph, spec work.Spec) (string, work.Sampler, error) {
	growth, overlay := &entrant{algorithm: work.Grow}, &entrant{algorithm: work.ExtCOOMA}
	overlay.steps, growth.steps = preparingSteps(g, spec.MinItems)
	for _, e := range []*entrant{growth, overlay} {
		next, stop := iter.Pull(func(yield func(float64) bool) { e.sample(ctx, o, g, spec, yield) })
		defer stop()
		e.next = next
	}
	for {
		leader := growth
		if overlay.steps <= growth.steps {
			leader = overlay
		}
		steps, more := leader.next()
		if !more {
			return leader.algorithm, leader.sampler, leader.err
		}
		leader.steps = max(leader.steps, steps)
	}
}

func (e *entrant) sample(ctx context.Context, o RunOptions, g *graph.Graph, spec work.Spec, yield func(float64) bool) {
	spec.Algorithm = e.algorithm
	if e.sampler, e.err = o.newSampler(ctx, g, spec); e.err != nil {
		return
	}
	watch := func(steps, _ float64) error {
		if !yield(steps) {
			return errOutrun
		}
		return nil
	}
	for _, err := range e.sampler.Samples(ctx, work.Sampling{Workers: o.Workers, Watch: watch}) {
		e.err = err
	}
}

// settle returns the spec with the algorithm that it will run, and its miner if choosing has prepared that.
func (o RunOptions) settle(ctx context.Context, g *graph.Graph, spec work.Spec) (_ work.Spec, _ work.Miner, err error) {
	if spec.Algorithm != string(Auto) {
		return spec, nil, nil
	}
	var miner work.Miner
	if spec.Algorithm, miner, err = o.choose(ctx, g, spec); err != nil || spec.Shards > 1 {
		return spec, nil, err
	}
	return spec, miner, nil
}
