package cover

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/cooma/cooma/internal/parallel"
	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/bitrow"
)

// A vertex is a connector by itself when no neighbour holds all its items. That is sure when it is
// a base connector. Otherwise such a neighbour is one that all its base connectors hold.

// SingleItems returns the number of v's items if it is a wanted connector by itself, and else 0.
// The least size must be 1.
func (c *Cover) SingleItems(v uint32) int { return int(c.singleItems[v]) }

// wantedSingles counts the items of each vertex that would be wanted if it were a connector.
func wantedSingles(goal *work.Goal) []uint32 {
	if goal.MinSize > 1 {
		return nil
	}
	singleItems := make([]uint32, goal.Graph.NumVertices())
	for v := range uint32(len(singleItems)) {
		if items := goal.Graph.Items(v); goal.Enough(items) && goal.Fits([]uint32{v}) {
			singleItems[v] = uint32(len(items))
		}
	}
	return singleItems
}

// dropAbsorbed leaves in c.singleItems just the connectors.
func (c *Cover) dropAbsorbed(ctx context.Context, workers int) error {
	const stretch = 4096
	unchecked := make(bitrow.Set, bitrow.WordsFor(len(c.singleItems)))
	for v, items := range c.singleItems {
		unchecked[v>>6] |= uint64(sorted.Bit(items > 0)&^sorted.Bit(c.singleBases.Has(v))) << (v & 63)
	}
	return parallel.Each(ctx, workers, (len(c.singleItems)+stretch-1)/stretch, func() func(int) {
		var ends []uint32
		return func(job int) {
			ends = c.touching(ends, unchecked, uint32(job*stretch), uint32(min((job+1)*stretch, len(c.singleItems))))
			for batch := range slices.Chunk(c.dense.keepNested(ends), 2*prefetch.Batch) {
				c.sparse.Prefetch(batch)
				for i, v := range batch {
					if unchecked.Has(int(v)) && c.absorbs(batch[i^1], v) {
						atomic.StoreUint32(&c.singleItems[v], 0)
					}
				}
			}
		}
	})
}

// touching returns, in scratch, both ends of each edge that has its greater end in [from, to) and either end in a set.
func (c *Cover) touching(scratch []uint32, set bitrow.Set, from, to uint32) []uint32 {
	lesser := &c.whole.Lesser
	ends, n := sorted.Resized(scratch, 2*(lesser.Start(to)-lesser.Start(from))), 0
	for v := from; v < to; v++ {
		inSet := sorted.Bit(set.Has(int(v)))
		for _, u := range lesser.At(v) {
			ends[n], ends[n+1] = u, v
			n += 2 * (inSet | sorted.Bit(set.Has(int(u))))
		}
	}
	return ends[:n]
}

// keepNested drops most of the edges of which neither end's row holds the other's, by a look at one word.
func (d *Dense) keepNested(ends []uint32) []uint32 {
	if d.Height == 0 || len(ends) == 0 {
		return ends
	}
	rows, height, n := d.Rows[d.Height-1:], d.Height, 0
	for i := 0; i < len(ends); i += 2 {
		if i%prefetch.Batch == 0 {
			prefetch.Rows(rows, height, prefetch.Next(ends, min(i+prefetch.Batch, len(ends))))
		}
		u, v := ends[i], ends[i+1]
		a, b := rows[int(u)*height], rows[int(v)*height]
		ends[n], ends[n+1] = u, v
		n += 2 * (sorted.Bit(a&^b == 0) | sorted.Bit(b&^a == 0))
	}
	return ends[:n]
}

func (c *Cover) absorbs(u, v uint32) bool {
	own := c.dense.Row(v)
	return bitrow.BothIn(own, own, c.dense.Row(u)) && sorted.Subset(c.sparse.At(v), c.sparse.At(u))
}
