package kv

import (
	"cmp"
	"time"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv/internal/instance"
)

// source reads the instance for one goroutine: by pieces, until those have cost as much as the
// whole would, and then the whole. So neither a lookup nor a long export takes twice its least time.
// After a failure it answers with zero values, and its user must look at err before it trusts them.
type source struct {
	reader *instance.Reader
	whole  *graph.Graph // nil while it reads pieces
	credit time.Duration
	near   [4]uint32 // by part, the stretch of entries that was read last
	err    error
}

// What reading takes, roughly. Entries in one stretch mostly share a piece.
const (
	wholePerVertex = 100 * time.Nanosecond
	wholePerEdge   = 40 * time.Nanosecond
	wholeAtLeast   = 200 * time.Microsecond
	nearEntry      = 40 * time.Nanosecond
	stretch        = 64
)

func (s *Store) newSource() *source {
	state := &s.db.State
	return &source{reader: s.instance, credit: wholeAtLeast + time.Duration(state.Vertices)*wholePerVertex + time.Duration(state.Edges)*wholePerEdge}
}

// graph returns the whole instance, if that is the way to read it by now.
func (s *source) graph() *graph.Graph {
	if s.whole == nil && s.err == nil && (s.credit < 0 || !s.reader.InPieces()) {
		s.whole, s.err = s.reader.Graph()
	}
	return s.whole
}

func lookUp[T string | []uint32](s *source, part instance.Part, entry uint32, read func(*instance.Reader, uint32) (T, error)) (found T) {
	if s.err != nil {
		return found
	}
	if s.near[part] == entry/stretch {
		found, s.err = read(s.reader, entry)
		s.credit -= nearEntry
		return found
	}
	start := time.Now()
	found, s.err = read(s.reader, entry)
	s.near[part], s.credit = entry/stretch, s.credit-time.Since(start)
	return found
}

func (s *source) vertexName(v uint32) string {
	if g := s.graph(); g != nil {
		return g.VertexName(v)
	}
	return lookUp(s, instance.VertexNames, v, (*instance.Reader).VertexName)
}

func (s *source) itemName(item uint32) string {
	if g := s.graph(); g != nil {
		return g.ItemName(item)
	}
	return lookUp(s, instance.ItemNames, item, (*instance.Reader).ItemName)
}

func (s *source) neighbours(v uint32) []uint32 {
	if g := s.graph(); g != nil {
		return g.Neighbours(v)
	}
	return lookUp(s, instance.Neighbours, v, (*instance.Reader).Neighbours)
}

func (s *source) items(v uint32) []uint32 {
	if g := s.graph(); g != nil {
		return g.Items(v)
	}
	return lookUp(s, instance.Items, v, (*instance.Reader).Items)
}

// find looks a name up with one of the reader's methods.
func (s *source) find(name string, find func(*instance.Reader, string) (uint32, bool, error)) (uint32, bool) {
	if s.graph() == nil {
		defer func(start time.Time) { s.credit -= time.Since(start) }(time.Now())
	}
	number, found, err := find(s.reader, name)
	s.err = cmp.Or(s.err, err)
	return number, found
}
