package table

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// none is what the COOMA authors write for a vertex without items.
const none = "!"

// ListStyle is the way that several names stand in one cell. The zero value keeps a cell whole.
type ListStyle struct {
	Separator byte
	bracketed bool // as in ['a', 'b']
}

func isBracketed(cell string) bool {
	return len(cell) > 1 && slices.Contains([]string{"[]", "{}", "()"}, cell[:1]+cell[len(cell)-1:])
}

func (l ListStyle) cellsOf(cell string) text.Cells {
	if l.bracketed && cell == "set()" {
		return text.Cells{Done: true}
	}
	if l.bracketed && isBracketed(cell) {
		return text.Cells{Rest: cell[1 : len(cell)-1], Separator: l.Separator, Pythonic: true}
	}
	return text.Cells{Rest: cell, Separator: l.Separator}
}

// AddAll gives v each name in the cell.
func (l ListStyle) AddAll(s *collect.Sink, v uint32, cell string) {
	l.Each(cell, func(name string) { s.Add(v, name) })
}

// Each visits the names in a cell.
func (l ListStyle) Each(cell string, visit func(name string)) {
	if l == (ListStyle{}) {
		if cell != "" && cell != none {
			visit(cell)
		}
		return
	}
	// The cells below read any other JSON list as JSON does.
	if l.bracketed && (l.Separator != ',' || strings.Contains(cell, `\`) || strings.Contains(cell, "null")) {
		if names, ok := JSONList(cell); ok {
			for _, name := range names {
				visit(name)
			}
			return
		}
	}
	c := l.cellsOf(cell)
	for name, ok := c.Next(); ok; name, ok = c.Next() {
		if name != "" && name != none {
			visit(name)
		}
	}
}

// JSONList returns the names in a JSON array. A number is the name that it spells, and null is none.
func JSONList(cell string) (names []string, ok bool) {
	var values []json.RawMessage
	if !strings.HasPrefix(cell, "[") || json.Unmarshal([]byte(cell), &values) != nil {
		return nil, false
	}
	for _, value := range values {
		if name := JSONName(value); name != "" {
			names = append(names, name)
		}
	}
	return names, true
}

// JSONName returns the name that a valid JSON value spells, which is empty for null.
func JSONName(value json.RawMessage) string {
	var name string
	if json.Unmarshal(value, &name) != nil {
		return string(value)
	}
	return text.Trim(name)
}

func (l ListStyle) parts(cell string) []string {
	c := l.cellsOf(cell)
	return c.Take(sampleCells)
}

// looseParts splits a cell at everything that might part a list. It returns nil for a cell that has nothing such.
func looseParts(cell string) []string {
	const marks = ",;| []{}'\""
	if !strings.ContainsAny(cell, marks) {
		return nil
	}
	return strings.FieldsFunc(cell[:min(len(cell), 4096)], func(r rune) bool { return strings.ContainsRune(marks, r) })
}
