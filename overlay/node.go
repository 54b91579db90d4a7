package overlay

import (
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/overlay/internal/region"
)

// node is a connector that has yet to be overlaid on the blocks after its label.
type node struct {
	vertices     []uint32
	in           *region.Region
	places       []uint32 // of the vertices, in the region
	label        uint32
	edges, items int
	bitmap       *roaring.Bitmap // of the vertices, for a large root and for a task
	twins        *region.Twins   // if not nil, the vertices stand for their classes
	thinned      bool            // the bound on items dropped many edges from the overlay that made it
}

// inWhole returns a node of the whole graph.
func (m *miner) inWhole(vertices []uint32, label uint32) node {
	return node{vertices: vertices, in: m.Whole(), places: vertices, label: label}
}

// detach returns a copy of x that outlasts its region.
func (m *miner) detach(x node) node {
	x.vertices = slices.Clone(x.vertices)
	x.in, x.places, x.bitmap = m.Whole(), x.vertices, nil
	return x
}
