package cover

import (
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
	"github.com/cooma/cooma/overlay/internal/region"
)

// Whole is the graph as the reductions leave it.
func (c *Cover) Whole() *region.Region { return &c.whole }

// Blocks counts the blocks.
func (c *Cover) Blocks() int { return c.blocks }

// Bases counts the base connectors that have a number.
func (c *Cover) Bases() int { return len(c.block) }

// Vertices counts those of the graph.
func (c *Cover) Vertices() int { return c.whole.Lesser.Len() }

// Base returns the vertices of a base connector. Those of a dense one are written to scratch, and come with its bitmap.
func (c *Cover) Base(scratch *[]uint32, id uint32) ([]uint32, *roaring.Bitmap) {
	if members := c.members.At(id); len(members) > 0 {
		return members, nil
	}
	bitmap := c.dense.Bitmaps[c.dense.FirstFrom(id)]
	*scratch = bitrow.List(*scratch, bitmap)
	return *scratch, bitmap
}

// Members holds the vertices of each sparse base connector, and an empty list for each dense one.
func (c *Cover) Members() *flat.Lists { return &c.members }

// Size counts the vertices of a base connector.
func (c *Cover) Size(id uint32) int {
	if size := c.members.Size(id); size > 0 {
		return size
	}
	return c.SizesBefore(id+1) - c.SizesBefore(id)
}

// SizesBefore adds up the sizes of the base connectors before a number, which may be Bases itself.
func (c *Cover) SizesBefore(id uint32) int {
	return c.members.Start(id) + c.dense.before[c.dense.FirstFrom(id)]
}

// Edges counts those inside a base connector.
func (c *Cover) Edges(id uint32) int { return int(c.edges[id]) }

// Block returns that of a base connector, from 1.
func (c *Cover) Block(id uint32) uint32 { return c.block[id] }

// Weight counts the items that have exactly this base connector.
func (c *Cover) Weight(id uint32) uint32 { return c.weight[id] }

// SingleBases is the vertices that are a base connector of block 1, and have no number.
func (c *Cover) SingleBases() bitrow.Set { return c.singleBases }

// Dense says which of the largest base connectors hold each vertex.
func (c *Cover) Dense() *Dense { return &c.dense }

// Sparse lists the other base connectors that hold each vertex.
func (c *Cover) Sparse() *flat.Lists { return &c.sparse }

// WidestSparse is the size of the largest of those.
func (c *Cover) WidestSparse() int { return c.widestSparse }

// FirstAfter returns the number of the first base connector in a block after this one.
func (c *Cover) FirstAfter(block uint32) uint32 {
	return c.ends[min(int(block), c.blocks)]
}

// Common returns, in scratch, the base connectors that hold all of two or more vertices. The
// caller knows that there are at least floor of them, which often ends the search early.
func (c *Cover) Common(scratch, vertices []uint32, floor int) []uint32 {
	if len(vertices) > c.widestSparse {
		return c.dense.common(scratch, vertices, floor)
	}
	ids := c.dense.common(scratch, vertices, 0)
	dense := len(ids)
	first, second, rest := vertices[0], vertices[1], vertices[2:]
	if min(c.sparse.Size(first), c.sparse.Size(second)) >= c.hubBases {
		second, rest = sorted.Shortest(vertices, c.sparse.At), vertices[1:]
	}
	ids = sorted.Intersect(ids, c.sparse.At(first), c.sparse.At(second))
	for _, v := range rest {
		if len(ids) <= max(floor, dense) {
			break
		}
		ids = sorted.Intersect(ids[:dense], ids[dense:], c.sparse.At(v))
	}
	if dense > 0 && len(ids) > dense {
		slices.Sort(ids)
	}
	return ids
}

// CountItems returns the number of items that these base connectors stand for.
func (c *Cover) CountItems(ids []uint32) (items int) {
	for _, id := range ids {
		items += int(c.weight[id])
	}
	return items
}

// EachLater tells visit, for each vertex, how many base connectors after a block hold it.
func (c *Cover) EachLater(vertices []uint32, block uint32, visit func(int)) {
	first := c.FirstAfter(block)
	column := c.dense.FirstFrom(first)
	for _, v := range vertices {
		visit(c.dense.Row(v).CountFrom(column) + len(sorted.Tail(c.sparse.At(v), first)))
	}
}

// TwoHaveLater reports whether two of the vertices are in sparse base connectors numbered from first on.
func (c *Cover) TwoHaveLater(vertices []uint32, first uint32) bool {
	n := 0
	for _, v := range vertices {
		if list := c.sparse.At(v); len(list) > 0 && list[len(list)-1] >= first {
			if n++; n == 2 {
				return true
			}
		}
	}
	return false
}

// AreTwins reports whether the same base connectors hold two vertices.
func (c *Cover) AreTwins(u, v uint32) bool {
	return slices.Equal(c.dense.Row(u), c.dense.Row(v)) &&
		(c.widestSparse == 0 || slices.Equal(c.sparse.At(u), c.sparse.At(v)))
}
