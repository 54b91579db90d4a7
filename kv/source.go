package kv

import (
	"cmp"
	"time"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv/internal/instance"
)

// source reads the instance for one goroutine: each part by pieces, until those have cost as much as the
// whole part would, and then the whole. So neither a lookup nor a long export takes twice its least time.
// After a failure it answers with zero values, and its user must look at err before it trusts them.
type source struct {
	reader *instance.Reader
	parts  [4]struct {
		whole  *flat.Graph // nil while it reads pieces
		credit time.Duration
		near   uint32 // the stretch of entries that was read last
	}
	err error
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
	src, state := &source{reader: s.instance}, &s.db.State
	for part, cost := range [...]time.Duration{
		instance.VertexNames: time.Duration(state.Vertices) * wholePerName,
		instance.ItemNames:   time.Duration(state.Items) * wholePerName,
		instance.Neighbours:  time.Duration(state.Vertices)*wholePerList + time.Duration(state.Edges)*wholePerEdge,
		instance.Items:       time.Duration(state.Vertices) * wholePerList,
	} {
		src.parts[part].credit = wholeAtLeast + cost
	}
	return src
}

// whole returns an instance that has all of a part, if that is the way to read it by now.
func (s *source) whole(part instance.Part) *flat.Graph {
	p := &s.parts[part]
	if p.whole == nil && s.err == nil && (p.credit < 0 || !s.reader.InPieces(part)) {
		p.whole, s.err = s.reader.Load(part)
	}
	return p.whole
}

func (s *source) entry(part instance.Part, i uint32) (name string, list []uint32) {
	switch in, p := s.whole(part), &s.parts[part]; {
	case in != nil:
		return instance.EntryOf(in, part, i)
	case s.err != nil:
	case p.near == i/stretch:
		name, list, s.err = s.reader.Entry(part, i)
		p.credit -= nearEntry
	default:
		start := time.Now()
		name, list, s.err = s.reader.Entry(part, i)
		p.near, p.credit = i/stretch, p.credit-time.Since(start)
	}
	return name, list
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
	if s.whole(names) == nil {
		defer func(start time.Time) { s.parts[names].credit -= time.Since(start) }(time.Now())
	}
	number, found, err := s.reader.Find(names, name)
	s.err = cmp.Or(s.err, err)
	return number, found
}
