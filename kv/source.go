package kv

import (
	"cmp"
	"time"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/instance"
)

// source reads the instance for one goroutine. A small query reads only the pieces that it needs. Once those
// have taken as long as loading a whole part would, it loads that part, so no query takes twice its least time.
// After a failure it answers with zero values, and its user must look at err before it trusts them.
type source struct {
	store *Store
	parts [instance.Arcs + 1]struct {
		whole  *flat.Graph   // nil while it reads pieces
		budget time.Duration // left for reading pieces
		near   uint32        // the stretch of entries that was read last
	}
	sharer holdings.Sharer
	common []uint32
	err    error
}

// What reading takes, roughly. Entries in one stretch mostly share a piece.
const (
	wholePerName = 20 * time.Nanosecond
	wholePerList = 40 * time.Nanosecond
	wholePerEdge = 40 * time.Nanosecond
	wholeAtLeast = 50 * time.Microsecond
	nearEntry    = 40 * time.Nanosecond
	stretch      = 64
)

func (s *Store) newSource() *source {
	src, state := &source{store: s}, &s.db.State
	for part, cost := range [...]time.Duration{
		instance.VertexNames: time.Duration(state.Vertices) * wholePerName,
		instance.ItemNames:   time.Duration(state.Items) * wholePerName,
		instance.Neighbours:  time.Duration(state.Vertices)*wholePerList + time.Duration(state.Edges)*wholePerEdge,
		instance.Arcs:        time.Duration(state.Vertices)*wholePerList + time.Duration(state.Edges)*wholePerEdge,
		instance.Items:       time.Duration(state.Vertices) * wholePerList,
	} {
		src.parts[part].budget = wholeAtLeast + cost
	}
	return src
}

// whole returns an instance that has all of a part, if that is the way to read it by now.
func (s *source) whole(part instance.Part) *flat.Graph {
	p := &s.parts[part]
	if p.whole == nil && s.err == nil && (p.budget < 0 || !s.store.instance.InPieces(part)) {
		p.whole, s.err = s.store.load(part)
	}
	return p.whole
}

func (s *source) entry(part instance.Part, i uint32) (name string, list []uint32) {
	switch in, p := s.whole(part), &s.parts[part]; {
	case in != nil:
		return instance.EntryOf(in, part, i)
	case s.err != nil:
	case p.near == i/stretch:
		name, list, s.err = s.readEntry(part, i)
		p.budget -= nearEntry
	default:
		start := time.Now()
		name, list, s.err = s.readEntry(part, i)
		p.near, p.budget = i/stretch, p.budget-time.Since(start)
	}
	return name, list
}

func (s *source) readEntry(part instance.Part, i uint32) (name string, list []uint32, err error) {
	if err := s.store.acquire(); err != nil {
		return "", nil, err
	}
	defer s.store.release()
	return s.store.instance.Entry(part, i)
}

// sharedItems returns, until the next call, the items common to the vertices, of which there are count.
func (s *source) sharedItems(vertices []uint32, count int) []uint32 {
	if s.whole(instance.Items) != nil {
		if s.sharer.Table == nil {
			s.sharer.Table = s.store.holdings()
		}
		return s.sharer.Shared(vertices, count)
	}
	s.common = append(s.common[:0], s.list(instance.Items, vertices[0])...)
	for i := 1; i < len(vertices) && len(s.common) > count; i++ {
		s.common = sorted.Intersect(s.common[:0], s.common, s.list(instance.Items, vertices[i]))
	}
	return s.common
}

func (s *source) name(names instance.Part, i uint32) string {
	name, _ := s.entry(names, i)
	return name
}

func (s *source) list(lists instance.Part, v uint32) []uint32 {
	_, list := s.entry(lists, v)
	return list
}

func (s *source) find(names instance.Part, name string) (uint32, bool) {
	if err := s.store.acquire(); err != nil {
		s.err = cmp.Or(s.err, err)
		return 0, false
	}
	defer s.store.release()
	if s.whole(names) == nil {
		defer func(start time.Time) { s.parts[names].budget -= time.Since(start) }(time.Now())
	}
	number, found, err := s.store.instance.Find(names, name)
	s.err = cmp.Or(s.err, err)
	return number, found
}
