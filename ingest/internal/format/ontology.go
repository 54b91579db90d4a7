package format

import (
	"cmp"
	"io"
	"regexp"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

var oboStart = regexp.MustCompile(`^(!.*\s+)*(format-version:|([\w-]+: .*\s+)*\[(Term|Typedef)\]\s)`)

// Tabulate presents an ontology in OBO, or a GAF, as a typed table, so that labels or aliases can be read from it.
// It leaves any other file alone.
func Tabulate(s *text.Source) error {
	markUnquoted(s)
	start := strings.ReplaceAll(text.Trim(s.Text.Rest), "\r", "\n")
	lines := &text.LineReader{Text: s.Text, Mark: '!'}
	switch {
	case s.Typed != nil:
	case oboStart.MatchString(start):
		terms, err := readOBO(s, lines)
		if err != nil {
			return err
		}
		setTable(s, "OBO", []string{"term_id", "term_name"}, func() ([]string, error) {
			if len(terms) == 0 {
				return nil, io.EOF
			}
			first := terms[0]
			terms = terms[1:]
			return []string{first.id, first.name}, nil
		})
	case gafFormat.hasSignature(start):
		setTable(s, "GAF", gaf[0].Headings, func() ([]string, error) {
			l, ok := lines.Next()
			if !ok {
				return nil, cmp.Or(lines.Err, io.EOF)
			}
			cells := text.Cells{Rest: l.Text, Separator: '\t'}
			return cells.Take(len(gaf[0].Headings)), nil
		})
	}
	return nil
}

func setTable(s *text.Source, format string, headings []string, next func() ([]string, error)) {
	s.Typed = &text.Typed{Format: format}
	for _, heading := range headings {
		s.Typed.Columns = append(s.Typed.Columns, text.Column{Heading: heading})
	}
	s.SetRows(func() ([]string, error) {
		cells, err := next()
		for i, cell := range cells {
			cells[i] = text.Clean(cell)
		}
		return cells, err
	})
}

type term struct{ id, name string }

// readOBO returns the terms, and then their alt_ids that are no term's own id.
func readOBO(s *text.Source, lines *text.LineReader) ([]term, error) {
	type alias struct {
		id string
		of int
	}
	var (
		terms   []term
		aliases []alias
		own     = map[string]bool{}
		inTerm  bool
		held    int64
	)
	for l, ok := lines.Next(); ok; l, ok = lines.Next() {
		switch tag, value, _ := strings.Cut(text.Trim(l.Text), ":"); {
		case strings.HasPrefix(tag, "["):
			if inTerm = !strings.HasPrefix(tag, "[Typedef]"); inTerm {
				terms = append(terms, term{})
			}
		case inTerm && tag == "id":
			terms[len(terms)-1].id = oboValue(value)
			own[terms[len(terms)-1].id] = true
		case inTerm && tag == "name":
			terms[len(terms)-1].name = oboValue(value)
		case inTerm && tag == "alt_id":
			aliases = append(aliases, alias{oboValue(value), len(terms) - 1})
		default:
			continue
		}
		held += valueBytes + int64(len(l.Text))
		if err := s.CheckMemory(held); err != nil {
			return nil, err
		}
	}
	for _, a := range aliases {
		if !own[a.id] {
			terms = append(terms, term{a.id, terms[a.of].name})
		}
	}
	return terms, lines.Err
}

// A value may be followed by qualifiers in braces, whose keys may be IRIs, and by a comment.
// Old files have bare braces within chemical names.
var oboTrailer = regexp.MustCompile(`(\s\{\s*(\w+=|[^\s{}"]+\s*=\s*").*\})?(\s+!.*)?$`)

var oboEscapes = strings.NewReplacer(`\\`, `\`, `\n`, " ", `\W`, " ", `\t`, " ", `\`, "")

func oboValue(written string) string {
	if strings.ContainsAny(written, "{!") {
		written = oboTrailer.ReplaceAllString(written, "")
	}
	return strings.Clone(text.Trim(oboEscapes.Replace(written)))
}
