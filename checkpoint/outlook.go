package checkpoint

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/work"
)

// outlook knows how much of a search is done. It samples the search beside the workers.
type outlook struct {
	*crew
	began time.Time
	saved work.Forecast // by an earlier run

	root   atomic.Int64 // the next to begin
	latest atomic.Pointer[sampled]
}

type sampled struct {
	connectors, vertices float64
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
)

func newOutlook(c *crew) *outlook {
	o := &outlook{crew: c, began: time.Now(), saved: c.store.Forecast()}
	if o.saved.Connectors > 0 {
		o.latest.Store(&sampled{connectors: o.saved.Connectors, vertices: o.saved.Vertices})
	}
	return o
}

// watch samples the search until ctx ends: first coarsely, to have a figure soon.
func (o *outlook) watch(ctx context.Context, g *graph.Graph, spec work.Spec) {
	var spent time.Duration
	resumed := time.Now()
	rest := func() {
		for spent += time.Since(resumed); ctx.Err() == nil && !o.maySample(spent); {
			select {
			case <-ctx.Done():
			case <-time.After(20 * time.Millisecond):
			}
		}
		resumed = time.Now()
	}
	rest()
	sampler, ok := o.miner.(work.Sampler)
	if !ok && ctx.Err() == nil {
		sampler, _ = RunOptions{Workers: 1}.newSampler(ctx, g, spec) // fails only when ctx ends
	}
	for _, how := range []work.Sampling{{Trials: 1, Coarse: true}, {Trials: work.MostTrials}} {
		if how.Workers, how.Rest = 1, rest; ctx.Err() != nil {
			return
		}
		rest()
		sample, err := sampler.Sample(ctx, how)
		if err != nil {
			return
		}
		s := &sampled{ladder: newModel(g, spec, sampler).ladder(sample, how.Trials)}
		for _, size := range sample.Sizes {
			n := size.Mean / float64(spec.Shards)
			s.connectors, s.vertices = s.connectors+n, s.vertices+n*float64(size.Size)
		}
		if how.Coarse {
			s.ladderFrom = time.Now().Add(o.tuning.ForecastAfter)
			if old := o.latest.Load(); old != nil { // a saved figure is at least as good
				s.connectors, s.vertices = old.connectors, old.vertices
			}
		}
		o.latest.Store(s)
	}
}

func (o *outlook) maySample(spent time.Duration) bool {
	elapsed := time.Since(o.began)
	if elapsed < o.tuning.ForecastAfter {
		return false
	}
	if o.latest.Load() == nil && spent < samplingAdvance && o.rich() {
		return true
	}
	f, _ := o.forecast()
	return spent.Seconds() < samplingShare*float64(o.Workers)*(elapsed.Seconds()+f.SecondsLeft)
}

func (o *outlook) rich() bool {
	return o.before.VertexSum+o.vertices.Load() > richness*int64(o.miner.Load(int(o.root.Load())))
}

// forecast returns the zero value while nothing can be said.
func (o *outlook) forecast() (f work.Forecast, ladder []Forecast) {
	earlier := effort(float64(o.before.Connectors), float64(o.before.VertexSum))
	recent := effort(float64(o.found.Load()), float64(o.vertices.Load()))
	elapsed, share := time.Since(o.began), 0.0
	switch s := o.latest.Load(); {
	case s != nil && s.connectors > 0:
		if f.Connectors, f.Vertices = s.connectors, s.vertices; !time.Now().Before(s.ladderFrom) {
			ladder = s.ladder
		}
		share = shortOfOne((earlier + recent) / effort(s.connectors, s.vertices))
	case elapsed >= o.tuning.ForecastAfter && !o.rich():
		// Sampling a poor search costs nearly as much as making it, and its roots tell enough.
		share = shortOfOne(float64(o.miner.Load(int(o.root.Load()))) / float64(o.miner.Load(o.miner.Roots())+1))
	}
	if share == 0 {
		return f, ladder
	}
	f.Done, f.SecondsLeft = (1-mergeShare)*share, o.saved.SecondsLeft
	if recent > 0 && (o.saved.SecondsLeft == 0 || elapsed >= o.tuning.ForecastAfter) {
		whole := elapsed.Seconds() * (earlier + recent) / recent / f.Done
		f.SecondsLeft = whole * (1 - f.Done)
	}
	return f, ladder
}

// shortOfOne bends a fraction of an estimate, so that it still grows, but stays below 1, when the estimate was too low.
func shortOfOne(x float64) float64 {
	const straight = 0.85
	if x <= straight {
		return x
	}
	return 1 - (1-straight)*(1-straight)/(x+1-2*straight)
}
