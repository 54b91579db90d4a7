package explorer

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

const (
	// maxSuggestions keeps the names of a large graph from swelling every page.
	maxSuggestions = 1000
	// linesSuffix ends the parameter of a text area, which holds a whole list.
	linesSuffix = "-lines"
)

type form struct {
	Boxes    []box
	Numbers  []numberInput
	Lists    []listInput
	Of, Sort string
	Orders   []order
	Chips    []chip
	Invalid  string // the key of the field to correct
}

type box struct {
	nameField
	Chosen      []string
	Typed       string // what fits no single name or label, left in the box to be corrected
	Suggestions []report.Name
}

type numberInput struct {
	numberField
	Value string
}

type listInput struct {
	nameField
	Lines string
}

// chip shows a part of the filter, and leads to the filter without it.
type chip struct {
	link
	Class string
}

func newForm(view *kv.View, s selection) form {
	f := form{Of: s.get("of"), Sort: s.get("sort"), Orders: orders}
	for _, field := range boxFields {
		f.addBox(field, field.names(view), s)
	}
	for _, field := range listFields {
		f.Lists = append(f.Lists, listInput{field, strings.Join(s[field.Key], "\n")})
		if n := len(s[field.Key]); n > 0 {
			f.addChip(fmt.Sprintf("%s (%d)", field.Label, n), field.Noun, s.with(field.Key))
		}
	}
	for _, field := range numberFields {
		value := s.get(field.Key)
		if f.Numbers = append(f.Numbers, numberInput{field, value}); value != "" {
			f.addChip(field.Label+" "+value, "bound", s.with(field.Key))
		}
	}
	return f
}

func (f *form) addChip(text, class string, without selection) {
	f.Chips = append(f.Chips, chip{link{text, without.url()}, class})
}

func (f *form) addBox(field nameField, names *kv.Names, s selection) {
	b := box{nameField: field}
	for _, text := range s[field.Key] {
		chosen := report.Name{Text: text, ID: text}
		if number, err := names.Resolve(text); err == nil {
			chosen = report.NameOf(names, number)
		} else if b.Typed == "" {
			b.Typed = text
			continue
		}
		b.Chosen = append(b.Chosen, chosen.ID)
		f.addChip(chosen.Text, "chosen "+field.Noun, s.replacing(field.Key, text))
	}
	if names.Len() <= maxSuggestions {
		b.Suggestions = report.NamesOf(names, connector.All(names.Len()), maxSuggestions).Shown
	}
	f.Boxes = append(f.Boxes, b)
}

// sentByForm reports whether a query has the empty fields or the text areas that the form sends.
func sentByForm(query url.Values) bool {
	for key, values := range query {
		if slices.Contains(values, "") || strings.HasSuffix(key, linesSuffix) {
			return true
		}
	}
	return false
}

// readForm turns each text area into the names on its lines.
func (v visit) readForm(query url.Values) selection {
	for _, field := range listFields {
		lines := splitTrimmed(query.Get(field.Key+linesSuffix), func(r rune) bool { return r == '\n' || r == '\r' })
		if len(lines) == 1 {
			lines = v.splitLine(field, lines[0])
		}
		query[field.Key] = append(query[field.Key], lines...)
	}
	return selectionOf(query)
}

// splitLine reads a list that was pasted as one line, with commas or with spaces. A name may hold those too.
func (v visit) splitLine(field nameField, line string) []string {
	isComma := func(r rune) bool { return r == ',' || r == ';' || r == '\t' }
	for _, names := range [][]string{{line}, splitTrimmed(line, isComma), splitTrimmed(line, unicode.IsSpace)} {
		var f kv.Filter
		*field.of(&f) = names
		if unknown, err := v.store.UnknownNames(f); err == nil && len(unknown) < len(names) {
			return names
		}
	}
	return []string{line}
}

func splitTrimmed(text string, isSeparator func(rune) bool) (parts []string) {
	for part := range strings.FieldsFuncSeq(text, isSeparator) {
		if part = strings.TrimSpace(part); part != "" && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return parts
}
