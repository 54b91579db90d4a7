package kv

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/internal/sorted"
)

// The index says which pages a query must read. Its terms are the vertices and,
// numbered after them, the items. A page has the vertices of its connectors, and
// the items common to the first indexDepth vertices of each: a superset of the
// items that they share, which costs a fraction of the exact set.
//
// Bucket 1 + term/1024 of a segment is a portable roaring bitmap of
// term%1024*1024 + page. Empty buckets are left out. Bucket 0, the directory, has
// for each page the fields of a summary in order: the key as a length and its
// bytes, the density as the bits of a float64, and all as unsigned varints.
const (
	indexDepth  = 3
	bucketShift = 10
	pageShift   = 10
	// A segment also ends at this many postings, to bound the memory that builds it.
	segmentPostings = 1 << 20
)

func termBucket(term uint32) uint32 { return 1 + term>>bucketShift }
func posting(term, page uint32) uint32 {
	return term&(1<<bucketShift-1)<<pageShift | page
}

// summary bounds the connectors of one page.
type summary struct {
	key               []byte
	largest, smallest int
	mostItems         int
	greatestDensity   float64
}

func (s *summary) appendTo(directory []byte) []byte {
	directory = append(binary.AppendUvarint(directory, uint64(len(s.key))), s.key...)
	for _, n := range []int{s.largest, s.smallest, s.mostItems} {
		directory = binary.AppendUvarint(directory, uint64(n))
	}
	return binary.AppendUvarint(directory, math.Float64bits(s.greatestDensity))
}

func readDirectory(directory []byte) ([]summary, error) {
	var pages []summary
	in := fields{rest: bytes.Clone(directory)}
	for len(in.rest) > 0 {
		pages = append(pages, summary{in.bytes(), in.number(), in.number(), in.number(), math.Float64frombits(uint64(in.number()))})
	}
	if in.failed {
		return nil, errMalformed
	}
	return pages, nil
}

// indexer builds the segments of the index from the records of successive pages.
type indexer struct {
	segment uint64
	set     func(key, value []byte) error

	decoder      keyDecoder
	sharer       sharer
	segmentPages int
	page         summary
	mostEdges    int // at the page's smallest size so far
	directory    []byte
	terms        sorted.Lists // of each page
	onPage       []uint8      // by term
}

func newIndexer(h *holdings, segmentPages int) *indexer {
	return &indexer{
		decoder:      keyDecoder{limit: uint32(h.NumVertices())},
		sharer:       sharer{holdings: h},
		segmentPages: segmentPages,
		onPage:       make([]uint8, h.NumVertices()+h.NumItems()),
	}
}

// add takes a record whose shared field is 0 if it begins a page.
func (x *indexer) add(r *record) error {
	kept := x.decoder.decode(r.key, r.shared)
	if kept < 0 {
		return errMalformed
	}
	vertices := x.decoder.vertices
	x.mark(vertices[kept:], 0)
	if kept < indexDepth {
		x.mark(x.sharer.shared(vertices[:min(len(vertices), indexDepth)], r.items), x.decoder.limit)
	}
	if len(vertices) != x.page.smallest {
		x.endSize()
		x.page.largest, x.page.smallest = max(x.page.largest, len(vertices)), len(vertices)
	}
	x.mostEdges, x.page.mostItems = max(x.mostEdges, r.edges), max(x.page.mostItems, r.items)
	return nil
}

func (x *indexer) mark(values []uint32, offset uint32) {
	for _, value := range values {
		if term := offset + value; x.onPage[term] == 0 {
			x.onPage[term] = 1
			x.terms.Values = append(x.terms.Values, term)
		}
	}
}

func (x *indexer) endSize() {
	if x.page.smallest > 0 {
		x.page.greatestDensity = max(x.page.greatestDensity, density(x.page.smallest, x.mostEdges))
	}
	x.mostEdges = 0
}

func (x *indexer) endPage(key []byte) error {
	x.endSize()
	x.page.key = key
	x.directory, x.page = x.page.appendTo(x.directory), summary{}
	x.terms.End()
	for _, term := range x.terms.At(uint32(x.terms.Len() - 1)) {
		x.onPage[term] = 0
	}
	if x.terms.Len() >= x.segmentPages || len(x.terms.Values) >= segmentPostings {
		return x.endSegment()
	}
	return nil
}

func (x *indexer) endSegment() error {
	if x.terms.Len() == 0 {
		return nil
	}
	if err := x.set(indexKey(x.segment, 0), x.directory); err != nil {
		return err
	}
	pages := x.terms.Invert(len(x.onPage))
	var postings []uint32
	for first := 0; first < pages.Len(); first += 1 << bucketShift {
		postings = postings[:0]
		for term := uint32(first); int(term) < min(first+1<<bucketShift, pages.Len()); term++ {
			for _, page := range pages.At(term) {
				postings = append(postings, posting(term, page))
			}
		}
		if len(postings) == 0 {
			continue
		}
		bitmap := roaring.BitmapOf(postings...)
		bitmap.RunOptimize()
		value, _ := bitmap.ToBytes() // writes to memory
		if err := x.set(indexKey(x.segment, termBucket(uint32(first))), value); err != nil {
			return err
		}
	}
	x.segment++
	x.directory, x.terms = x.directory[:0], sorted.Lists{Values: x.terms.Values[:0]}
	return nil
}
