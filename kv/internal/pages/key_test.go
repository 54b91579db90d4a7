package pages

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGapsAreTheSameWithAndWithoutVectors(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		least := rng.Uint32N(3) * rng.Uint32N(1000)
		var vertices []uint32
		for next, n := least, 1+rng.IntN(40); len(vertices) < n && next < 1<<29; {
			gap := rng.Uint32N(1 << rng.IntN(24))
			if rng.IntN(8) == 0 {
				gap = 1<<(7+7*rng.IntN(4)) - rng.Uint32N(2) // where a varint grows
			}
			vertices, next = append(vertices, next+gap), next+gap+1
		}
		scratch := func() []byte { return append(make([]byte, 0, 512), 7) }
		if got, want := appendGaps(scratch(), vertices, least), appendGapsInGo(scratch(), vertices, least); !bytes.Equal(got, want) {
			t.Fatalf("%v from %d: got %x, want %x", vertices, least, got, want)
		}
	}
}

// Few choices for the first vertices make long ties, and enough keys reach every way of sorting.
func TestManyKeysThatBeginAlikeAreSorted(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var s Sorter
	for last := range uint32(10 * manyEntries) {
		var vertices []uint32
		for i := range 1 + rng.Uint32N(3)*10 {
			vertices = append(vertices, 300*i+rng.Uint32N(20)/19)
		}
		s.AddConnector(append(vertices, 1<<20-last), 1, 1, 1<<20)
	}
	var keys [][]byte
	_ = s.Each(func(r *Record) error { keys = append(keys, r.Key); return nil })
	if !slices.IsSortedFunc(keys, bytes.Compare) || len(slices.CompactFunc(keys, bytes.Equal)) != 10*manyEntries {
		t.Error("keys are lost or out of order")
	}
}
