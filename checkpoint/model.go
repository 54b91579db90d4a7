package checkpoint

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"time"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/work"
)

// model turns a sample of connectors into bytes and seconds. Its constants are fitted to the
// instances of the benchmark, whose table of estimates shows how far it errs.
type model struct {
	spec          work.Spec
	load          float64 // vertices in all the base connectors
	bitmapBytes   float64 // of a connector that is stored as one
	instanceBytes float64
	slowness      float64 // of this processor, against the one that was fitted
	fixedSeconds  float64
	cores         int
}

// Nanoseconds of one core.
const (
	connectorNanos, vertexNanos, loadNanos = 230, 28, 1200
	// searchShare is the part of a connector's cost that finding it takes; storing takes the rest.
	searchShare = 0.55
	// mergeShare is the part of a whole job that the last pass takes.
	mergeShare = 0.2
)

// effort is the cost of finding and storing some connectors that have this many vertices in all.
func effort(connectors, vertices float64) float64 {
	return connectorNanos*connectors + vertexNanos*vertices
}

func newModel(g *graph.Graph, spec work.Spec, miner work.Miner) model {
	m := model{spec: spec, load: float64(miner.Load(miner.Roots())), bitmapBytes: float64(g.NumVertices()) / 8, slowness: slowness(), cores: 1}
	if spec.Shards > 1 {
		m.bitmapBytes = math.Inf(1)
	}
	bytes := 8 << 10
	for v := range uint32(g.NumVertices()) {
		bytes += 3 + len(g.VertexName(v)) + work.GapBytes(g.Neighbours(v)) + work.GapBytes(g.Items(v))
	}
	for item := range uint32(g.NumItems()) {
		bytes += 1 + len(g.ItemName(item))
	}
	m.instanceBytes, m.fixedSeconds = float64(bytes), 0.04+float64(bytes)/400e6
	return m
}

// slowness times a sort, whose branches and loads are much like a search's.
func slowness() float64 {
	const fitted = 1300 * time.Microsecond
	best, values := time.Hour, make([]uint32, 20_000)
	for range 5 {
		rng := rand.New(rand.NewPCG(1, 1))
		for i := range values {
			values[i] = rng.Uint32()
		}
		began := time.Now()
		slices.Sort(values)
		best = min(best, time.Since(began))
	}
	return max(float64(best)/float64(fitted), 0.1)
}

// ladder returns the forecast for the spec, and for the least sizes at which the connectors fall by even steps.
func (m model) ladder(sample work.Sample, trials int) []Forecast {
	rungs := []Forecast{m.forecast(sample, trials, m.spec.MinSize)}
	fall := max(2.5, math.Pow(rungs[0].Connectors.Expected, 0.1))
	var candidates []Forecast
	above := 0.0
	for i, size := range sample.Sizes[:max(len(sample.Sizes)-1, 0)] {
		above += size.Mean / float64(m.spec.Shards)
		candidates = append(candidates, Forecast{MinSize: sample.Sizes[i+1].Size + 1, Connectors: Range{Expected: above}})
	}
	for _, c := range slices.Backward(candidates) {
		if n := c.Connectors.Expected; n >= 1 && n*fall <= rungs[len(rungs)-1].Connectors.Expected {
			rungs = append(rungs, m.forecast(sample, trials, c.MinSize))
		}
	}
	return rungs
}

func (m model) forecast(sample work.Sample, trials, minSize int) Forecast {
	sizes := sample.Sizes[:sort.Search(len(sample.Sizes), func(i int) bool { return sample.Sizes[i].Size < minSize })]
	var byTrial [work.MostTrials]float64
	var connectors, vertices, nanos, bytes float64
	for _, s := range sizes {
		for trial, n := range s.Trials {
			byTrial[trial] += n
		}
		connectors, vertices = connectors+s.Mean, vertices+s.Mean*float64(s.Size)
		nanos += effort(1, float64(s.Size)) * (searchShare*s.Visited + (1-searchShare)*s.Mean)
	}
	// The more connectors cover the same vertices, the more of its key each shares with the one before, and the less the index adds.
	keyShare := 0.4 + 1.1/math.Sqrt(1+vertices/(20*m.load+1))
	for _, s := range sizes {
		bytes += 4*s.Mean + min(keyShare*s.GapBytes, m.bitmapBytes*s.Mean)
	}
	// The trials miss the same rare, heavy subtrees, so their spread alone is too narrow.
	doubt, shards := 1.2, float64(m.spec.Shards)
	if connectors > 0 {
		doubt *= 1 + (slices.Max(byTrial[:trials])-slices.Min(byTrial[:trials]))/connectors/2
	}
	f := Forecast{MinSize: minSize, Exact: sample.Exact && shards == 1}
	if f.Exact {
		doubt = 1
	}
	f.Connectors = around(connectors/shards, doubt)
	f.Bytes = around(m.instanceBytes+bytes/shards, 1.4*doubt)
	f.Seconds = around(m.fixedSeconds+(nanos+loadNanos*m.load)*1e-9*m.slowness/shards/float64(m.cores), 1.5*doubt)
	return f
}

func around(x, factor float64) Range { return Range{x / factor, x, x * factor} }
