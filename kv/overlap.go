package kv

import (
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// cover is the vertices of the rows that are listed so far.
type cover struct {
	bits []uint64
	most float64 // the fraction of a later row that may lie in them
}

func (f Filter) limitsOverlap() bool { return f.MaxOverlap != nil && *f.MaxOverlap < 1 }

// newCover returns nil if the filter allows any overlap.
func newCover(m *matcher) *cover {
	if !m.limitsOverlap() {
		return nil
	}
	return &cover{bits: make([]uint64, m.decoder.Limit/64+1), most: *m.MaxOverlap}
}

func (c *cover) overlaps(vertices []uint32) bool {
	inside := uint64(0)
	for _, v := range vertices {
		inside += c.bits[v>>6] >> (v & 63) & 1
	}
	return float64(inside)/float64(len(vertices)) > c.most
}

// admit adds a row, unless it overlaps too much.
func (c *cover) admit(vertices []uint32) bool {
	if c.overlaps(vertices) {
		return false
	}
	for _, v := range vertices {
		c.bits[v>>6] |= 1 << (v & 63)
	}
	return true
}

// beside returns the order without the records that overlap. They get rank 0, and all others one more than they had.
func (c *cover) beside(o *order) *order {
	rest := &order{least: o.least + 1}
	if o.ceiling != nil {
		rest.ceiling = func(page *index.Summary) uint64 { return o.ceiling(page) + 1 }
	}
	rest.newRanker = func(m *matcher) ranker {
		rank := o.newRanker(m)
		return func(r *pages.Record, floor uint64) (uint64, error) {
			if vertices, err := m.decode(r); err != nil || c.overlaps(vertices) {
				return 0, err
			}
			inner, err := rank(r, floor-1)
			return inner + 1, err
		}
	}
	return rest
}
