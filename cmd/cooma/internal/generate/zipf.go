package generate

import (
	"math"
	"sort"
)

// zipf holds the running sums of the frequencies (rank + shift)^-exponent.
type zipf []float64

func newZipf(ranks int, shift, exponent float64) zipf {
	sums, total := make(zipf, ranks), 0.0
	for rank := range sums {
		total += math.Pow(float64(rank)+shift, -exponent)
		sums[rank] = total
	}
	return sums
}

func (z zipf) draw(rng stream) int {
	point := rng.float() * z[len(z)-1]
	return sort.Search(len(z), func(rank int) bool { return z[rank] > point })
}
