package checkpoint

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

// model turns a sample of connectors into bytes and seconds. Its constants are fitted to the
// instances of the benchmark, whose table of estimates shows how far it errs.
type model struct {
	spec          work.Spec
	load          float64 // the extent of the search
	bitmapBytes   float64 // of a connector that is stored as one
	instanceBytes float64
	size          memory.Size
	bufferBytes   float64 // of all the workers, when they are full
	preparing     time.Duration
	counting      time.Duration // that the search took, if it was run to its end
	cores         int
}

const (
	// mergeShare is the part of a whole job that the last pass takes.
	mergeShare = 0.2
	// leastFall is how many times the connectors fall from one row of a table to the next, at the least.
	leastFall = 2.5
)

// storing is the steps that it takes to sort, write and index some connectors that have this many vertices in all.
func storing(connectors, vertices float64) float64 { return 105*connectors + 12.5*vertices }

// newModel does not keep g.
func (o RunOptions) newModel(g *graph.Graph, spec work.Spec) model {
	m := model{spec: spec, bitmapBytes: float64(g.NumVertices()) / 8, cores: min(o.Workers, runtime.GOMAXPROCS(0))}
	m.size, m.bufferBytes = flat.Of(g).Size(), float64(o.Workers*min(o.bufferBytes(), tuning.Default().BufferBytes))
	m.instanceBytes = 8<<10 + sumOf(g.NumItems(), func(item uint32) int { return 1 + len(g.ItemName(item)) }) +
		sumOf(g.NumVertices(), func(v uint32) int {
			return 3 + len(g.VertexName(v)) + work.GapBytes(g.Neighbours(v)) + work.GapBytes(g.Items(v))
		})
	return m
}

// sumOf estimates the sum of n terms from a few thousand.
func sumOf(n int, term func(uint32) int) (sum float64) {
	stride := n>>12 | 1
	for i := stride / 2; i < n; i += stride {
		sum += float64(stride * term(uint32(i)))
	}
	return sum
}

// seconds is the time that one shard takes for its share of some steps.
func (m model) seconds(steps float64) float64 {
	return steps * 1e-9 * slowness() / float64(m.spec.Shards*m.cores)
}

// slowness is how many times slower this processor is than the one that the model was fitted on.
// It times a sort, whose branches and loads are much like a search's.
var slowness = sync.OnceValue(func() float64 {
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
})

// ladder returns the forecast for the spec, and for the least sizes at which the connectors fall by even steps.
func (m model) ladder(sample work.Sample) []Forecast {
	rows := []Forecast{m.forecast(sample, m.spec.MinSize)}
	fall := max(leastFall, math.Pow(rows[0].Connectors.Expected, 0.1))
	var candidates []Forecast
	above := 0.0
	for i, size := range sample.Sizes[:max(len(sample.Sizes)-1, 0)] {
		above += size.Mean / float64(m.spec.Shards)
		minSize := sample.Sizes[i+1].Size + 1
		candidates = append(candidates, Forecast{MinSize: minSize, Connectors: Range{Expected: above}})
	}
	for _, c := range slices.Backward(candidates) {
		if n := c.Connectors.Expected; n >= 1 && n*fall <= rows[len(rows)-1].Connectors.Expected {
			rows = append(rows, m.forecast(sample, c.MinSize))
		}
	}
	return rows
}

func (m model) forecast(sample work.Sample, minSize int) Forecast {
	connectors, vertices, _ := sample.Totals(minSize)
	// The more connectors cover the same vertices, the more of its key each shares with the one before,
	// and the less the index adds.
	keyShare := 0.4 + 1.1/math.Sqrt(1+vertices/(20*m.load+1))
	var byTrial [work.MostTrials]float64
	bytes, keys := 0.0, 0.0
	for _, s := range sample.From(minSize) {
		for trial, n := range s.Trials {
			byTrial[trial] += n
		}
		bytes += 4*s.Mean + min(keyShare*s.GapBytes, m.bitmapBytes*s.Mean)
		keys += min(s.GapBytes, m.bitmapBytes*s.Mean)
	}
	// The trials miss the same rare, heavy subtrees, so their disagreement alone is too narrow.
	spread, shards := 1.2, float64(m.spec.Shards)
	if sample.Coarse {
		spread = 1 + 2/float64(sample.Trials)
	}
	if connectors > 0 {
		spread *= 1 + (slices.Max(byTrial[:sample.Trials])-slices.Min(byTrial[:sample.Trials]))/connectors/2
	}
	f := Forecast{MinSize: minSize, MinItems: m.spec.MinItems, MaxSize: m.spec.MaxSize}
	f.Algorithm = Algorithm(m.spec.Algorithm)
	if f.Exact = sample.Exact && shards == 1; f.Exact {
		spread = 1
	}
	if f.Algorithm == COPINE {
		f.Algorithm = ExtCOOMA
	}
	f.Connectors = around(connectors/shards, spread)
	f.Bytes = around(m.instanceBytes+bytes/shards, 1.4*spread)
	fixed := 0.04 + m.instanceBytes/400e6 + m.preparing.Seconds()
	f.Seconds = around(fixed+m.searchSeconds(sample, minSize)+m.seconds(m.storingSteps(sample, minSize)), 1.5*spread)
	f.Memory = around(m.memory((32*connectors+keys)/shards), 1.5)
	return f
}

// searchSeconds is the time that one shard searches for the connectors of at least this size.
func (m model) searchSeconds(sample work.Sample, minSize int) float64 {
	connectors, vertices, steps := sample.Totals(minSize)
	if !sample.Exact {
		return m.seconds(steps)
	}
	// A count has timed the whole search. A least size spares overlay the smaller connectors, and growth nothing.
	share := 1.0
	if allConnectors, allVertices, _ := sample.Totals(0); allConnectors > 0 && m.spec.Algorithm != work.Grow {
		share = storing(connectors, vertices) / storing(allConnectors, allVertices)
	}
	return share * m.counting.Seconds() / float64(m.spec.Shards)
}

// storingSteps is what it takes to store the connectors of at least this size.
func (m model) storingSteps(sample work.Sample, minSize int) (steps float64) {
	for _, s := range sample.From(minSize) {
		// A bitmap costs its bytes, and little for each vertex.
		steps += s.Mean * min(storing(1, float64(s.Size)), storing(1, 0)+float64(s.Size)+4*m.bitmapBytes)
	}
	return steps
}

// memory is the peak of a run whose connectors would fill buffers of this many bytes.
func (m model) memory(found float64) float64 {
	held := neededBytes(m.size, m.spec)
	// Buffers begin small, and grow with the runs that they have written.
	return float64(max(held, m.size.ToRead())) + min(found, 24<<20+found/32, m.bufferBytes)
}

func around(x, factor float64) Range { return Range{x / factor, x, x * factor} }
