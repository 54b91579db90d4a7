package collect

import (
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/gather"
)

// Sink is where one goroutine puts a file's pairs, so that one reader serves both roles.
// It keeps its first error, so readers check only once a row.
type Sink struct {
	Tally
	Role text.Role
	Err  error

	part            gather.Part
	mentioned       gather.Set // vertices
	unheld          gather.Set // items
	spelling        Spelling
	remembered      map[string]uint32 // keys, by written name; nil unless the spelling changes names
	vertices, items gather.Cache
	missing         []string
	all             *atomic.Int64 // the pairs of its role; nil for a rival kind of identifier
	counted         int           // there
	_               [128]byte     // keeps the sinks of two goroutines off one cache line
}

// Tally is what a Sink counts for the report.
type Tally struct {
	Pairs, Loops int
	Missing      int  // names that stand for no item
	Unnamed      int  // rows with no identifier of the reading's kind
	Stripped     bool // some name lost a match
}

// Sink adds one.
func (r *Reading) Sink() *Sink {
	s := &Sink{Role: r.role, spelling: r.collector.spelling}
	if !slices.ContainsFunc(r.collector.readings[:slices.Index(r.collector.readings, r)], func(o *Reading) bool { return o.role == r.role }) {
		s.all = r.collector.countOf(r.role)
	}
	if s.spelling.Changes() {
		s.remembered = map[string]uint32{}
	}
	if r.role == text.ItemRole {
		s.missing = r.collector.missing
	}
	s.vertices.Dictionary, s.items.Dictionary = &r.collector.vertices, &r.collector.items
	r.sinks = append(r.sinks, s)
	return s
}

func tooManyNames() error {
	return text.ErrorAt(0, "more than the limit of %d vertices or items: split the instance", text.MaxNames)
}

func tooManyPairs() error {
	return text.ErrorAt(0, "more than the limit of %d edges or held items: split the instance", text.MaxPairs)
}

// key returns 0 once the sink has failed.
func (s *Sink) key(names *gather.Cache, name string) uint32 {
	switch {
	case s.Err != nil:
	case name == "":
		s.Err = text.ErrorAt(0, "a name is missing: fill it in or remove the entry")
	case len(name) > text.MaxNameBytes:
		s.Err = text.ErrorAt(0, "the name %s is longer than the limit of %d KiB: is the separator right?", text.Excerpt(name), text.MaxNameBytes>>10)
	case strings.IndexByte(name, '\n') >= 0:
		s.Err = text.ErrorAt(0, "the name %s spans lines: look for a stray quote", text.Excerpt(name))
	case s.Pairs > text.MaxPairs:
		s.Err = tooManyPairs()
	default:
		// Keys have gaps, so the exact limit waits for Build.
		if key := names.Key(name); key < gather.NumberKeys+2*text.MaxNames {
			return key
		}
		s.Err = tooManyNames()
	}
	return 0
}

func (s *Sink) vertexKey(written string) uint32 {
	if s.remembered == nil || written == "" {
		return s.key(&s.vertices, written)
	}
	return s.speltKey(written)
}

// Head adds the vertex that a row is about, and returns its key.
func (s *Sink) Head(name string) uint32 {
	v := s.vertexKey(name)
	s.part.AddVertex(v)
	return v
}

// Mention notes the vertex of a row that is left out, as evidence that the files belong together.
func (s *Sink) Mention(name string) {
	if name == "" || len(name) > text.MaxNameBytes {
		return
	}
	failure := s.Err // such a row may hold anything
	if key := s.vertexKey(name); s.Err == nil {
		s.mentioned.Add(key)
	}
	s.Err = failure
}

// MentionItem notes an item that the file names, though no vertex may hold it, as the heading of a matrix does.
func (s *Sink) MentionItem(name string) {
	if name != "" && len(name) <= text.MaxNameBytes && !slices.Contains(s.missing, name) {
		s.unheld.Add(s.items.Key(name))
	}
}

// Add gives v a neighbour or an item.
func (s *Sink) Add(v uint32, name string) {
	if s.Role == text.EdgeRole {
		s.addEdge(v, s.vertexKey(name))
	} else {
		s.AddTrait(v, "", name)
	}
}

// AddTrait gives v the item that a prefix and a value spell, unless the value stands for none.
func (s *Sink) AddTrait(v uint32, prefix, value string) {
	if slices.Contains(s.missing, value) {
		s.Missing++
		return
	}
	if prefix != "" {
		value = prefix + value
	}
	s.part.AddItem(v, s.key(&s.items, value))
	s.Pairs++
}

func (s *Sink) addEdge(u, v uint32) {
	if s.Pairs++; u == v {
		s.Loops++
		s.part.AddVertex(u)
	} else {
		s.part.AddEdge(u, v)
	}
}

// AddNumbers adds a row whose names are numbers below gather.NumberKeys, of which none stands for no item.
func (s *Sink) AddNumbers(v uint32, targets []uint32) {
	if s.remembered != nil {
		v = s.Head(strconv.Itoa(int(v)))
		for _, target := range targets {
			s.Add(v, strconv.Itoa(int(target)))
		}
		return
	}
	if s.Role == text.EdgeRole {
		for _, target := range targets {
			s.addEdge(v, target)
		}
		return
	}
	for _, target := range targets {
		s.part.AddItem(v, target)
	}
	s.Pairs += len(targets)
}

// At says on what line of the file the next pairs begin.
func (s *Sink) At(line int) {
	s.part.Seal(line)
	if s.all != nil {
		s.all.Add(int64(s.Pairs - s.counted))
		s.counted = s.Pairs
	}
}
