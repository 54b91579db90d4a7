package checkpoint

import (
	"context"
	"errors"
	"time"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/strata"
	"github.com/cooma/cooma/internal/work"
)

// An estimate must take less time than the run. Counting the connectors does, as it searches without storing, but it
// may still take years. A sample is mostly far quicker, but not where connectors are wide or a vertex is in few.
//
// Nothing tells these cases apart beforehand, so the two take turns. The sample has an allowance: a share of what the
// run is so far known to take. When that is used up the count goes on, which shows the run to be longer and so raises
// the allowance. The first to end gives the answer. All is measured in steps and not in seconds, so that it repeats.
const (
	storingShare = 1.0 / 4  // of the steps that a count saves by storing nothing
	searchShare  = 1.0 / 16 // of the steps of the search
	// freeSteps is a part of what any run takes to create and close its store.
	freeSteps = 1e7
	// A count that was expected to be short is given up at this many times the expected steps.
	maxOverrun = 4
)

var errCounted = errors.New("the count has ended before the sample")

// surveyor takes the turns of one search.
type surveyor struct {
	model   *model
	sampler work.Sampler
	counter *counter
	budget  float64
	best    work.Sample

	free     float64 // the sampling that is allowed from the start
	spent    float64 // on sampling
	expected float64 // the steps of the search, by the latest whole sample
}

// survey prepares the model's search, and returns the best sample or count that it came to, even with an error.
// A caller that gives how.Watch bounds the sampling itself.
func (r *run) survey(ctx context.Context, g *graph.Graph, m *model, how work.Sampling) (work.Sample, error) {
	sampler, err := r.prepareSampler(ctx, g, m)
	if err != nil {
		return work.Sample{}, err
	}
	s := surveyor{model: m, sampler: sampler, budget: how.Budget, free: freeSteps + m.instanceBytes/2}
	s.counter = newCounter(sampler, r.Workers, m.allowancePrices())
	defer s.counter.close()
	if how.Workers = r.Workers; how.Watch == nil {
		// The crudest sample is not fit to be reported, but soon shows a long search to be long.
		err = s.sample(ctx, work.Sampling{Seed: how.Seed, Workers: r.Workers})
	}
	if err == nil {
		err = s.sample(ctx, how)
	}
	if errors.Is(err, errCounted) {
		err = nil
	}
	return s.best, err
}

// sample takes ever finer samples. It returns errCounted once those are needless.
func (s *surveyor) sample(ctx context.Context, how work.Sampling) error {
	reported, before := how.Budget > 0, s.spent
	if how.Watch == nil {
		how.Watch = func(steps, spent float64) error {
			s.spent = before + spent
			if s.best.Trials > 0 || !s.isOverShare(max(steps, s.expected)) { // a finer sample keeps to how.MaxShare
				return nil
			}
			return s.count(ctx, s.spent-s.free)
		}
	}
	for sample, err := range s.sampler.Samples(ctx, how) {
		if err != nil {
			return err
		}
		if reported {
			s.best = sample
		}
		_, _, s.expected = sample.Totals(0)
		saved := s.model.storingSteps(sample, 0)
		// The samples and the count together must stay below the run, unless the count is far on already.
		short := s.expected <= s.budget && s.spent-s.free <= saved/2
		if short || (sample.Coarse && s.isOverShare(s.expected)) {
			if err := s.count(ctx, s.free+maxOverrun*(storingShare*saved+searchShare*s.expected)); err != nil {
				return err
			}
		}
	}
	return nil
}

// isOverShare reports whether sampling has taken more than a search of these steps allows it without a count.
func (s *surveyor) isOverShare(steps float64) bool { return s.spent > s.free+2*searchShare*steps }

func (s *surveyor) count(ctx context.Context, limit float64) error {
	ended, err := s.counter.advance(ctx, limit)
	if ended {
		s.best, s.model.counting = strata.Exact(s.counter.counts), s.counter.elapsed
		return errCounted
	}
	return err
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
func (m model) allowancePrices() prices {
	stepsPerPoll := 100.0
	if m.spec.Algorithm == work.Grow {
		stepsPerPoll = 5
	}
	return prices{
		poll: searchShare * stepsPerPoll, connector: storingShare * storing(1, 0), vertex: storingShare * storing(0, 1),
		maxVertices: max(int(m.bitmapBytes/2), 128),
	}
}
