package kv

import (
	"cmp"
	"time"

	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/instance"
)

// source reads the instance for one goroutine. A small query reads only the pieces of the graph that it needs, and
// a large one loads all of it. The switch comes when the pieces have taken as long as loading would, so no
// query takes more than twice the time of the better method.
//
// After a failure it answers with zero values, so check err before using them.
type source struct {
	store *Store
	parts [instance.Arcs + 1]struct {
		whole  *flat.Graph   // nil while it reads pieces
		budget time.Duration // left for reading pieces
		recent uint32        // the entry that was read last
	}
	sharer holdings.Sharer
	common []uint32
	err    error
}

// Rough costs of reading. A pass in order reads each piece once, as loading would, so only its lookups count.
const (
	loadPerName = 20 * time.Nanosecond
	loadPerList = 40 * time.Nanosecond
	loadPerEdge = 40 * time.Nanosecond
	loadAtLeast = 50 * time.Microsecond
	cachedEntry = 40 * time.Nanosecond
	cachedValue = 2 * time.Nanosecond
)

func (s *Store) newSource() *source {
	src, state := &source{store: s}, &s.db.State
	for part, cost := range [...]time.Duration{
		instance.VertexNames: time.Duration(state.Vertices) * loadPerName,
		instance.ItemNames:   time.Duration(state.Items) * loadPerName,
		instance.Neighbours:  time.Duration(state.Vertices)*loadPerList + time.Duration(state.Edges)*loadPerEdge,
		instance.Arcs:        time.Duration(state.Vertices)*loadPerList + time.Duration(state.Edges)*loadPerEdge,
		instance.Items:       time.Duration(state.Vertices) * loadPerList,
	} {
		src.parts[part].budget = loadAtLeast + cost
	}
	return src
}

// whole returns an instance that has all of a part, or nil while that part is still read in pieces.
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
	case i-p.recent <= 1:
		name, list, s.err = s.readEntry(part, i)
		p.recent = i
		p.budget -= cachedEntry + time.Duration(len(list))*cachedValue // a hub's list is decoded each time
	default:
		start := time.Now()
		name, list, s.err = s.readEntry(part, i)
		p.recent, p.budget = i, p.budget-time.Since(start)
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
	itemsOf := func(v uint32) []uint32 { return s.list(instance.Items, v) }
	s.common = connector.Shared(s.common, itemsOf, vertices, count)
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
