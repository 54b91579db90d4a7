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

// candidate is a search whose sampling can be paused.
type candidate struct {
	algorithm string
	steps     float64 // that the search is so far known to take
	sampler   work.Sampler
	err       error
	next      func() (float64, bool)
}

var errOtherShorter = errors.New("the other search is shorter")

// choose decides Auto, and returns the search, prepared for all the shards. It samples the two searches in turns,
// always the one with fewer steps so far, and picks the first whose sample ends. So a very long search is never
// sampled in full, and is not even prepared if that alone would take longer than the other search.
func (o RunOptions) choose(ctx context.Context, g *graph.Graph, spec work.Spec) (string, work.Sampler, error) {
	growth, overlay := &candidate{algorithm: work.Grow}, &candidate{algorithm: work.ExtCOOMA}
	overlay.steps, growth.steps = preparingSteps(g, spec.MinItems)
	for _, c := range []*candidate{growth, overlay} {
		next, stop := iter.Pull(func(yield func(float64) bool) { c.sample(ctx, o, g, spec, yield) })
		defer stop()
		c.next = next
	}
	for {
		shorter := growth
		if overlay.steps <= growth.steps {
			shorter = overlay
		}
		steps, more := shorter.next()
		if !more {
			return shorter.algorithm, shorter.sampler, shorter.err
		}
		shorter.steps = max(shorter.steps, steps)
	}
}

func (c *candidate) sample(ctx context.Context, o RunOptions, g *graph.Graph,
	spec work.Spec, yield func(float64) bool) {
	spec.Algorithm = c.algorithm
	if c.sampler, c.err = o.newSampler(ctx, g, spec); c.err != nil {
		return
	}
	watch := func(steps, _ float64) error {
		if !yield(steps) {
			return errOtherShorter
		}
		return nil
	}
	for _, err := range c.sampler.Samples(ctx, work.Sampling{Workers: o.Workers, Watch: watch}) {
		c.err = err
	}
}

// resolveAuto replaces Auto by an algorithm. It returns the spec, and its miner if choosing has prepared that.
func (o RunOptions) resolveAuto(ctx context.Context, g *graph.Graph,
	spec work.Spec) (_ work.Spec, _ work.Miner, err error) {
	if spec.Algorithm != string(Auto) {
		return spec, nil, nil
	}
	var miner work.Miner
	if spec.Algorithm, miner, err = o.choose(ctx, g, spec); err != nil || spec.Shards > 1 {
		return spec, nil, err
	}
	return spec, miner, nil
}
