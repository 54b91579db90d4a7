package prefetch

import (
	"math"
	"slices"
	"testing"
)

// The routines go round Go's checks of bounds, so a wild index would fault.
func TestWildIndicesAreHarmless(t *testing.T) {
	starts, values := []uint32{0, 0, 2, 3}, []uint32{7, 8, 9}
	for _, indices := range [][]uint32{nil, {0, 1, 2}, {3}, {math.MaxUint32, 1 << 30}} {
		At(values, indices, 0)
		At([]uint64(nil), indices, 5)
		Rows(nil, 0, indices)
		Lists(starts, values, indices)
		Lists(starts[:2], nil, indices)
		Lists(nil, nil, indices)
	}
	if !slices.Equal(starts, []uint32{0, 0, 2, 3}) || !slices.Equal(values, []uint32{7, 8, 9}) {
		t.Fatal("changed to", starts, values)
	}
}
