package checker

import (
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// core is scratch space for finding the k-core of the holders of some items, near one record.
type core struct {
	around  []uint32 // the holders that the boundary leads to
	degrees []uint32 // by vertex: for those, one more than their neighbours among the holders
	removed []uint32

	// Many connectors of the same items may lie among the same holders, so what took many steps to remove is kept.
	expensive int
	outside   map[string]*roaring.Bitmap // by the items
	vertices  int                        // in all those
	key       []byte
}

// boundaryReachesCore reports whether a vertex of the boundary is in the core of the holders.
// The members are known to be.
func (c *checker) boundaryReachesCore() bool {
	r, k := &c.core, uint32(c.goal.MinDegree)
	if r.degrees == nil {
		r.degrees = make([]uint32, c.NumVertices())
	}
	r.key = flat.AppendList(r.key[:0], c.items)
	outside := r.outside[string(r.key)]
	r.around, r.removed = r.around[:0], r.removed[:0]
	steps := c.gather(outside, k)
	for next := 0; next < len(r.removed); next++ {
		for _, u := range c.holdersBeside(r.removed[next], outside) {
			if r.degrees[u] > k {
				if r.degrees[u]--; r.degrees[u] == k {
					r.removed = append(r.removed, u)
				}
			}
		}
	}
	stays := slices.ContainsFunc(c.boundary, func(v uint32) bool { return r.degrees[v] > k })
	for _, v := range r.around {
		r.degrees[v] = 0
	}
	if steps >= r.expensive {
		r.keepRemoved()
	}
	return stays
}

// gather lists the holders that the boundary reaches, but not through one with too few of them beside it,
// and counts its steps.
func (c *checker) gather(outside *roaring.Bitmap, k uint32) (steps int) {
	r := &c.core
	reach := func(vertices []uint32) {
		for _, v := range vertices {
			if r.degrees[v] == 0 && !sorted.Has(c.vertices, v) && (outside == nil || !outside.Contains(v)) {
				r.around, r.degrees[v] = append(r.around, v), 1
			}
		}
	}
	reach(c.boundary)
	for next := 0; next < len(r.around); next++ {
		v := r.around[next]
		holders := c.holdersBeside(v, outside)
		if r.degrees[v] += uint32(len(holders)); r.degrees[v] > k {
			reach(holders)
		} else {
			r.removed = append(r.removed, v)
		}
		steps += len(c.prefilter.Adjacency.At(v))
	}
	return steps
}

// holdersBeside returns, until the next call, the neighbours of a holder that hold the
// items and are not known to be outside the core.
func (c *checker) holdersBeside(v uint32, outside *roaring.Bitmap) []uint32 {
	c.likely = c.keepHolders(c.prefilter.appendLikely(c.likely[:0], v, c.items, c.squeezed))
	if outside != nil {
		c.likely = slices.DeleteFunc(c.likely, outside.Contains)
	}
	return c.likely
}

func (r *core) keepRemoved() {
	const bitmapCost = 64 // in vertices
	r.vertices += bitmapCost + len(r.key) + len(r.removed)
	if r.outside == nil || r.vertices > max(1<<22, 2*len(r.degrees)) {
		r.outside, r.vertices = map[string]*roaring.Bitmap{}, len(r.removed)
	}
	if r.outside[string(r.key)] == nil {
		r.outside[string(r.key)] = roaring.New()
	}
	slices.Sort(r.removed)
	r.outside[string(r.key)].AddMany(r.removed)
}
