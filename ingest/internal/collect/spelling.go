package collect

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/ingest/internal/text"
)

// Spelling turns the names of vertices, as a file writes them, into those by which it is joined. Its zero value keeps them.
type Spelling struct {
	Role   text.Role // whose flags these are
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
			return "", true, text.ErrorAt(0, `%s-strip leaves nothing of the name %s: make it match less, and write \. for a dot`, s.Role, text.Excerpt(whole))
		}
		stripped = name != whole
	}
	if s.Offset != 0 {
		number, err := strconv.Atoi(name)
		if err != nil || s.Offset > 0 && number > math.MaxInt-s.Offset || s.Offset < 0 && number < math.MinInt-s.Offset {
			return "", stripped, text.ErrorAt(0, "%s-offset cannot be added to the name %s: mend it, or leave a whole number with %[1]s-strip", s.Role, text.Excerpt(name))
		}
		name = strconv.Itoa(number + s.Offset)
	}
	return name, stripped, nil
}

// rememberedNames bounds those that a sink keeps, to spare a regular expression that takes ten times as long as a lookup.
const rememberedNames = 1 << 16

func (s *Sink) speltKey(written string) uint32 {
	if key, ok := s.remembered[written]; ok {
		return key
	}
	name, stripped, err := s.spelling.spell(written)
	if err != nil && s.Err == nil {
		s.Err = err
	}
	key := s.key(&s.vertices, name)
	if s.Stripped = s.Stripped || stripped; s.spelling.Strip != nil && len(s.remembered) < rememberedNames {
		s.remembered[strings.Clone(written)] = key
	}
	return key
}
