package kv

import (
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// vertexSet has a bit for each vertex of the graph.
type vertexSet []uint64

func newVertexSet(vertices uint32) vertexSet { return make(vertexSet, vertices/64+1) }

func (s vertexSet) add(vertices []uint32) {
	for _, v := range vertices {
		s[v>>6] |= 1 << (v & 63)
	}
}

// count returns how many of the vertices are in the set.
func (s vertexSet) count(vertices []uint32) (inside int) {
	for _, v := range vertices {
		inside += int(s[v>>6] >> (v & 63) & 1)
	}
	return inside
}

// overlapLimit applies [Filter.MaxOverlap] to a series of rows.
type overlapLimit struct {
	listed vertexSet // the vertices of the rows so far
	most   float64   // the fraction of a later row that may lie in them
}

func (f Filter) limitsOverlap() bool { return f.MaxOverlap != nil && *f.MaxOverlap < 1 }

// newOverlapLimit returns nil if the filter allows any overlap.
func newOverlapLimit(m *matcher) *overlapLimit {
	if !m.limitsOverlap() {
		return nil
	}
	return &overlapLimit{newVertexSet(m.decoder.Limit), *m.MaxOverlap}
}

func (l *overlapLimit) exceededBy(vertices []uint32) bool {
	return float64(l.listed.count(vertices))/float64(len(vertices)) > l.most
}

// restrict returns the order without the records that overlap too much.
// They get rank 0, and all others one more than they had.
func (l *overlapLimit) restrict(o *order) *order {
	rest := &order{least: o.least + 1}
	if o.ceiling != nil {
		rest.ceiling = func(page *index.Summary) uint64 { return o.ceiling(page) + 1 }
	}
	rest.newRanker = func(m *matcher) ranker {
		rank := o.newRanker(m)
		return func(r *pages.Record, floor uint64) (uint64, error) {
			if vertices, err := m.decode(r); err != nil || l.exceededBy(vertices) {
				return 0, err
			}
			inner, err := rank(r, floor-1)
			return inner + 1, err
		}
	}
	return rest
}
