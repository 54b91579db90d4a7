package checkpoint

import (
	"cmp"
	"context"
	"errors"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/tuning"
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

// Estimate forecasts what [Mine] would find and take, in less time than that, and writes nothing. It samples the
// search, or counts the connectors exactly where the search is short or a sample would not be much shorter.
//
// The first forecast is for opts, and those after it for larger least sizes. For [Auto] and [Grow], where a long
// search would stay long at a modest least size, forecasts for a larger MinItems and for a smaller MaxSize follow.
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
	limited := ctx
	if r.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, r.TimeLimit)
		defer cancel()
	}
	m := r.newModel(g, spec)
	how := work.Sampling{Seed: seed, Budget: tuning.From(ctx).SamplingSteps, MaxShare: 0.5}
	sample, err := r.survey(limited, g, &m, how)
	var forecasts []Forecast
	if sample.Trials > 0 {
		forecasts = m.ladder(sample)
	}
	if err == nil && !sample.Exact && (opts.Algorithm == Auto || opts.Algorithm == Grow) {
		var more []Forecast
		more, err = r.narrower(limited, g, m, sample, seed)
		forecasts = append(forecasts, more...)
	}
	switch {
	case !errors.Is(err, context.DeadlineExceeded) || ctx.Err() != nil:
		if err != nil {
			return nil, err
		}
	case forecasts == nil:
		return nil, cmp.Or(r.overdue(), err)
	}
	return forecasts, nil
}
