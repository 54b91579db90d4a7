package strata

import (
	"maps"
	"slices"

	"github.com/cooma/cooma/internal/work"
)

// totals adds up a sample. Its steps decide between searches, and must do so alike on every machine:
// the conversions keep a product from being fused with a sum on some processors only.
type totals struct {
	sizes                  map[int]*work.SampledSize
	fixed, expected, spent float64 // steps: of the search whatever its least size, in all, and of the sampling
}

func newTotals() totals { return totals{sizes: map[int]*work.SampledSize{}} }

func (t *totals) clone() totals {
	other := *t
	other.sizes = map[int]*work.SampledSize{}
	for n, size := range t.sizes {
		*other.size(n) = *size
	}
	return other
}

func (t *totals) size(n int) *work.SampledSize {
	size := t.sizes[n]
	if size == nil {
		size = &work.SampledSize{Size: n}
		t.sizes[n] = size
	}
	return size
}

func (t *totals) spend(e *Expansion, trials int) {
	steps := float64(e.steps * e.weights.mean(trials))
	t.fixed, t.expected, t.spent = t.fixed+steps, t.expected+steps, t.spent+e.spent
}

func (t *totals) count(c child, w weights, trials int) {
	size, mean := t.size(c.size), w.mean(trials)
	steps := float64(mean * c.steps)
	if size.Steps, t.expected = size.Steps+steps, t.expected+steps; c.unwanted {
		return
	}
	for trial, weight := range w {
		size.Trials[trial] += weight
	}
	size.Mean += mean
	size.GapBytes += mean * float64(c.gapBytes)
}

func (t *totals) sample() work.Sample {
	sample := work.Sample{FixedSteps: t.fixed}
	for _, n := range slices.Backward(slices.Sorted(maps.Keys(t.sizes))) {
		sample.Sizes = append(sample.Sizes, *t.sizes[n])
	}
	return sample
}
