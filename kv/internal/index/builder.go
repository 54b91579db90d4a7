package index

import (
	"encoding/binary"

	"github.com/cooma/cooma/internal/sorted"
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
	mostEdges    int // at the page's smallest size so far
	directory    []byte
	onPage       []uint8  // by term
	terms        []uint32 // of the segment's pages, end to end
	pageEnds     []int
	termEnds     []uint32 // by term: where its pages end in postings
	postings     []uint16
	bucket, gaps []byte
}

// NewBuilder returns a builder whose segments have at most this many pages.
func NewBuilder(h *holdings.Table, segmentPages int) *Builder {
	return &Builder{
		decoder:      pages.Decoder{Limit: uint32(h.NumVertices())},
		sharer:       holdings.Sharer{Table: h},
		segmentPages: segmentPages,
		onPage:       make([]uint8, h.NumVertices()+h.NumItems()),
		termEnds:     make([]uint32, h.NumVertices()+h.NumItems()),
	}
}

// Add takes a record whose shared field is 0 if it begins a page.
func (x *Builder) Add(r *pages.Record) error {
	kept := x.decoder.Decode(r.Key, r.Shared)
	if kept < 0 {
		return pages.ErrMalformed
	}
	vertices := x.decoder.Vertices
	x.mark(vertices[kept:], 0)
	if kept < indexDepth {
		x.mark(x.sharer.Shared(vertices[:min(len(vertices), indexDepth)], r.Items), x.decoder.Limit)
	}
	if len(vertices) != x.page.Smallest {
		x.endSize()
		x.page.Largest, x.page.Smallest = max(x.page.Largest, len(vertices)), len(vertices)
	}
	x.mostEdges, x.page.MostItems = max(x.mostEdges, r.Edges), max(x.page.MostItems, r.Items)
	return nil
}

func (x *Builder) mark(values []uint32, offset uint32) {
	n, onPage := len(x.terms), x.onPage
	terms := sorted.Grow(x.terms, len(values))[:n+len(values)]
	for _, value := range values {
		term := offset + value
		terms[n] = term
		n += int(1 - onPage[term])
		onPage[term] = 1
	}
	x.terms = terms[:n]
}

func (x *Builder) endSize() {
	if x.page.Smallest > 0 {
		x.page.GreatestDensity = max(x.page.GreatestDensity, pages.Density(x.page.Smallest, x.mostEdges))
	}
	x.mostEdges = 0
}

// EndPage closes the page that is stored under this key.
func (x *Builder) EndPage(key []byte) error {
	x.endSize()
	x.page.Key = key
	x.directory, x.page = x.page.appendTo(x.directory), Summary{}
	start := 0
	if len(x.pageEnds) > 0 {
		start = x.pageEnds[len(x.pageEnds)-1]
	}
	for _, term := range x.terms[start:] {
		x.onPage[term] = 0
		x.termEnds[term]++
	}
	if x.pageEnds = append(x.pageEnds, len(x.terms)); len(x.pageEnds) >= x.segmentPages || len(x.terms) >= segmentPostings {
		return x.EndSegment()
	}
	return nil
}

// EndSegment passes the pages so far to Set, and moves to the next segment.
func (x *Builder) EndSegment() error {
	if len(x.pageEnds) == 0 {
		return nil
	}
	err := x.Set(x.Segment, 0, x.directory)
	x.sortPostings()
	start := uint32(0)
	for first := 0; first < len(x.termEnds) && err == nil; first += bucketTerms {
		x.bucket = x.bucket[:0]
		for term, end := range x.termEnds[first:min(first+bucketTerms, len(x.termEnds))] {
			if end > start {
				x.addTerm(term, x.postings[start:end])
				start = end
			}
		}
		if len(x.bucket) > 0 {
			err = x.Set(x.Segment, Bucket(uint32(first)), x.bucket)
		}
	}
	clear(x.termEnds)
	x.Segment++
	x.directory, x.terms, x.pageEnds = x.directory[:0], x.terms[:0], x.pageEnds[:0]
	return err
}

// sortPostings is a counting sort. It finds counts in x.termEnds, and leaves ends.
func (x *Builder) sortPostings() {
	total := uint32(0)
	for term, count := range x.termEnds {
		x.termEnds[term], total = total, total+count
	}
	x.postings = sorted.Grow(x.postings[:0], len(x.terms))[:len(x.terms)]
	start := 0
	for page, end := range x.pageEnds {
		for _, term := range x.terms[start:end] {
			x.postings[x.termEnds[term]] = uint16(page)
			x.termEnds[term]++
		}
		start = end
	}
}

func (x *Builder) addTerm(term int, places []uint16) {
	gaps, least := x.gaps[:0], uint16(0)
	for _, page := range places {
		gaps, least = binary.AppendUvarint(gaps, uint64(page-least)), page+1
	}
	x.bucket = binary.AppendUvarint(binary.AppendUvarint(sorted.Grow(x.bucket, len(gaps)+8), uint64(term)), uint64(len(gaps)))
	x.bucket, x.gaps = append(x.bucket, gaps...), gaps
}
