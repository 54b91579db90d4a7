package index

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// postings gathers the terms of a segment's pages, and turns them into its buckets.
// For a term that is on no page it spends one bit, and no time.
type postings struct {
	onPage     []uint64 // a bit for each term
	terms      []uint32 // of the pages, end to end
	pageEnds   []int
	bucketEnds []uint32 // counts until the terms are sorted
	byBucket   []posting
	termEnds   [bucketTerms]uint32 // likewise, within one bucket
	byTerm     []uint16
	bucket     []byte
}

// posting says that a term, counted within its bucket, is on a page.
type posting struct{ term, page uint16 }

func newPostings(terms int) postings {
	return postings{onPage: make([]uint64, terms/64+1), bucketEnds: make([]uint32, terms/bucketTerms+1)}
}

// add puts each value, plus offset, on the current page.
func (p *postings) add(values []uint32, offset uint32) {
	n, onPage := len(p.terms), p.onPage
	terms := sorted.Grow(p.terms, len(values))[:n+len(values)]
	for _, value := range values {
		term := offset + value
		word := onPage[term/64] // whether a term is new is too random to branch on
		onPage[term/64], terms[n] = word|1<<(term%64), term
		n += int(^word >> (term % 64) & 1)
	}
	p.terms = terms[:n]
}

func (p *postings) endPage() {
	start := 0
	if len(p.pageEnds) > 0 {
		start = p.pageEnds[len(p.pageEnds)-1]
	}
	for _, term := range p.terms[start:] {
		p.onPage[term/64] = 0
		p.bucketEnds[term/bucketTerms]++
	}
	p.pageEnds = append(p.pageEnds, len(p.terms))
}

// drain passes the buckets that are not empty to set, in order, and forgets the pages.
func (p *postings) drain(set func(bucket uint32, value []byte) error) (err error) {
	p.sortByBucket()
	start := uint32(0)
	for i, end := range p.bucketEnds {
		if end > start && err == nil {
			err = set(Bucket(uint32(i*bucketTerms)), p.encode(p.byBucket[start:end]))
		}
		start = end
	}
	clear(p.bucketEnds)
	p.terms, p.pageEnds = p.terms[:0], p.pageEnds[:0]
	return err
}

// sortByBucket is a counting sort, which keeps the pages in order.
func (p *postings) sortByBucket() {
	ends, total := p.bucketEnds, uint32(0)
	for i, count := range ends {
		ends[i], total = total, total+count
	}
	p.byBucket = sorted.Grow(p.byBucket[:0], len(p.terms))[:len(p.terms)]
	start, out := 0, p.byBucket
	for page, end := range p.pageEnds {
		for _, term := range p.terms[start:end] {
			at := ends[term/bucketTerms]
			out[at], ends[term/bucketTerms] = posting{uint16(term % bucketTerms), uint16(page)}, at+1
		}
		start = end
	}
}

// encode returns the bucket of these postings, after a counting sort that visits only their terms.
func (p *postings) encode(all []posting) []byte {
	ends := &p.termEnds
	var used [bucketTerms / 64]uint64
	for _, one := range all {
		ends[one.term%bucketTerms]++
		used[one.term%bucketTerms/64] |= 1 << (one.term % 64)
	}
	terms, total := make([]uint16, 0, bucketTerms), uint32(0)
	for i, word := range used {
		for ; word != 0; word &= word - 1 {
			term := 64*i + bits.TrailingZeros64(word)
			terms, ends[term], total = append(terms, uint16(term)), total, total+ends[term]
		}
	}
	places := sorted.Grow(p.byTerm[:0], len(all))[:len(all)]
	for _, one := range all {
		at := ends[one.term%bucketTerms]
		places[at], ends[one.term%bucketTerms] = one.page, at+1
	}
	bucket, start := sorted.Grow(p.bucket[:0], 5*len(terms)+3*len(all)), uint32(0)
	for _, term := range terms {
		bucket = appendPlaces(binary.AppendUvarint(bucket, uint64(term)), places[start:ends[term]])
		start, ends[term] = ends[term], 0
	}
	p.byTerm, p.bucket = places, bucket
	return bucket
}

// appendPlaces appends the length of the pages' gaps, which mostly takes one byte, and the gaps.
func appendPlaces(dst []byte, places []uint16) []byte {
	at, least := len(dst), uint16(0)
	dst = append(dst, 0)
	for _, page := range places {
		dst, least = binary.AppendUvarint(dst, uint64(page-least)), page+1
	}
	length := len(dst) - at - 1
	if length < 0x80 {
		dst[at] = byte(length)
		return dst
	}
	var scratch [binary.MaxVarintLen32]byte
	return slices.Replace(dst, at, at+1, binary.AppendUvarint(scratch[:0], uint64(length))...)
}
