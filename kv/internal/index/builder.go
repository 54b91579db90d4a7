package index

import (
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/pages"
)

// Builder builds the segments of the index from the records of successive pages.
type Builder struct {
	Segment uint64
	Set     func(segment uint64, bucket uint32, value []byte) error

	decoder      pages.Decoder
	sharer       holdings.Sharer
	segmentPages int
	page         Summary
	mostEdges    int  // at the page's smallest size so far
	bitmaps      bool // keys of that size are bitmaps
	anyVertex    uint32
	regions      []uint32 // of the last list, if it was indexed by those
	directory    []byte
	postings     postings
	heads        []head // whose items are yet to be found
}

// head is the first vertices of a connector, and the number of its items.
type head struct {
	vertices    [indexDepth]uint32
	size, items int
}

const headBatch = 64

// NewBuilder returns a builder whose segments have at most this many pages.
func NewBuilder(h *holdings.Table, segmentPages int) *Builder {
	anyVertex := anyVertex(h.NumVertices(), h.NumItems())
	return &Builder{
		anyVertex:    anyVertex,
		decoder:      pages.Decoder{Limit: uint32(h.NumVertices())},
		sharer:       holdings.Sharer{Table: h},
		segmentPages: segmentPages,
		postings:     newPostings(int(anyVertex) + 2 + h.NumVertices()/regionVertices),
	}
}

// Add takes a record whose shared field is 0 if it begins a page.
func (x *Builder) Add(r *pages.Record) error {
	if size, _ := pages.KeySize(r.Key); size != x.page.Smallest {
		x.endSize()
		x.page.Largest, x.page.Smallest, x.bitmaps = max(x.page.Largest, size), size, pages.IsBitmap(r.Key)
	}
	if x.bitmaps {
		var scratch [indexDepth]uint32
		first := x.decoder.Head(scratch[:], r.Key)
		if first == nil {
			return pages.ErrMalformed
		}
		x.postings.add([]uint32{x.anyVertex}, 0)
		x.addHead(first, r.Items)
	} else {
		kept := x.decoder.Decode(r.Key, r.Shared)
		if kept < 0 {
			return pages.ErrMalformed
		}
		if x.addVertices(r.Key, kept); kept < indexDepth {
			x.addHead(x.decoder.Vertices, r.Items)
		}
	}
	x.mostEdges, x.page.MostItems = max(x.mostEdges, r.Edges), max(x.page.MostItems, r.Items)
	return nil
}

// addVertices indexes the list that was just decoded, of which so many are as in the one before.
func (x *Builder) addVertices(key []byte, kept int) {
	vertices := x.decoder.Vertices
	if 2*len(key) < len(vertices) {
		x.regions = appendRegions(x.regions[:0], vertices, x.anyVertex+1)
		x.postings.add(x.regions, 0)
		return
	}
	if len(x.regions) > 0 {
		x.regions, kept = x.regions[:0], 0
	}
	x.postings.add(vertices[kept:], 0)
}

func (x *Builder) addHead(vertices []uint32, items int) {
	h := head{items: items}
	h.size = copy(h.vertices[:], vertices)
	if x.heads = append(x.heads, h); len(x.heads) == headBatch {
		x.addItems()
	}
}

// addItems indexes the items of the heads.
func (x *Builder) addItems() {
	var scratch [headBatch * indexDepth]uint32
	vertices := scratch[:0]
	for i := range x.heads {
		vertices = append(vertices, x.heads[i].vertices[:x.heads[i].size]...)
	}
	x.sharer.Prefetch(vertices)
	for i := range x.heads {
		h := &x.heads[i]
		x.postings.add(x.sharer.SharedAtLeast(h.vertices[:h.size], h.items), x.decoder.Limit)
	}
	x.heads = x.heads[:0]
}

func (x *Builder) endSize() {
	if x.page.Smallest > 0 {
		x.page.GreatestDensity = max(x.page.GreatestDensity, pages.Density(x.page.Smallest, x.mostEdges))
	}
	x.mostEdges = 0
}

// EndPage closes the page that is stored under this key.
func (x *Builder) EndPage(key []byte) error {
	x.addItems()
	x.endSize()
	x.page.Key = key
	x.directory, x.page = x.page.appendTo(x.directory), Summary{}
	if x.postings.endPage(); len(x.postings.pageEnds) >= x.segmentPages || len(x.postings.terms) >= segmentPostings {
		return x.EndSegment()
	}
	return nil
}

// EndSegment passes the pages so far to Set, and moves to the next segment.
func (x *Builder) EndSegment() error {
	if len(x.directory) == 0 {
		return nil
	}
	err := x.Set(x.Segment, 0, x.directory)
	if err == nil {
		err = x.postings.drain(func(bucket uint32, value []byte) error { return x.Set(x.Segment, bucket, value) })
	}
	x.Segment++
	x.directory = x.directory[:0]
	return err
}
