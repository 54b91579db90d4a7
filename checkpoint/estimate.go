package checkpoint

import (
	"context"
	"runtime"
	"time"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/work"
)

// Forecast is what [Mine] is expected to make and to take.
type Forecast struct {
	MinSize int  // the least size that it is for
	Exact   bool // the connectors were counted

	Connectors Range
	Bytes      Range // of the finished store; a run needs about twice that
	Seconds    Range // on this machine, once the instance is in memory
}

// Range is an estimate, between values that the truth is unlikely to pass.
type Range struct{ Low, Expected, High float64 }

// countUpTo is the most vertices, over all connectors, that [Estimate] counts in full.
const countUpTo = 5e6

// Estimate samples the search that [Mine] would make, and writes nothing. The first forecast is for
// opts, and the rest for a ladder of larger least sizes. All but their seconds depend only on the
// arguments. Those are for ExtCOOMA or COOMA: COPINE mostly takes longer.
func Estimate(ctx context.Context, g *graph.Graph, opts Options, seed uint64) ([]Forecast, error) {
	spec, err := opts.spec(g)
	if err != nil {
		return nil, err
	}
	r, err := newRun(opts.RunOptions)
	if err != nil {
		return nil, err
	}
	sampler, err := r.newSampler(ctx, g, spec)
	if err != nil {
		return nil, err
	}
	preparing := time.Since(r.started)
	sample, err := sampler.Sample(ctx, work.Sampling{Seed: seed, Trials: work.MostTrials, CountUpTo: countUpTo, Workers: r.Workers})
	if err != nil {
		return nil, err
	}
	m := newModel(g, spec, sampler)
	m.fixedSeconds += preparing.Seconds()
	m.cores = min(r.Workers, runtime.GOMAXPROCS(0))
	return m.ladder(sample, work.MostTrials), nil
}

// newSampler prepares an overlay search for the spec's connectors, whatever its algorithm.
func (o RunOptions) newSampler(ctx context.Context, g *graph.Graph, spec work.Spec) (work.Sampler, error) {
	if spec.Algorithm == work.COPINE || spec.Algorithm == work.Grow {
		spec.Algorithm = work.ExtCOOMA
	}
	miner, err := o.newMiner(ctx, g, spec)
	if err != nil {
		return nil, err
	}
	return miner.(work.Sampler), nil
}
