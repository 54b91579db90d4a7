package collect

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/gather"
)

// Sink is where one goroutine puts a file's pairs, so that one reader serves both roles.
// It keeps its first error, so readers check only once a row.
type Sink struct {
	Counts
	Role text.Role
	Err  error
	// Verbatim lets a name hold line breaks.
	Verbatim bool
	// IsBlank knows the names that are missing, among the empty one and those that begin with #. The sink
	// adds no pair that has one, and sets SawBlank. If IsBlank is nil, an empty name is an error.
	IsBlank  func(name string) bool
	SawBlank bool

	collector *Collector
	part      gather.Part
	keySets
	spelling           Spelling
	remembered         map[string]uint32 // by written name; nil unless the spelling changes names
	missing            []string
	headKeys, tailKeys []uint32      // scratch
	all                *atomic.Int64 // counts the pairs of its role; nil for all kinds of identifier but the first
	counted            int           // pairs that were added to all
	_                  [128]byte     // keeps the sinks of two goroutines off one cache line
}

// keySets are the names that files give apart from their pairs.
type keySets struct {
	named   gather.Set // vertices, with those of rows that were left out
	unheld  gather.Set // items that are named apart from any vertex
	written gather.Set // vertices before a Spelling changed them
}

// Counts is what a Sink counts for the report.
type Counts struct {
	Pairs, Loops int
	Missing      int  // names that stand for no item
	Unnamed      int  // rows with no identifier of the reading's kind
	Stripped     bool // some name lost a match
}

// noKey stands for a blank name.
const noKey = math.MaxUint32

// maxKey bounds the keys. They have gaps, so the exact limit on names waits for Build.
const maxKey = gather.NumberKeys + 2*text.MaxNames

// Sink returns a new one, for one goroutine.
func (r *Reading) Sink() *Sink {
	s := &Sink{Role: r.role, collector: r.collector, spelling: r.collector.spelling}
	earlier := r.collector.readings[:slices.Index(r.collector.readings, r)]
	if !slices.ContainsFunc(earlier, func(other *Reading) bool { return other.role == r.role }) {
		s.all = r.collector.countOf(r.role)
	}
	if s.spelling.Changes() {
		s.remembered = map[string]uint32{}
	}
	if r.role == text.ItemRole {
		s.missing = r.collector.missing
	}
	r.sinks = append(r.sinks, s)
	return s
}

func tooManyNames() error {
	return text.Errorf(0, "too-many-names", "more than the limit of %d vertices or items: split the instance",
		text.MaxNames)
}

func tooManyPairs() error {
	return text.Errorf(0, "too-many-pairs", "more than the limit of %d edges or held items: split the instance",
		text.MaxPairs)
}

// key returns 0 once the sink has failed.
func (s *Sink) key(names *gather.Dictionary, name string) uint32 {
	switch {
	case s.Err != nil:
	case name == "":
		s.Err = text.Errorf(0, "blank-name", "a name is missing: fill it in or remove the entry")
	case len(name) > text.MaxNameBytes:
		s.Err = text.Errorf(0, "name-too-long",
			"the name %s is longer than the limit of %d KiB: is the separator right?",
			text.Excerpt(name), text.MaxNameBytes>>10)
	case !s.Verbatim && strings.IndexByte(name, '\n') >= 0:
		s.Err = text.Errorf(0, "name-spans-lines",
			"the name %s spans lines: look for a stray quote, or say %s if it is a list",
			text.Excerpt(name), diagnostic.Option("list-separator").With("newline"))
	case s.Pairs > text.MaxPairs:
		s.Err = tooManyPairs()
	default:
		if key := names.Key(name); key < maxKey {
			return key
		}
		s.Err = tooManyNames()
	}
	return 0
}

// Skips reports whether a vertex's name is blank, and notes that in SawBlank.
func (s *Sink) Skips(name string) bool {
	if name != "" && name[0] != '#' || s.IsBlank == nil || !s.IsBlank(name) {
		return false
	}
	s.SawBlank = true
	return true
}

func (s *Sink) vertexKey(written string) uint32 {
	switch {
	case s.Skips(written):
		return noKey
	case s.remembered == nil || written == "":
		return s.key(&s.collector.vertices, written)
	}
	return s.respelledKey(written)
}

// Head adds the vertex that a row is about, and returns its key.
func (s *Sink) Head(name string) uint32 {
	v := s.vertexKey(name)
	if v != noKey {
		s.part.AddVertex(v)
	}
	return v
}

// Mention notes the vertex of a row that is left out, as evidence that the files belong together.
func (s *Sink) Mention(written string) {
	if name, _, err := s.spelling.spell(written); err == nil && written != "" && len(name) <= text.MaxNameBytes {
		s.named.Add(s.collector.vertices.Key(name))
	}
}

// MentionItem notes an item that the file names, though no vertex may hold it, as the heading of a matrix does.
func (s *Sink) MentionItem(name string) {
	if name != "" && len(name) <= text.MaxNameBytes && !slices.Contains(s.missing, name) {
		s.unheld.Add(s.collector.items.Key(name))
	}
}

// ItemKey adds an item, though no vertex may hold it, and returns its key. A name that stands for no item is not added.
func (s *Sink) ItemKey(name string) uint32 {
	if slices.Contains(s.missing, name) {
		return noKey
	}
	item := s.key(&s.collector.items, name)
	s.part.DeclareItem(item)
	return item
}

// Add gives v a neighbour or an item.
func (s *Sink) Add(v uint32, name string) {
	if s.Role == text.ItemRole {
		s.AddTrait(v, "", name)
	} else if neighbour := s.vertexKey(name); neighbour != noKey {
		s.AddKey(v, neighbour)
	}
}

// AddKey is Add for a key that Head or ItemKey returned.
func (s *Sink) AddKey(v, key uint32) {
	switch {
	case v == noKey:
		return
	case key == noKey:
		s.Missing++
		return
	case s.Role != text.EdgeRole:
		s.part.AddItem(v, key)
	case v != key:
		s.part.AddEdge(v, key)
	default:
		s.Loops++
		s.part.AddVertex(v)
	}
	s.Pairs++
}

// AddTrait gives v the item that a prefix and a value spell, unless the value stands for none.
func (s *Sink) AddTrait(v uint32, prefix, value string) {
	switch {
	case v == noKey, value == "" && prefix == "" && s.Skips(value):
	case slices.Contains(s.missing, value):
		s.Missing++
	default:
		s.AddKey(v, s.key(&s.collector.items, prefix+value))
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
	for _, target := range targets {
		s.AddKey(v, target)
	}
}

// AddPairs is Head and Add for each row of two columns. It returns the row at which the sink failed, if it has.
func (s *Sink) AddPairs(heads, tails []string) (failed int) {
	unusual := func(name string) bool {
		return name == "" || name[0] == '#' || len(name) > text.MaxNameBytes ||
			!s.Verbatim && strings.IndexByte(name, '\n') >= 0
	}
	if s.TakesRows() && !slices.ContainsFunc(heads, unusual) && !slices.ContainsFunc(tails, unusual) {
		s.AddRows(heads, tails, nil)
		return 0
	}
	for row, head := range heads {
		if s.Add(s.Head(head), tails[row]); s.Err != nil {
			return row
		}
	}
	return 0
}

// TakesRows reports whether AddRows may be used.
func (s *Sink) TakesRows() bool { return s.remembered == nil }

// AddRows looks up the names of many rows at once, which is far quicker. The neighbours or items of heads[i] end at
// tails[ends[i]]; without ends each has one. No name may be blank, too long or of several lines.
func (s *Sink) AddRows(heads, tails []string, ends []int) {
	names := &s.collector.items
	if s.Role == text.EdgeRole {
		names = &s.collector.vertices
	}
	s.headKeys, s.tailKeys = s.keys(s.headKeys, &s.collector.vertices, heads), s.keys(s.tailKeys, names, tails)
	for i := 0; i < len(tails) && s.missing != nil; i++ {
		if slices.Contains(s.missing, tails[i]) {
			s.tailKeys[i] = noKey
		}
	}
	at := 0
	for row := 0; row < len(heads) && s.Err == nil; row++ {
		v, end := s.headKeys[row], row+1
		if ends != nil {
			end = ends[row]
		}
		if s.missing != nil || end == at {
			s.part.AddVertex(v)
		}
		for ; at < end; at++ {
			s.AddKey(v, s.tailKeys[at])
		}
	}
}

func (s *Sink) keys(scratch []uint32, d *gather.Dictionary, names []string) []uint32 {
	keys := slices.Grow(scratch[:0], len(names))[:len(names)]
	if d.Keys(keys, names); s.Err == nil && len(keys) > 0 && slices.Max(keys) >= maxKey {
		s.Err = tooManyNames()
	}
	return keys
}

// At says on what line of the file the next pairs begin.
func (s *Sink) At(line int) {
	s.part.Seal(line)
	if s.all != nil {
		s.all.Add(int64(s.Pairs - s.counted))
		s.counted = s.Pairs
	}
}
