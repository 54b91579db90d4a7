package collect

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/gather"
	"github.com/cooma/cooma/internal/natural"
)

// Spelling turns the names of vertices, as a file writes them, into those by which it is joined.
// Its zero value keeps them.
type Spelling struct {
	Role   text.Role // whose options these are
	Strip  *regexp.Regexp
	Offset int
}

// Changes reports whether any name may come out otherwise than it is written.
func (s Spelling) Changes() bool { return s.Strip != nil || s.Offset != 0 }

// Apply spells a name, or leaves one that it cannot spell.
func (s Spelling) Apply(written string) string {
	if name, _, err := s.spell(written); err == nil {
		return name
	}
	return written
}

func (s Spelling) spell(name string) (spelt string, stripped bool, err error) {
	if s.Strip != nil {
		whole := norm.NFC.String(name)
		if name = s.Strip.ReplaceAllLiteralString(whole, ""); name == "" {
			return "", true, text.Errorf(0, "name-stripped-away",
				`%s leaves nothing of the name %s: make it match less, `+
					`and write \. for a dot`, s.Role.Of("strip"), text.Excerpt(whole))
		}
		stripped = name != whole
	}
	if s.Offset != 0 {
		number, err := strconv.Atoi(name)
		if err != nil || s.Offset > 0 && number > math.MaxInt-s.Offset ||
			s.Offset < 0 && number < math.MinInt-s.Offset {
			return "", stripped, text.Errorf(0, "offset-of-no-number",
				"%s cannot be added to the name %s: mend it, or leave a whole number with %s",
				s.Role.Of("offset"), text.Excerpt(name), s.Role.Of("strip"))
		}
		name = strconv.Itoa(number + s.Offset)
	}
	return name, stripped, nil
}

// rememberedNames bounds those that a sink keeps,
// to spare a regular expression that takes ten times as long as a lookup.
const rememberedNames = 1 << 16

func (s *Sink) respelledKey(written string) uint32 {
	if key, ok := s.remembered[written]; ok {
		return key
	}
	name, stripped, err := s.spelling.spell(written)
	if err != nil && s.Err == nil {
		s.Err = err
	}
	key := s.key(&s.collector.vertices, name)
	s.written.Add(s.collector.written.Key(written))
	if s.Stripped = s.Stripped || stripped; s.spelling.Strip != nil && len(s.remembered) < rememberedNames {
		s.remembered[strings.Clone(written)] = key
	}
	return key
}

// Merge tells of the vertices whose names were written in several ways.
type Merge struct {
	Vertices int
	// Name is the first of them in natural order, and Written its ways in that order.
	Name    string
	Written []string
}

// MergedBy tells what a spelling made one in a pair set that was read with it. It must precede Build.
func (p *PairSet) MergedBy(s Spelling) Merge {
	c := p.collector
	return c.findMerges(c.written, &p.written, func(written uint32) uint32 {
		key, _ := c.vertices.Find(s.Apply(string(c.written.AppendName(nil, written))))
		return key
	})
}

// findMerges takes the keys of names in a dictionary, and the vertex that each becomes.
func (c *Collector) findMerges(d *gather.Dictionary, names *gather.Set, vertexOf func(uint32) uint32) (m Merge) {
	var seen, merged gather.Set
	var vertices []uint32
	for name := range names.All() {
		v := vertexOf(name)
		if vertices = append(vertices, v); seen.Has(v) {
			merged.Add(v)
		}
		seen.Add(v)
	}
	if m.Vertices = merged.Len(); m.Vertices == 0 {
		return m
	}
	m.Name = c.firstNames(merged.All(), 1)[0]
	example, _ := c.vertices.Find(m.Name)
	for name := range names.All() {
		if vertices[0] == example {
			m.Written = append(m.Written, string(d.AppendName(nil, name)))
		}
		vertices = vertices[1:]
	}
	slices.SortFunc(m.Written, natural.Compare)
	return m
}

// InSeveralForms returns, in natural order, the names that the files write in more than one Unicode form.
func (c *Collector) InSeveralForms() []string {
	names := slices.Concat(c.vertices.InSeveralForms(), c.items.InSeveralForms(), c.written.InSeveralForms())
	slices.SortFunc(names, natural.Compare)
	return slices.Compact(names)
}
