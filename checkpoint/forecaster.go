package checkpoint

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/cooma/cooma/internal/work"
)

// forecaster says how much of a search is done, and how long the rest will take.
//
// A search is shallow if each root leads to few connectors. The share of the roots that have been begun is then
// a good measure. In a deep search it says nothing, so the forecaster samples the search beside the workers.
type forecaster struct {
	*pool
	began time.Time
	saved work.Forecast // by an earlier run

	firstRoot int          // of this run
	root      atomic.Int64 // the next to begin
	latest    atomic.Pointer[sampled]
}

// sampled is what a sample says of the whole search.
type sampled struct {
	connectors, vertices float64
	seconds              float64 // of the whole search, if most of that goes to connectors that are not wanted
	bySize               []Forecast
	showFrom             time.Time // those of a coarse sample are held back, as a finer one may soon follow
}

const (
	// samplingShare is the part of the workers' expected time that sampling may take. A deep search,
	// which is long but cheap to sample, may take firstSampleTime for its first figure.
	samplingShare   = 0.015
	firstSampleTime = 600 * time.Millisecond
	// deepRatio is the least ratio, in a deep search, of the vertices in its connectors to those in its roots.
	deepRatio = 16
	// shallowSteps is the most steps that a shallow search takes for each vertex of its roots.
	shallowSteps = 8000
	// A search that takes searchBoundRatio times as long as storing its connectors is measured by the clock instead.
	searchBoundRatio = 16
)

func newForecaster(p *pool) *forecaster {
	o := &forecaster{pool: p, began: time.Now(), saved: p.store.Forecast(), firstRoot: p.store.Cursor().NextRoot}
	if o.saved.Connectors > 0 {
		o.latest.Store(&sampled{connectors: o.saved.Connectors, vertices: o.saved.Vertices})
	}
	return o
}

// watch samples the search until ctx ends: first roughly, to have a figure soon.
func (o *forecaster) watch(ctx context.Context) {
	var spent time.Duration
	resumed := time.Now()
	throttle := func(steps, _ float64) error {
		for spent += time.Since(resumed); ctx.Err() == nil && !o.maySample(spent, steps); {
			select {
			case <-ctx.Done():
			case <-time.After(20 * time.Millisecond):
			}
		}
		resumed = time.Now()
		return ctx.Err()
	}
	if throttle(0, 0) != nil {
		return
	}
	sampler, err := o.sampler(ctx)
	if err != nil {
		return
	}
	m := o.model
	m.load = sampler.Extent()
	for sample, err := range sampler.Samples(ctx, work.Sampling{Budget: math.Inf(1), Workers: 1, Watch: throttle}) {
		if err != nil {
			return
		}
		o.learn(m, sample)
	}
}

func (o *forecaster) learn(m model, sample work.Sample) {
	connectors, vertices, steps := sample.Totals(0)
	shards := float64(m.spec.Shards)
	s := &sampled{connectors: connectors / shards, vertices: vertices / shards, bySize: m.ladder(sample)}
	if sample.Coarse {
		s.showFrom = time.Now().Add(o.tuning.ForecastAfter)
		if old := o.latest.Load(); old != nil { // a saved figure is at least as good
			s.connectors, s.vertices = old.connectors, old.vertices
		}
	}
	if steps > searchBoundRatio*storing(connectors, vertices) {
		s.seconds = m.seconds(steps)
	}
	o.latest.Store(s)
}

// maySample takes the time that sampling has taken, and the steps that it so far knows the search to take.
func (o *forecaster) maySample(spent time.Duration, steps float64) bool {
	elapsed := time.Since(o.began)
	if elapsed < o.tuning.ForecastAfter {
		return false
	}
	if o.latest.Load() == nil && spent < firstSampleTime && o.isDeep() {
		return true
	}
	f, _ := o.forecast()
	whole := max(elapsed.Seconds()+f.SecondsLeft, o.model.seconds(steps))
	return spent.Seconds() < samplingShare*float64(o.Workers)*whole
}

// isDeep judges by the connectors found so far or, if a threshold may hide most of them, by the time taken.
// Growth always counts as deep, as its first roots have the least work.
func (o *forecaster) isDeep() bool {
	spec, load := o.model.spec, o.miner.Load(int(o.root.Load()))
	if spec.Algorithm == work.Grow || o.before.VertexSum+o.vertices.Load() > deepRatio*int64(load) {
		return true
	}
	return (spec.MaxSize > 0 || spec.MinItems > 1) &&
		time.Since(o.began).Seconds() > o.model.seconds(shallowSteps*float64(load-o.miner.Load(o.firstRoot)))
}

// forecast returns the zero value while nothing can be said.
func (o *forecaster) forecast() (f work.Forecast, bySize []Forecast) {
	earlier := storing(float64(o.before.Connectors), float64(o.before.VertexSum))
	recent := storing(float64(o.found.Load()), float64(o.vertices.Load()))
	elapsed, share := time.Since(o.began), 0.0
	switch s := o.latest.Load(); {
	case s != nil && (s.connectors > 0 || s.seconds > 0):
		if !time.Now().Before(s.showFrom) {
			bySize = s.bySize
		}
		share = (earlier + recent) / (storing(s.connectors, s.vertices) + 1)
		if s.seconds == 0 {
			f.Connectors, f.Vertices = s.connectors, s.vertices
		} else if timed := o.timedShare(s.seconds); share == 0 || share > 4*timed {
			f.Done = (1 - mergeShare) * belowOne(timed)
			f.SecondsLeft = s.seconds * timed / belowOne(timed) * (1 - belowOne(timed))
			return f, bySize
		}
	case elapsed >= o.tuning.ForecastAfter && !o.isDeep():
		// Sampling a shallow search costs nearly as much as running it.
		share = float64(o.miner.Load(int(o.root.Load()))) / float64(o.miner.Load(o.miner.Roots())+1)
	}
	if share == 0 {
		return f, bySize
	}
	f.Done, f.SecondsLeft = (1-mergeShare)*belowOne(share), o.saved.SecondsLeft
	if recent > 0 && (o.saved.SecondsLeft == 0 || elapsed >= o.tuning.ForecastAfter) {
		whole := elapsed.Seconds() * (earlier + recent) / recent / f.Done
		f.SecondsLeft = whole * (1 - f.Done)
	}
	return f, bySize
}

// timedShare is the part of a search of this many seconds that the clock says is done. What earlier runs
// saved counts only if it agrees on the length of the search.
func (o *forecaster) timedShare(seconds float64) float64 {
	share := (time.Since(o.began) + 1).Seconds() / seconds
	if done := o.saved.Done / (1 - mergeShare); o.saved.SecondsLeft > seconds*(1-done)/4 {
		share += done
	}
	return share
}

// belowOne maps a fraction that may pass 1, when the estimate was too low, to one that keeps growing but stays below 1.
func belowOne(x float64) float64 {
	const straight = 0.85
	if x <= straight {
		return x
	}
	return 1 - (1-straight)*(1-straight)/(x+1-2*straight)
}
