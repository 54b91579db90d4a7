package work

import (
	"context"
	"math/bits"
)

// Sampler is a Miner that can estimate what it would find.
type Sampler interface {
	Miner
	Sample(context.Context, Sampling) (Sample, error)
}

// MostTrials bounds Sampling.Trials.
const MostTrials = 4

// Sampling says how to sample a search. Its result does not depend on Workers.
type Sampling struct {
	Seed      uint64
	Trials    int  // independent estimates
	Coarse    bool // gives up accuracy, above all on exponential trees, for a fraction of the work
	CountUpTo int  // where about this many vertices are expected in all, the connectors are counted
	Workers   int
	Rest      func() // if not nil, is called between small steps of the work
}

// Sample is what all the shards of a search would find.
type Sample struct {
	Sizes []SampledSize // descending
	Exact bool
}

// SampledSize is the connectors of one size.
type SampledSize struct {
	Size     int
	Trials   [MostTrials]float64 // their number by each trial
	Mean     float64             // of the trials
	Visited  float64             // by the search, wanted or not
	GapBytes float64             // that the gaps between their vertices take as varints
}

// GapBytes returns what an ascending list takes as varints of its gaps.
func GapBytes(values []uint32) (n int) {
	least := uint32(0)
	for _, v := range values {
		n, least = n+(bits.Len32((v-least)|1)+6)/7, v+1
	}
	return n
}
