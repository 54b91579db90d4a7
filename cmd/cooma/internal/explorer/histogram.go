package explorer

import (
	"math"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// tallestLinearBar is the count past which a linear scale would hide the small bins.
const tallestLinearBar = 200

type histogram struct {
	Bars        []bar
	Logarithmic bool
}

type bar struct {
	encode.Bin
	Percent  float64
	URL      string // the current filter, narrowed to these sizes
	Excluded bool   // by the current filter
}

func newHistogram(sizes []kv.SizeCount, filter kv.Filter) histogram {
	bins := encode.Histogram(sizes)
	var tallest int64
	for _, bin := range bins {
		tallest = max(tallest, bin.Connectors)
	}
	h := histogram{Logarithmic: tallest > tallestLinearBar}
	for _, bin := range bins {
		narrowed := filter
		narrowed.MinSize, narrowed.MaxSize = bin.Least, bin.Most
		h.Bars = append(h.Bars, bar{
			Bin:      bin,
			Percent:  100 * h.length(bin.Connectors) / h.length(tallest),
			URL:      listURL(narrowed),
			Excluded: bin.Most < filter.MinSize || (filter.MaxSize > 0 && bin.Least > filter.MaxSize),
		})
	}
	return h
}

func (h histogram) length(count int64) float64 {
	if h.Logarithmic {
		return math.Log1p(float64(count))
	}
	return float64(count)
}
