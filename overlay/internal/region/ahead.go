package region

import "github.com/cooma/cooma/internal/sorted"

// In a huge graph each vertex that the search meets costs several cache misses, one after the
// other. Reading many vertices ahead, in loops with no other work, lets the misses overlap.

const (
	// AtOnce is how many vertices are read ahead.
	AtOnce = 64
	// CachedVertices is about the most for which reading ahead does not pay.
	CachedVertices = 1 << 16
)

// Touch reads both ends of each of these lists.
func Touch(l *sorted.Lists, lists []uint32) (sum uint32) {
	last := len(l.Values) - 1
	if last < 0 {
		return 0
	}
	for _, i := range lists {
		sum += l.Values[min(l.Start(i), last)] + l.Values[max(l.Start(i+1)-1, 0)]
	}
	return sum
}
