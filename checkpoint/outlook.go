package checkpoint

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/cooma/cooma/internal/work"
)

// outlook knows how much of a search is done. It samples the search beside the workers.
type outlook struct {
	*crew
	began time.Time
	saved work.Forecast // by an earlier run

	firstRoot int          // of this run
	root      atomic.Int64 // the next to begin
	latest    atomic.Pointer[sampled]
}

type sampled struct {
	connectors, vertices float64
	seconds              float64 // of the whole search, if most of that goes to connectors that are not wanted
	ladder               []Forecast
	ladderFrom           time.Time // a coarse ladder waits a moment for the fine one
}

const (
	// samplingShare is the part of the workers' expected time that sampling may take. A rich search,
	// which is long and cheap to sample, may take samplingAdvance for its first figure.
	samplingShare   = 0.015
	samplingAdvance = 600 * time.Millisecond
	// richness is how many vertices the connectors of a rich search have for each one of its roots.
	richness = 16
	// poorSteps is the most that a poor search takes for each vertex of its roots.
	poorSteps = 8000
	// Where a search takes wasteful times as long as storing what it finds, what it has found says little.
	wasteful = 16
)

func newOutlook(c *crew) *outlook {
	o := &outlook{crew: c, began: time.Now(), saved: c.store.Forecast(), firstRoot: c.store.Cursor().NextRoot}
	if o.saved.Connectors > 0 {
		o.latest.Store(&sampled{connectors: o.saved.Connectors, vertices: o.saved.Vertices})
	}
	return o
}

// watch samples the search until ctx ends: first roughly, to have a figure soon.
func (o *outlook) watch(ctx context.Context) {
	var spent time.Duration
	resumed := time.Now()
	rest := func(steps, _ float64) error {
		for spent += time.Since(resumed); ctx.Err() == nil && !o.maySample(spent, steps); {
			select {
			case <-ctx.Done():
			case <-time.After(20 * time.Millisecond):
			}
		}
		resumed = time.Now()
		return ctx.Err()
	}
	if rest(0, 0) != nil {
		return
	}
	sampler, err := o.sampler(ctx)
	if err != nil {
		return
	}
	m := o.model
	m.load = sampler.Extent()
	for sample, err := range sampler.Samples(ctx, work.Sampling{Budget: math.Inf(1), Workers: 1, Watch: rest}) {
		if err != nil {
			return
		}
		o.learn(m, sample)
	}
}

func (o *outlook) learn(m model, sample work.Sample) {
	connectors, vertices, steps := sample.Totals(0)
	s := &sampled{connectors: connectors / float64(m.spec.Shards), vertices: vertices / float64(m.spec.Shards), ladder: m.ladder(sample)}
	if sample.Coarse {
		s.ladderFrom = time.Now().Add(o.tuning.ForecastAfter)
		if old := o.latest.Load(); old != nil { // a saved figure is at least as good
			s.connectors, s.vertices = old.connectors, old.vertices
		}
	}
	if steps > wasteful*storing(connectors, vertices) {
		s.seconds = m.seconds(steps)
	}
	o.latest.Store(s)
}

// maySample takes the time that sampling has taken, and the steps that it so far knows the search to take.
func (o *outlook) maySample(spent time.Duration, steps float64) bool {
	elapsed := time.Since(o.began)
	if elapsed < o.tuning.ForecastAfter {
		return false
	}
	if o.latest.Load() == nil && spent < samplingAdvance && o.rich() {
		return true
	}
	f, _ := o.forecast()
	return spent.Seconds() < samplingShare*float64(o.Workers)*max(elapsed.Seconds()+f.SecondsLeft, o.model.seconds(steps))
}

// rich reports whether the share of the roots that are begun says nothing of the share of the work.
// A threshold can hide that from what is found, though not from the clock. Growth begins with the least work.
func (o *outlook) rich() bool {
	spec, load := o.model.spec, o.miner.Load(int(o.root.Load()))
	if spec.Algorithm == work.Grow || o.before.VertexSum+o.vertices.Load() > richness*int64(load) {
		return true
	}
	return (spec.MaxSize > 0 || spec.MinItems > 1) &&
		time.Since(o.began).Seconds() > o.model.seconds(poorSteps*float64(load-o.miner.Load(o.firstRoot)))
}

// forecast returns the zero value while nothing can be said.
func (o *outlook) forecast() (f work.Forecast, ladder []Forecast) {
	earlier := storing(float64(o.before.Connectors), float64(o.before.VertexSum))
	recent := storing(float64(o.found.Load()), float64(o.vertices.Load()))
	elapsed, share := time.Since(o.began), 0.0
	switch s := o.latest.Load(); {
	case s != nil && (s.connectors > 0 || s.seconds > 0):
		if !time.Now().Before(s.ladderFrom) {
			ladder = s.ladder
		}
		share = (earlier + recent) / (storing(s.connectors, s.vertices) + 1)
		if s.seconds == 0 {
			f.Connectors, f.Vertices = s.connectors, s.vertices
		} else if timed := o.timedShare(s.seconds); share == 0 || share > 4*timed {
			f.Done = (1 - mergeShare) * shortOfOne(timed)
			f.SecondsLeft = s.seconds * timed / shortOfOne(timed) * (1 - shortOfOne(timed))
			return f, ladder
		}
	case elapsed >= o.tuning.ForecastAfter && !o.rich():
		// Sampling a poor search costs nearly as much as making it, and its roots tell enough.
		share = float64(o.miner.Load(int(o.root.Load()))) / float64(o.miner.Load(o.miner.Roots())+1)
	}
	if share == 0 {
		return f, ladder
	}
	f.Done, f.SecondsLeft = (1-mergeShare)*shortOfOne(share), o.saved.SecondsLeft
	if recent > 0 && (o.saved.SecondsLeft == 0 || elapsed >= o.tuning.ForecastAfter) {
		whole := elapsed.Seconds() * (earlier + recent) / recent / f.Done
		f.SecondsLeft = whole * (1 - f.Done)
	}
	return f, ladder
}

// timedShare is the part of a search of this many seconds that the clock says is done. What earlier runs
// saved counts only if it agrees on the length of the search.
func (o *outlook) timedShare(seconds float64) float64 {
	share := (time.Since(o.began) + 1).Seconds() / seconds
	if done := o.saved.Done / (1 - mergeShare); o.saved.SecondsLeft > seconds*(1-done)/4 {
		share += done
	}
	return share
}

// shortOfOne bends a fraction of an estimate, so that it still grows, but stays below 1, when the estimate was too low.
func shortOfOne(x float64) float64 {
	const straight = 0.85
	if x <= straight {
		return x
	}
	return 1 - (1-straight)*(1-straight)/(x+1-2*straight)
}
