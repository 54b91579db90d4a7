package sorted

import (
	"math/bits"
	"slices"
)

// Ranks says where each number stands in a set of numbers. At two bits a number it stays in the cache,
// where an array of places would not. Element v>>RankShift holds v.
type Ranks []struct{ members, before uint32 }

// RankShift is for callers that prefetch.
const RankShift = 5

// NewRanks returns those of the empty set, for numbers below limit.
func NewRanks(limit int) Ranks { return make(Ranks, limit>>RankShift+1) }

// Enter takes an ascending set, where there is none.
func (r Ranks) Enter(set []uint32) {
	// The word in hand is stored after every number, since where it ends is too random to branch on.
	members, at := uint32(0), uint32(0)
	for i, v := range slices.Backward(set) {
		members = members&-uint32(Bit(v>>RankShift == at)) | 1<<(v&31)
		at = v >> RankShift
		r[at].members, r[at].before = members, uint32(i)
	}
}

// Leave undoes Enter for a set that is not empty.
func (r Ranks) Leave(set []uint32) {
	if first, last := set[0]>>RankShift, set[len(set)-1]>>RankShift; int(last-first) < 4*len(set) {
		clear(r[first : last+1])
		return
	}
	for _, v := range set {
		r[v>>RankShift].members = 0
	}
}

// Of returns the rank of v and 1 if it is in the set, and else any number and 0. It does not branch.
func (r Ranks) Of(v uint32) (rank, member uint32) {
	word := r[v>>RankShift]
	upTo := word.members << (^v & 31)
	return word.before + uint32(bits.OnesCount32(upTo)) - 1, upTo >> 31
}
