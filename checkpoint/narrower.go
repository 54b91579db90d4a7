package checkpoint

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/work"
)

const (
	// A search of fewer steps than shortSteps needs no help, and one of more than longSteps takes minutes.
	shortSteps, longSteps = 2e8, 1e11
	// hopelessSteps is about a day.
	hopelessSteps = 1e14
	// A larger least size than helpfulSize leaves only connectors that are too large to read.
	helpfulSize = 32
	// seriesSteps is the most that the samples of one threshold may take.
	seriesSteps = 1e9
	// stepsPerVertex is what each sample takes to rank a vertex, even one that has too few items.
	stepsPerVertex = 20
	maxRows        = 5
)

var errOverBudget = errors.New("the sample takes too long")

// narrower forecasts growth under tighter thresholds, if a modest least size leaves the search long.
func (r *run) narrower(
	ctx context.Context, g *graph.Graph, m model, sample work.Sample, seed uint64,
) ([]Forecast, error) {
	_, _, steps := sample.Totals(m.spec.MinSize)
	_, _, helped := sample.Totals(max(m.spec.MinSize, helpfulSize))
	if m.spec.MinDegree > 0 || steps < shortSteps || helped < min(steps/4, longSteps) {
		return nil, nil
	}
	m.spec.Algorithm = work.Grow
	maxItems := 0
	for v := range uint32(g.NumVertices()) {
		maxItems = max(maxItems, len(g.Items(v)))
	}
	var byItems, bySize []work.Spec
	for spec := m.spec; maxItems > max(m.spec.MinItems, 1); maxItems -= 1 + maxItems/6 {
		spec.MinItems = maxItems
		byItems = append(byItems, spec)
	}
	limit := min(cmp.Or(m.spec.MaxSize, math.MaxInt), g.NumVertices())
	for spec, size := m.spec, max(m.spec.MinSize, 2); size < limit; size += 1 + size/4 {
		spec.MaxSize = size
		bySize = append(bySize, spec)
	}
	if m.spec.Connected != "" {
		bySize = nil // under a rule a greatest size spares no search
	}
	rows, err := r.forecastSeries(ctx, g, m, byItems, steps, seed)
	if err != nil {
		return rows, err
	}
	more, err := r.forecastSeries(ctx, g, m, bySize, steps, seed)
	return append(rows, more...), err
}

// forecastSeries forecasts ever looser specs, while they take at most half the steps of the whole, and
// sampling them is a small part of that. It returns a few of the last, the loosest first.
func (r *run) forecastSeries(
	ctx context.Context, g *graph.Graph, m model, specs []work.Spec, whole float64, seed uint64,
) (rows []Forecast, err error) {
	budget, spent := min(whole/10, seriesSteps), 0.0
	how := work.Sampling{Seed: seed, Budget: budget / 20, Watch: func(steps, sampling float64) error {
		if spent = sampling; steps > min(whole/2, hopelessSteps) || spent > budget {
			return errOverBudget
		}
		return nil
	}}
	for _, m.spec = range specs {
		_, preparing := preparingSteps(g, m.spec.MinItems)
		if budget -= spent + preparing + stepsPerVertex*float64(g.NumVertices()); budget < 0 {
			break
		}
		var sample work.Sample
		if sample, err = r.survey(ctx, g, &m, how); err != nil {
			break
		}
		rows = append(rows, m.forecast(sample, m.spec.MinSize))
	}
	if errors.Is(err, errOverBudget) {
		err = nil
	}
	var kept []Forecast
	for _, f := range slices.Backward(rows) {
		n := f.Connectors.Expected
		if n >= 1 && len(kept) < maxRows && (kept == nil || n*leastFall <= kept[len(kept)-1].Connectors.Expected) {
			kept = append(kept, f)
		}
	}
	return kept, err
}
