package overlay

import "github.com/cooma/cooma/internal/sorted"

// In a huge graph each vertex that the search meets costs several cache misses, one after the
// other. Reading many vertices ahead, in loops with no other work, lets the misses overlap.

const (
	atOnce = 64
	// cachedVertices is about the most for which reading ahead does not pay.
	cachedVertices = 1 << 16
)

// touch reads both ends of each of these lists.
func touch(l *sorted.Lists, lists []uint32) (sum uint32) {
	last := len(l.Values) - 1
	if last < 0 {
		return 0
	}
	for _, i := range lists {
		sum += l.Values[min(l.Start(i), last)] + l.Values[max(l.Start(i+1)-1, 0)]
	}
	return sum
}

// readAhead touches all that is kept of some places of a region.
func (w *worker) readAhead(r *region, places []uint32) {
	if w.whole.lesser.Len() <= cachedVertices {
		return
	}
	var room [atOnce]uint32
	places = places[:min(len(places), atOnce)]
	vertices := r.appendNames(room[:0], places)
	if rows, height := w.dense.rows, w.dense.height; height > 0 {
		for _, v := range vertices {
			w.touched += uint32(rows[int(v)*height])
		}
	}
	w.touched += touch(&w.sparse, vertices) + touch(&r.lesser, places)
}
