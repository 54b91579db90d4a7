package kv

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/cooma/cooma/internal/sorted"
)

// The index says which pages a query must read. Its terms are the vertices and,
// numbered after them, the items. A page has the vertices of its connectors, and
// the items common to the first indexDepth vertices of each: a superset of the
// items that they share, which costs a fraction of the exact set.
//
// All numbers in it are unsigned varints. Bucket 1 + term/1024 of a segment has,
// for each of its terms that is on some page, term%1024, a length, and that many
// bytes: each page's distance from the least that it could be. Empty buckets are
// left out. Bucket 0, the directory, has for each page the fields of a summary in
// order: the key as a length and its bytes, and the density as a float64's bits.
const (
	indexDepth  = 3
	bucketTerms = 1024
	// A segment also ends at this many postings, to bound the memory that builds it.
	segmentPostings = 1 << 20
)

func termBucket(term uint32) uint32 { return 1 + term/bucketTerms }

// markPages sets, in a segment's pages, those that a bucket lists for any of the ascending terms.
func markPages(pages []bool, bucket []byte, terms []uint32) error {
	in := fields{rest: bucket}
	for len(in.rest) > 0 {
		term := terms[0] - terms[0]%bucketTerms + uint32(in.number())
		gaps := fields{rest: in.bytes()}
		if !sorted.Has(terms, term) {
			continue
		}
		for page := 0; len(gaps.rest) > 0; page++ {
			if page += gaps.number(); page < 0 || page >= len(pages) || gaps.failed {
				return errMalformed
			}
			pages[page] = true
		}
	}
	if in.failed {
		return errMalformed
	}
	return nil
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
	onPage       []uint8  // by term
	terms        []uint32 // of the segment's pages, end to end
	pageEnds     []int
	termEnds     []uint32 // by term: where its pages end in postings
	postings     []uint16
	bucket, gaps []byte
}

func newIndexer(h *holdings, segmentPages int) *indexer {
	return &indexer{
		decoder:      keyDecoder{limit: uint32(h.NumVertices())},
		sharer:       sharer{holdings: h},
		segmentPages: segmentPages,
		onPage:       make([]uint8, h.NumVertices()+h.NumItems()),
		termEnds:     make([]uint32, h.NumVertices()+h.NumItems()),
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
	start := 0
	if len(x.pageEnds) > 0 {
		start = x.pageEnds[len(x.pageEnds)-1]
	}
	for _, term := range x.terms[start:] {
		x.onPage[term] = 0
		x.termEnds[term]++
	}
	if x.pageEnds = append(x.pageEnds, len(x.terms)); len(x.pageEnds) >= x.segmentPages || len(x.terms) >= segmentPostings {
		return x.endSegment()
	}
	return nil
}

func (x *indexer) endSegment() error {
	if len(x.pageEnds) == 0 {
		return nil
	}
	err := x.set(indexKey(x.segment, 0), x.directory)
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
			err = x.set(indexKey(x.segment, termBucket(uint32(first))), x.bucket)
		}
	}
	clear(x.termEnds)
	x.segment++
	x.directory, x.terms, x.pageEnds = x.directory[:0], x.terms[:0], x.pageEnds[:0]
	return err
}

// sortPostings is a counting sort. It finds counts in x.termEnds, and leaves ends.
func (x *indexer) sortPostings() {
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

func (x *indexer) addTerm(term int, pages []uint16) {
	gaps, least := x.gaps[:0], uint16(0)
	for _, page := range pages {
		gaps, least = binary.AppendUvarint(gaps, uint64(page-least)), page+1
	}
	x.bucket = binary.AppendUvarint(binary.AppendUvarint(sorted.Grow(x.bucket, len(gaps)+8), uint64(term)), uint64(len(gaps)))
	x.bucket, x.gaps = append(x.bucket, gaps...), gaps
}
