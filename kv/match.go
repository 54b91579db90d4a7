package kv

import (
	"cmp"
	"math"
	"slices"

	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// matcher applies a filter to records in the order of their keys.
type matcher struct {
	Filter
	vertices []uint32   // all of which a connector must contain
	items    itemCheck  // wants none if the filter does
	terms    [][]uint32 // a page must have a term of each list

	decoder pages.Decoder
	decoded int // bytes of the current key that the decoder has seen
	doomed  int // a key that shares this many bytes with the one before fails as it did
}

func (s *Store) newMatcher(f Filter) (*matcher, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	m := &matcher{Filter: f, decoder: pages.Decoder{Limit: uint32(s.db.State.Vertices)}, doomed: math.MaxInt}
	m.MaxSize = min(cmp.Or(f.MaxSize, math.MaxInt), s.db.State.Vertices)
	if len(f.Vertices)+len(f.Items) == 0 {
		return m, nil
	}
	view, err := s.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	if m.vertices, err = view.Vertices.resolveAll(f.Vertices); err != nil {
		return nil, err
	}
	items, err := view.Items.resolveAll(f.Items)
	if err != nil {
		return nil, err
	}
	for _, v := range m.vertices {
		m.terms = append(m.terms, []uint32{v})
	}
	for _, item := range items {
		m.terms = append(m.terms, []uint32{m.decoder.Limit + item})
	}
	if len(items) > 0 {
		m.items = s.newItemCheck(items)
		m.MinItems = max(m.MinItems, len(items))
	}
	return m, nil
}

// fork returns a matcher for another goroutine.
func (m *matcher) fork() *matcher {
	twin := *m
	twin.decoder, twin.decoded, twin.doomed = pages.Decoder{Limit: m.decoder.Limit}, 0, math.MaxInt
	if m.items.source != nil {
		twin.items.source, twin.items.common = new(*m.items.source), nil
	}
	return &twin
}

func (m *matcher) hopeless() bool { return m.MaxSize < max(m.MinSize, 1) }

// filter passes the records that match on to visit.
func (m *matcher) filter(visit func(*pages.Record) error) func(*pages.Record) error {
	return func(r *pages.Record) error {
		if ok, err := m.match(r); !ok {
			return err
		}
		return visit(r)
	}
}

// mayMatch reports whether a page's summary leaves room for a match.
func (m *matcher) mayMatch(page *index.Summary) bool {
	return page.Largest >= m.MinSize && page.Smallest <= m.MaxSize &&
		page.MostItems >= m.MinItems && page.GreatestDensity >= m.MinDensity
}

// match must see every record of the series, for it relies on their shared fields.
func (m *matcher) match(r *pages.Record) (bool, error) {
	m.decoded = min(m.decoded, r.Shared)
	if r.Shared >= m.doomed {
		return false, nil
	}
	m.doomed = math.MaxInt
	size, sizeBytes := pages.KeySize(r.Key)
	if size < m.MinSize || size > m.MaxSize {
		m.doomed = sizeBytes
		return false, nil
	}
	if r.Items < m.MinItems || (m.MinDensity > 0 && pages.Density(size, r.Edges) < m.MinDensity) {
		return false, nil
	}
	if m.vertices == nil && m.items.wanted == nil {
		return true, nil
	}
	vertices, err := m.decode(r)
	if err != nil {
		return false, err
	}
	at, err := m.firstMisfit(vertices, r.Items)
	if at >= 0 {
		m.doomed = m.decoder.End(at)
	}
	return at < 0, err
}

// firstMisfit returns the place of a vertex after which no match is possible, or -1 for a match.
func (m *matcher) firstMisfit(vertices []uint32, items int) (int, error) {
	for _, v := range m.vertices {
		if at, found := slices.BinarySearch(vertices, v); !found {
			return min(at, len(vertices)-1), nil
		}
	}
	if m.items.wanted == nil {
		return -1, nil
	}
	if m.items.holders != nil {
		m.MaxSize = min(m.MaxSize, m.items.holders.largest)
	}
	return m.items.firstLacking(vertices, items)
}

// decode returns the vertices of the record that match last saw.
func (m *matcher) decode(r *pages.Record) ([]uint32, error) {
	if m.decoded < len(r.Key) && m.decoder.Decode(r.Key, m.decoded) < 0 {
		return nil, pages.ErrMalformed
	}
	m.decoded = len(r.Key)
	return m.decoder.Vertices, nil
}
