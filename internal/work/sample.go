package work

import (
	"context"
	"iter"
	"math/bits"
	"sort"
)

// Sampler is a Miner that can estimate what it would find.
type Sampler interface {
	Miner
	// Extent is how many vertices the base connectors have together, or about as many as they would.
	Extent() float64
	// Samples yields a rough sample, and then a finer one if the budget allows. An error is the last.
	Samples(context.Context, Sampling) iter.Seq2[Sample, error]
}

// MostTrials bounds Sample.Trials.
const MostTrials = 4

// Sampling says how to sample a search. Its result does not depend on Workers.
type Sampling struct {
	Seed   uint64
	Budget float64 // the steps that a finer sample may take; with none, the rough one is rougher still
	// MaxShare, if not 0, also keeps a finer sample within this share of the steps of the search.
	MaxShare float64
	Workers  int
	// NewFilter, if not nil, makes a filter for each goroutine. What that emits for a connector counts in its place.
	NewFilter func() Filter
	// Watch, if not nil, is called between small parts of the work with the steps that the search
	// is so far known to take, and those that the sampling has taken. An error ends the sampling.
	Watch func(steps, spent float64) error
}

// Sample is what all the shards of a search would find. A step is about a nanosecond of a fast core.
type Sample struct {
	Sizes         []SampledSize // descending
	Trials        int           // independent estimates
	Coarse, Exact bool
	FixedSteps    float64 // of the search, whatever its least size
}

// SampledSize is the connectors of one size.
type SampledSize struct {
	Size     int
	Trials   [MostTrials]float64 // their number by each trial
	Mean     float64             // of the trials
	Steps    float64             // that the search takes for those of this size, wanted or not
	GapBytes float64             // that their vertices take as lists of gaps
}

// From returns the sizes that are at least minSize.
func (s Sample) From(minSize int) []SampledSize {
	return s.Sizes[:sort.Search(len(s.Sizes), func(i int) bool { return s.Sizes[i].Size < minSize })]
}

// Totals sums the connectors of at least this size, their vertices, and the steps of a search for them.
func (s Sample) Totals(minSize int) (connectors, vertices, steps float64) {
	steps = s.FixedSteps
	for _, size := range s.From(minSize) {
		connectors, vertices, steps = connectors+size.Mean, vertices+size.Mean*float64(size.Size), steps+size.Steps
	}
	return connectors, vertices, steps
}

// GapBytes returns what an ascending list takes as varints of its gaps.
func GapBytes(values []uint32) (n int) {
	least := uint32(0)
	for _, v := range values {
		n, least = n+(bits.Len32((v-least)|1)+6)/7, v+1
	}
	return n
}
