package overlay

import (
	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
	"github.com/cooma/cooma/overlay/internal/cover"
)

// A root or a task that holds a large share of the graph is a roaring bitmap, and is overlaid on the
// dense base connectors by intersection. That costs a word for 64 vertices, and no columns of its own.

// bitmapShare is the graph's size over such a connector's, at most. Below it roaring keeps lists,
// as it does for any set of under 4,096 vertices, and those are slower to intersect than rows are to transpose.
const bitmapShare = 16

// intersected is what such a level needs if it has its own region.
type intersected struct {
	ranks  sorted.Ranks // of the graph's vertices in the region
	ranked bool
}

// findByIntersection is findDense for a bitmap.
func (l *wideLevel) findByIntersection(d *cover.Dense, first int) {
	for column := first; column < len(d.IDs); column++ {
		if size := int(l.bitmap.AndCardinality(d.Bitmaps[column])); size >= l.leastSize && size < len(l.vertices) {
			l.list = append(l.list, candidate{d.IDs[column], true, column, size})
		}
	}
}

// intersect returns, in scratch, the vertices of the overlay on a dense candidate.
func (l *wideLevel) intersect(scratch []uint32, d *cover.Dense, c candidate) []uint32 {
	return bitrow.List(scratch, roaring.And(l.bitmap, d.Bitmaps[c.at]))
}

// rank returns, in scratch, where some of the level's vertices stand in its own region.
func (l *wideLevel) rank(scratch, vertices []uint32, graphVertices int) []uint32 {
	if !l.ranked {
		l.ranks, l.ranked = sorted.NewRanks(graphVertices), true
		l.ranks.Enter(l.vertices)
	}
	places := sorted.Resized(scratch, len(vertices))
	for i, v := range vertices {
		places[i], _ = l.ranks.Of(v)
	}
	return places
}
