package explorer

import (
	"context"
	"math"
	"strconv"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// tallestLinearBar is the count past which a linear scale would hide the small bins.
const tallestLinearBar = 200

type histogram struct {
	Bars        []bar
	Logarithmic bool
	Follows     bool // it counts the matches of the filter, whatever their size
	Ignores     bool // it counts the whole store, though there is a filter
}

type bar struct {
	encode.Bin
	Percent  float64
	URL      string // the current filter, narrowed to these sizes
	Excluded bool   // by the current filter's sizes
}

func (v visit) histogram(s selection, filter kv.Filter) (h histogram) {
	bins := encode.Histogram(v.Info.Sizes)
	if len(s.with("min-size").with("max-size").with("sort")) > 0 {
		if matches, ok := v.countBins(bins, filter); ok {
			bins, h.Follows = matches, true
		} else {
			h.Ignores = true
		}
	}
	var tallest int64
	for _, bin := range bins {
		tallest = max(tallest, bin.Connectors)
	}
	h.Logarithmic = tallest > tallestLinearBar
	for _, bin := range bins {
		narrowed := s.with("min-size", strconv.Itoa(bin.Least)).with("max-size", strconv.Itoa(bin.Most))
		h.Bars = append(h.Bars, bar{
			Bin:      bin,
			Percent:  100 * h.length(bin.Connectors) / h.length(tallest),
			URL:      narrowed.url() + resultsAnchor,
			Excluded: bin.Most < filter.MinSize || (filter.MaxSize > 0 && bin.Least > filter.MaxSize),
		})
	}
	return h
}

// countBins counts the matches in each bin, and leaves out the empty bins at both ends. It fails if that takes
// too long, or if the filter drops overlaps: a narrower list would then keep other rows than the whole one does.
func (v visit) countBins(all []encode.Bin, filter kv.Filter) (bins []encode.Bin, ok bool) {
	if filter.MaxOverlap != nil && *filter.MaxOverlap < 1 {
		return nil, false
	}
	ctx, cancel := context.WithTimeout(v.r.Context(), v.timeout/3)
	defer cancel()
	end := 0
	for _, bin := range all {
		filter.MinSize, filter.MaxSize = bin.Least, bin.Most
		count, err := v.queries.Count(ctx, filter)
		if err != nil {
			return nil, false
		}
		if bin.Connectors = count; count > 0 {
			end = len(bins) + 1
		}
		if end > 0 {
			bins = append(bins, bin)
		}
	}
	return bins[:end], true
}

func (h histogram) length(count int64) float64 {
	if h.Logarithmic {
		return math.Log1p(float64(count))
	}
	return float64(count)
}
