// Package index says which pages a query must read. Its terms are the vertices and,
// numbered after them, the items. A page has the vertices of its connectors, and
// the items common to the first indexDepth vertices of each: a superset of the
// items that they share, which costs a fraction of the exact set. In place of the
// vertices of its bitmaps, which are most of the graph, it has one term after the items, which
// stands for any vertex. In place of those of its lists that fold to under half a byte a
// vertex, it has the terms after that, each of which stands for a region of 256 vertices.
//
// All numbers in it are unsigned varints. Bucket 1 + term/1024 of a segment has,
// for each of its terms that is on some page, term%1024, a length, and that many
// bytes: each page's distance from the least that it could be. Empty buckets are
// left out. Bucket 0, the directory, has for each page the fields of a summary in
// order: the key as a length and its bytes, and the density as a float64's bits.
package index

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv/internal/pages"
)

const (
	indexDepth     = 3
	bucketTerms    = 1024
	regionVertices = 256
	// A segment also ends at this many postings, to bound the memory that builds it.
	segmentPostings = 1 << 20
)

func anyVertex(vertices, items int) uint32 { return uint32(vertices + items) }

// WithWider returns the ascending terms, and then those that may stand in for the vertices among them.
func WithWider(terms []uint32, vertices, items int) []uint32 {
	n, _ := slices.BinarySearch(terms, uint32(vertices))
	if n == 0 {
		return terms
	}
	wider := []uint32{anyVertex(vertices, items)}
	return slices.Concat(terms, appendRegions(wider, terms[:n], wider[0]+1))
}

// appendRegions appends the term of each region that holds one of the ascending vertices,
// given that of the first region.
func appendRegions(terms, vertices []uint32, first uint32) []uint32 {
	last := ^uint32(0)
	for _, v := range vertices {
		if region := v / regionVertices; region != last {
			terms, last = append(terms, first+region), region
		}
	}
	return terms
}

// Bucket returns the bucket that lists a term.
func Bucket(term uint32) uint32 { return 1 + term/bucketTerms }

// Mark sets, in a segment's pages, those that a bucket lists for any of the ascending terms.
func Mark(marked []bool, bucket []byte, terms []uint32) error {
	in := pages.Fields{Rest: bucket}
	for len(in.Rest) > 0 {
		term := terms[0] - terms[0]%bucketTerms + uint32(in.Number())
		gaps := pages.Fields{Rest: in.Bytes()}
		if !sorted.Has(terms, term) {
			continue
		}
		for page := 0; len(gaps.Rest) > 0; page++ {
			if page += gaps.Number(); page < 0 || page >= len(marked) || gaps.Failed {
				return pages.ErrMalformed
			}
			marked[page] = true
		}
	}
	if in.Failed {
		return pages.ErrMalformed
	}
	return nil
}

// Summary bounds the connectors of one page.
type Summary struct {
	Key               []byte
	Largest, Smallest int
	MostItems         int
	GreatestDensity   float64
}

func (s *Summary) appendTo(directory []byte) []byte {
	directory = append(binary.AppendUvarint(directory, uint64(len(s.Key))), s.Key...)
	for _, n := range []int{s.Largest, s.Smallest, s.MostItems} {
		directory = binary.AppendUvarint(directory, uint64(n))
	}
	return binary.AppendUvarint(directory, math.Float64bits(s.GreatestDensity))
}

// ReadDirectory decodes bucket 0.
func ReadDirectory(directory []byte) ([]Summary, error) {
	var all []Summary
	in := pages.Fields{Rest: bytes.Clone(directory)}
	for len(in.Rest) > 0 {
		page := Summary{Key: in.Bytes(), Largest: in.Number(), Smallest: in.Number(), MostItems: in.Number()}
		page.GreatestDensity = math.Float64frombits(uint64(in.Number()))
		all = append(all, page)
	}
	if in.Failed {
		return nil, pages.ErrMalformed
	}
	return all, nil
}
