package kv

import (
	"cmp"
	"math"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// matcher applies a filter to records in the order of their keys.
type matcher struct {
	Filter
	store  *Store
	source *source

	vertices               []uint32  // a connector must contain all of these
	items                  itemCheck // and share all of these
	anyVertices            vertexSet // nil if the filter has no such list
	anyItems, withoutItems []uint32
	stats                  *graphStats // set only if a connector below MinCohesion is always rejected
	terms                  [][]uint32  // a page must have an index term of each list
	needsVertices          bool        // a record's counts do not decide whether it matches

	decoder  pages.Decoder
	decoded  int // bytes of the current key that the decoder has seen
	skipFrom int // a key that shares this many bytes with the previous one is rejected for the same reason
}

func (s *Store) newMatcher(f Filter) (m *matcher, err error) {
	if err := cmp.Or(s.errIfClosed(), f.check()); err != nil {
		return nil, err
	}
	m = &matcher{Filter: f, store: s, source: s.newSource(), skipFrom: math.MaxInt}
	m.decoder.Limit = uint32(s.db.State.Vertices)
	m.MaxSize = min(cmp.Or(f.MaxSize, math.MaxInt), s.db.State.Vertices)
	if f.MinCohesion > 0 && !f.OrSurprising {
		m.MinDensity, m.needsVertices = max(m.MinDensity, leastDensity(f.MinCohesion)), true
		if m.stats, err = s.stats(); err != nil {
			return nil, err
		}
	}
	if len(f.Vertices)+len(f.Items)+len(f.AnyVertices)+len(f.AnyItems)+len(f.WithoutItems) == 0 {
		return m, nil
	}
	m.needsVertices = true
	return m, m.resolveNames()
}

// resolveNames turns the filter's names into numbers and index terms.
func (m *matcher) resolveNames() error {
	view, err := m.store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	if m.vertices, err = view.Vertices.resolveAll(m.Vertices); err != nil {
		return err
	}
	items, err := view.Items.resolveAll(m.Items)
	if err != nil {
		return err
	}
	for term := range slices.Chunk(slices.Concat(m.vertices, m.itemTerms(items)), 1) {
		m.terms = append(m.terms, term)
	}
	if len(items) > 0 {
		m.items = m.store.newItemCheck(items)
		m.MinItems = max(m.MinItems, len(items))
	}
	if len(m.AnyVertices) > 0 {
		vertices, _ := view.Vertices.resolveKnown(m.AnyVertices)
		m.anyVertices = newVertexSet(m.decoder.Limit)
		m.anyVertices.add(vertices)
		m.requireAnyTerm(vertices)
	}
	if len(m.AnyItems) > 0 {
		m.anyItems, _ = view.Items.resolveKnown(m.AnyItems)
		m.requireAnyTerm(m.itemTerms(m.anyItems))
	}
	m.withoutItems, _ = view.Items.resolveKnown(m.WithoutItems)
	return view.Err()
}

// itemTerms returns the index terms of items, which are numbered after the vertices.
func (m *matcher) itemTerms(items []uint32) []uint32 {
	terms := make([]uint32, len(items))
	for i, item := range items {
		terms[i] = m.decoder.Limit + item
	}
	return terms
}

func (m *matcher) requireAnyTerm(terms []uint32) {
	if m.terms = append(m.terms, terms); len(terms) == 0 {
		m.rejectAll()
	}
}

func (m *matcher) rejectAll() { m.MaxSize = 0 }

func (m *matcher) rejectsAll() bool { return m.MaxSize < max(m.MinSize, 1) }

// fork returns a matcher for another goroutine.
func (m *matcher) fork() *matcher {
	clone := *m
	clone.decoder, clone.decoded, clone.skipFrom = pages.Decoder{Limit: m.decoder.Limit}, 0, math.MaxInt
	clone.source, clone.items.common = m.store.newSource(), nil
	return &clone
}

// filter passes the records that match on to visit.
func (m *matcher) filter(visit func(*pages.Record) error) func(*pages.Record) error {
	return func(r *pages.Record) error {
		if ok, err := m.match(r); !ok {
			return err
		}
		return visit(r)
	}
}

// mayMatch reports whether a page with this summary can hold a match.
func (m *matcher) mayMatch(page *index.Summary) bool {
	return page.Largest >= m.MinSize && page.Smallest <= m.MaxSize &&
		page.MostItems >= m.MinItems && page.GreatestDensity >= m.MinDensity
}

// match must see every record of the series, because it relies on the bytes that each shares with the one before.
func (m *matcher) match(r *pages.Record) (bool, error) {
	m.decoded = min(m.decoded, r.Shared)
	if r.Shared >= m.skipFrom {
		return false, nil
	}
	m.skipFrom = math.MaxInt
	size, sizeBytes := pages.KeySize(r.Key)
	if size < m.MinSize || size > m.MaxSize {
		m.skipFrom = sizeBytes
		return false, nil
	}
	if r.Items < m.MinItems || (m.MinDensity > 0 && pages.Density(size, r.Edges) < m.MinDensity) {
		return false, nil
	}
	if !m.needsVertices {
		return true, nil
	}
	vertices, err := m.decode(r)
	if err != nil {
		return false, err
	}
	if at := m.firstMismatch(vertices, r.Items); at >= 0 {
		m.skipFrom = m.decoder.End(at)
		return false, m.source.err
	}
	return m.matchesWhole(vertices, r.Edges, r.Items) && m.source.err == nil, m.source.err
}

// matchDecoded is match for a connector that is not part of a series.
func (m *matcher) matchDecoded(vertices []uint32, edges, items int) (bool, error) {
	size := len(vertices)
	ok := size >= m.MinSize && size <= m.MaxSize && items >= m.MinItems && pages.Density(size, edges) >= m.MinDensity &&
		m.firstMismatch(vertices, items) < 0 && m.matchesWhole(vertices, edges, items)
	return ok && m.source.err == nil, m.source.err
}

// firstMismatch returns the index of a vertex such that no connector with the same vertices up to it matches, or -1.
func (m *matcher) firstMismatch(vertices []uint32, items int) int {
	for _, v := range m.vertices {
		if at, found := slices.BinarySearch(vertices, v); !found {
			return min(at, len(vertices)-1)
		}
	}
	if m.items.wanted == nil {
		return -1
	}
	if m.items.holders != nil {
		m.MaxSize = min(m.MaxSize, m.items.holders.largest)
	}
	return m.items.firstLacking(m.source, vertices, items)
}

// matchesWhole applies the conditions that only the whole connector decides.
func (m *matcher) matchesWhole(vertices []uint32, edges, items int) bool {
	switch {
	case m.anyVertices != nil && m.anyVertices.count(vertices) == 0:
		return false
	case m.stats != nil && m.stats.cohesion(vertices, edges) < m.MinCohesion:
		return false
	case m.anyItems == nil && m.withoutItems == nil:
		return true
	}
	shared := m.source.sharedItems(vertices, items)
	return (m.anyItems == nil || intersects(shared, m.anyItems)) && !intersects(shared, m.withoutItems)
}

func intersects(a, b []uint32) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	return slices.ContainsFunc(a, func(value uint32) bool { return sorted.Has(b, value) })
}

// decode returns the vertices of the record that match last saw.
func (m *matcher) decode(r *pages.Record) ([]uint32, error) {
	if m.decoded < len(r.Key) && m.decoder.Decode(r.Key, m.decoded) < 0 {
		return nil, pages.ErrMalformed
	}
	m.decoded = len(r.Key)
	return m.decoder.Vertices, nil
}
