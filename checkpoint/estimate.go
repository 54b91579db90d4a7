package checkpoint

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/strata"
	"github.com/cooma/cooma/internal/work"
)

// Forecast is what [Mine] is expected to make and to take.
type Forecast struct {
	MinSize int  // the least size that it is for
	Exact   bool // the connectors were counted

	Connectors Range
	Bytes      Range // of the finished store; a run needs about twice that
	Seconds    Range // on this machine, once the instance is in memory

	Memory Range // the bytes that the process takes at its peak

	MinItems, MaxSize int       // the other thresholds that it is for
	Algorithm         Algorithm // whose time it gives
}

// Range is an estimate, between values that the truth is unlikely to pass.
type Range struct{ Low, Expected, High float64 }

const (
	// A search is counted in full if its connectors have at most countUpTo vertices, and it takes at most countSteps.
	countUpTo, countSteps = 5e6, 5e8
	// refiningSteps is the most that a finer sample may take than a rough one.
	refiningSteps = 4e9
)

// Estimate samples the search that [Mine] would make, and writes nothing. The first forecast is for
// opts, and those after it for a ladder of larger least sizes. For [Auto] and [Grow], where that ladder
// would not help, forecasts for a larger MinItems and for a smaller MaxSize follow it.
//
// All but the seconds depend only on the arguments, unless TimeLimit passes: the rough answer then
// stands, or the error is [ErrLimit] if there is none yet. COPINE mostly takes longer than is said.
func Estimate(ctx context.Context, g *graph.Graph, opts Options, seed uint64) ([]Forecast, error) {
	spec, err := opts.spec(g)
	if err != nil {
		return nil, err
	}
	r, err := newRun(opts.RunOptions)
	if err != nil {
		return nil, err
	}
	if err := memory.Check(flat.Of(g).Size().ToMine()); err != nil { // sampling prepares the same search
		return nil, err
	}
	limited := ctx
	if r.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, r.TimeLimit)
		defer cancel()
	}
	m := r.newModel(g, spec)
	sample, err := r.estimate(limited, g, &m, work.Sampling{Seed: seed, Budget: refiningSteps})
	var ladder []Forecast
	if sample.Trials > 0 {
		ladder = m.ladder(sample)
	}
	if err == nil && (opts.Algorithm == Auto || opts.Algorithm == Grow) {
		var more []Forecast
		more, err = r.narrower(limited, g, m, sample, seed)
		ladder = append(ladder, more...)
	}
	switch {
	case !errors.Is(err, context.DeadlineExceeded) || ctx.Err() != nil:
		if err != nil {
			return nil, err
		}
	case ladder == nil:
		return nil, cmp.Or(r.overdue(), err)
	}
	return ladder, nil
}

// estimate prepares the model's search and returns the best sample that it came to, even with an error.
func (r *run) estimate(ctx context.Context, g *graph.Graph, m *model, how work.Sampling) (best work.Sample, err error) {
	began := time.Now()
	var sampler work.Sampler
	if m.spec.Algorithm == string(Auto) {
		m.spec.Algorithm, sampler, err = r.choose(ctx, g, m.spec)
	} else {
		sampler, err = r.newSampler(ctx, g, m.spec)
	}
	if err != nil {
		return best, err
	}
	m.preparing, m.load, how.Workers = time.Since(began), sampler.Extent(), r.Workers
	for sample, err := range sampler.Samples(ctx, how) {
		if err != nil {
			return best, err
		}
		best = sample
	}
	if _, vertices, steps := best.Totals(0); vertices <= countUpTo && steps <= min(countSteps, how.Budget) {
		return strata.Count(ctx, sampler, best, 2*countUpTo)
	}
	return best, nil
}
