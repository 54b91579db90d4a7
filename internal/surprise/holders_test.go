package surprise

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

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

// byRoaring counts with nothing but roaring bitmaps. The rarest item is the last.
func byRoaring(sets []*roaring.Bitmap, items []uint32) int {
	set := sets[items[len(items)-1]]
	for i := len(items) - 2; i > 0; i-- {
		set = roaring.And(set, sets[items[i]])
	}
	return int(set.AndCardinality(sets[items[0]]))
}

func roaringSets(lists *flat.Lists, items int) []*roaring.Bitmap {
	sets := make([]*roaring.Bitmap, items)
	for item := range sets {
		sets[item] = roaring.New()
	}
	for v := range uint32(lists.Len()) {
		for _, item := range lists.At(v) {
			sets[item].Add(v)
		}
	}
	return sets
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
	if counter.common[1] == nil || counter.common[30] != nil {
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
	counter, sets := Counter{HolderIndex: NewHolderIndex(lists, 2000)}, roaringSets(lists, 2000)
	plain := Counter{HolderIndex: NewHolderIndex(lists, 2000)}
	plain.common = nil
	for _, r := range regimes {
		for _, way := range []struct {
			name  string
			count func() uint32
		}{
			{"as counted", func() uint32 { return counter.count(r.items, lists.Len()).holders }},
			{"only roaring", func() uint32 { return uint32(byRoaring(sets, r.items)) }},
			{"no roaring", func() uint32 { return plain.count(r.items, lists.Len()).holders }},
		} {
			b.Run(r.name+"/"+way.name, func(b *testing.B) {
				for b.Loop() {
					way.count()
				}
			})
		}
	}
}
