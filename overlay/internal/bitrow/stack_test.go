package bitrow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cooma/cooma/internal/sorted"
)

func TestAStackKnowsWhatItsSetsHold(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var s Stack
	held := 0
	for range 3000 {
		if s.Push(rng.Uint64()); rng.IntN(400) == 0 {
			s.PopTo(rng.IntN(len(s.Sets)), math.MaxUint64)
		}
		set := rng.Uint64()&rng.Uint64()&rng.Uint64() | 1<<rng.IntN(64)
		want := slices.ContainsFunc(s.Sets, func(other uint64) bool { return set&^other == 0 })
		pieces, kept := []Piece{{set, 1, 2}, {math.MaxUint64, 3, 4}, {set, 5, 6}}, []Piece{{math.MaxUint64, 3, 4}}
		if !want {
			kept = slices.Clone(pieces)
		}
		inGo := slices.Clone(pieces)
		if s.AnyHolds(set) != want || !slices.Equal(s.DropHeld(pieces), kept) || !slices.Equal(inGo[:dropHeldInGo(s.shelves, inGo)], kept) {
			t.Fatalf("%x among %d sets: want %v", set, len(s.Sets), want)
		}
		held += sorted.Bit(want)
	}
	if held < 300 || held > 2700 {
		t.Errorf("%d of 3000 were held, so one answer is hardly tested", held)
	}
}
