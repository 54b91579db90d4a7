package encode

import (
	"math"

	"github.com/cooma/cooma/kv"
)

// Bin counts the connectors whose size is from Least to Most.
type Bin struct {
	Least, Most int
	Connectors  int64
}

const (
	maxBins   = 20
	exactBins = 8
)

// Histogram gathers ascending sizes into at most 20 adjoining bins, some perhaps
// empty. The smallest sizes get a bin each; later bins widen geometrically.
func Histogram(sizes []kv.SizeCount) []Bin {
	if len(sizes) == 0 {
		return nil
	}
	bins := emptyBins(sizes[0].Size, sizes[len(sizes)-1].Size)
	at := 0
	for _, count := range sizes {
		for count.Size > bins[at].Most {
			at++
		}
		bins[at].Connectors += count.Connectors
	}
	return bins
}

func emptyBins(smallest, largest int) []Bin {
	var bins []Bin
	for least := smallest; least <= largest; {
		most := least
		if left := maxBins - len(bins); left == 1 {
			most = largest
		} else if len(bins) >= exactBins && largest-least >= left {
			growth := math.Pow(float64(largest)/float64(least-1), 1/float64(left))
			most = min(max(least, roundOff(float64(least-1)*growth)), largest)
		}
		bins = append(bins, Bin{Least: least, Most: most})
		least = most + 1
	}
	return bins
}

// roundOff keeps two significant digits, which makes bounds easy to read.
func roundOff(x float64) int {
	unit := 1
	for ; x >= 100; x /= 10 {
		unit *= 10
	}
	return int(math.Round(x)) * unit
}
