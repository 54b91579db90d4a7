package surprise

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// zipfLists gives each vertex up to so many items, of which the first are far the commonest.
func zipfLists(vertices, items, each int) *flat.Lists {
	rng := rand.New(rand.NewPCG(1, 1))
	draw, lists := rand.NewZipf(rng, 1.2, float64(2+items/500), uint64(items-1)), &flat.Lists{Starts: flat.NewOffsets(vertices)}
	for range vertices {
		own := make([]uint32, 1+rng.IntN(each))
		for i := range own {
			own[i] = uint32(draw.Uint64())
		}
		slices.Sort(own)
		lists.Values = append(lists.Values, slices.Compact(own)...)
		lists.Starts.Append(len(lists.Values))
	}
	return lists
}

var regimes = []struct {
	name  string
	items []uint32
}{
	{"two common", []uint32{0, 1}}, {"four common", []uint32{0, 1, 2, 3}}, {"two middling", []uint32{20, 30}},
	{"six common", []uint32{0, 1, 2, 3, 4, 5}},
	{"common and rare", []uint32{0, 1, 200}}, {"middling and rare", []uint32{30, 200}}, {"two rare", []uint32{100, 200}},
}

func TestHoldersInEveryRegime(t *testing.T) {
	lists := zipfLists(150_000, 2000, 15)
	counter := Counter{HolderIndex: NewHolderIndex(lists, 2000)}
	if counter.lists.Size(5) <= lists.Len()/64 || counter.lists.Size(100) > lists.Len()/64 {
		t.Fatal("the items are not of the regimes that they are named for")
	}
	for _, r := range regimes {
		want := 0
		for v := range uint32(lists.Len()) {
			want += sorted.Bit(sorted.Subset(r.items, lists.At(v)))
		}
		// A count that stops early is remembered, and must not be taken for the whole.
		for _, most := range []int{0, want / 2, want - 1} {
			if got := counter.HoldersUpTo(r.items, 0, most); got > want || (want > 0 && got <= most) {
				t.Errorf("%s: %d holders up to %d, of %d", r.name, got, most, want)
			}
		}
		if first, again := counter.Holders(r.items, 0), counter.Holders(r.items, 0); first != want || again != want {
			t.Errorf("%s: %d and then %d holders, want %d", r.name, first, again, want)
		}
	}
}

func TestMoreThanMostHoldersCostMoreBits(t *testing.T) {
	scale := NewModel(100_000)
	for _, size := range []int{1, 2, 3, 10, 500, 40_000} {
		for _, bits := range []float64{0.01, 3, 20, 900, 1e6} {
			if most := scale.MostHolders(size, bits); most < 100_000 && scale.HolderCost(size, most+1) <= bits {
				t.Errorf("%d holders of a connector of %d cost no more than %v bits", most+1, size, bits)
			}
		}
	}
}

func BenchmarkHolders(b *testing.B) {
	lists := zipfLists(1_000_000, 2000, 15)
	counter := Counter{HolderIndex: NewHolderIndex(lists, 2000)}
	for _, r := range regimes {
		b.Run(r.name, func(b *testing.B) {
			for b.Loop() {
				counter.count(r.items, lists.Len())
			}
		})
	}
}
