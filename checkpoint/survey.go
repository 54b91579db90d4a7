package checkpoint

import (
	"context"
	"errors"
	"time"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/strata"
	"github.com/cooma/cooma/internal/work"
)

// An estimate must take less time than the run. A run searches and stores, so counting the connectors always does, but
// may take years. A sample mostly takes far less, but not where connectors are wide or few to a vertex. Nothing tells
// the cases apart beforehand, so the two take turns. The sample may take only a share of what the run is so far known
// to take, by either of them. When it has used that up, the count goes on and so raises the allowance. The first to end
// gives the answer. All of this is measured in steps and not in seconds, so that the answer can be repeated.
const (
	storingShare = 1.0 / 4  // of the steps that a count saves by storing nothing
	searchShare  = 1.0 / 16 // of the steps of the search
	// freeSteps is a part of what any run takes to create and close its store.
	freeSteps = 1e7
	// A count that was expected to be short is given up at this many times the expected steps.
	maxOverrun = 4
)

var errCounted = errors.New("the count has ended before the sample")

// survey prepares the model's search, and returns the best sample or count that it came to, even with an error.
// A caller that gives how.Watch bounds the sampling itself.
func (r *run) survey(ctx context.Context, g *graph.Graph, m *model, how work.Sampling) (best work.Sample, err error) {
	sampler, err := r.prepareSampler(ctx, g, m)
	if err != nil {
		return best, err
	}
	counter := strata.NewCounter(sampler, r.Workers, m.allowancePrices())
	defer counter.Close()
	free, spent := freeSteps+m.instanceBytes/2, 0.0
	count := func(limit float64) error {
		ended, err := counter.Advance(ctx, limit)
		if ended {
			best, m.counting = counter.Sample(), counter.Elapsed()
			return errCounted
		}
		return err
	}
	if how.Workers = r.Workers; how.Watch == nil {
		how.Watch = func(steps, sampling float64) error {
			if spent = sampling; best.Trials > 0 || spent <= free+2*searchShare*steps {
				return nil // a finer sample keeps to how.MaxShare
			}
			return count(spent - free)
		}
	}
	for sample, failure := range sampler.Samples(ctx, how) {
		if err = failure; err != nil {
			break
		}
		best = sample
		if limit, worthwhile := m.worthCounting(sample, spent-free, how.Budget); worthwhile {
			if err = count(limit + free); err != nil {
				break
			}
		}
	}
	if errors.Is(err, errCounted) {
		err = nil
	}
	return best, err
}

func (r *run) prepareSampler(ctx context.Context, g *graph.Graph, m *model) (sampler work.Sampler, err error) {
	began := time.Now()
	if m.spec.Algorithm == string(Auto) {
		m.spec.Algorithm, sampler, err = r.choose(ctx, g, m.spec)
	} else {
		sampler, err = r.newSampler(ctx, g, m.spec)
	}
	if err == nil {
		m.preparing, m.load = time.Since(began), sampler.Extent()
	}
	return sampler, err
}

// allowancePrices measure the progress of a count by the sampling that it pays for.
func (m model) allowancePrices() strata.Prices {
	stepsPerPoll := 100.0
	if m.spec.Algorithm == work.Grow {
		stepsPerPoll = 5
	}
	return strata.Prices{
		Poll: searchShare * stepsPerPoll, Connector: storingShare * storing(1, 0), Vertex: storingShare * storing(0, 1),
		MaxVertices: max(int(m.bitmapBytes/2), 128),
	}
}

// worthCounting reports whether to follow a sample that took these steps with a count, and up to what limit.
func (m model) worthCounting(sample work.Sample, spent, budget float64) (limit float64, worthwhile bool) {
	_, _, search := sample.Totals(0)
	saved := m.storingSteps(sample, 0)
	// The sample and the count together must stay below the run, unless the count is far on already.
	short := search <= budget && spent <= saved/2
	begun := sample.Coarse && spent > 2*searchShare*search
	return maxOverrun * (storingShare*saved + searchShare*search), short || begun
}
