package encode

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/kv"
)

func TestHistogramCountsEveryConnectorOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		largest := rapid.SampledFrom([]int{20, 25, 300, 5_000_000}).Draw(t, "largest")
		var sizes []kv.SizeCount
		for _, size := range slices.Sorted(slices.Values(rapid.SliceOfNDistinct(rapid.IntRange(1, largest), 1, 15, rapid.ID).Draw(t, "sizes"))) {
			sizes = append(sizes, kv.SizeCount{Size: size, Connectors: int64(size)})
		}
		bins, next := Histogram(sizes), sizes[0].Size
		for _, bin := range bins {
			var want int64
			for _, count := range sizes {
				if bin.Least <= count.Size && count.Size <= bin.Most {
					want += count.Connectors
				}
			}
			if bin.Least != next || bin.Most < bin.Least || bin.Connectors != want || (largest <= maxBins && bin.Most != bin.Least) {
				t.Fatalf("bad bin %v in %v", bin, bins)
			}
			next = bin.Most + 1
		}
		if len(bins) > maxBins || next != sizes[len(sizes)-1].Size+1 {
			t.Fatalf("bins %v", bins)
		}
	})
}
