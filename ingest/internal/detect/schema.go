package detect

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Schema is what a named format's specification says of its table. Its columns are given by their headings.
type Schema struct {
	// Marks are headings that together tell the format.
	Marks []string
	// Headings are for a format whose files have none, and Separator for one that no header shows.
	Headings  []string
	Separator byte
	// Comment begins a line of comment, as # does.
	Comment byte
	Cells   Cells

	// Identifiers are the ways in which a row names its vertices, the surest first. A file need not have all.
	Identifiers []Identifier
	// Item is empty for a table of edges.
	Item string
	// Denial is a column and a word in it that make a row no annotation or edge, and what the report calls that.
	Denial [3]string

	// Captions are the headings, in a matrix, of the columns before the items. Remarks begin rows below the header that
	// are no vertex's.
	Captions, Remarks []string
	// Sized says that a line above the header counts the rows and the items, and perhaps the further captions and the
	// remarks.
	Sized bool

	header Row
}

// Cells is what those of a named format hold.
type Cells int

// The kinds of cells.
const (
	Names    Cells = iota // a vertex and its item or its neighbour
	Counts                // a vertex, and a list of item:count
	Numbers               // a matrix
	Presence              // a matrix in which any text means 1
)

// Identifier is one kind of name for vertices.
type Identifier struct {
	// Name is what the report calls it; by default, its first column.
	Name string
	// Columns are those of an edge's ends, or the one of an annotation's vertex.
	Columns []string
	// Separator parts several names in a cell.
	Separator byte
	// Trim, if not nil, returns the part of a name that counts.
	Trim func(name string) string
}

// Kind is an Identifier found in a table.
type Kind struct {
	Identifier
	Head, Tail int
}

// Each visits the vertices that a cell names. These formats write "-" for none.
func (k *Kind) Each(cell string, visit func(name string)) {
	if cell == "-" {
		return
	}
	syntax.List{Separator: k.Separator}.Each(cell, func(name string) {
		if k.Trim != nil {
			name = k.Trim(name)
		}
		if name != "" {
			visit(name)
		}
	})
}

// plainHeading spells a heading as it is after any program has rewritten it: "#term ID" may be term_id or X.term.ID.
func plainHeading(heading string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, strings.TrimPrefix(heading, "X."))
}

func (s *Schema) find(heading string) int {
	plain := plainHeading(heading)
	return slices.IndexFunc(s.header.Cells, func(cell string) bool { return plainHeading(cell) == plain })
}

// Skip returns the lines down to its header.
func (s *Schema) Skip() int { return s.header.Number }

// Top is those of a file's first lines that could be a header.
type Top []topLine

type topLine struct {
	text.Line
	plain string
}

// TopOf finds them in the start of a file, unless its source has headings of its own.
func TopOf(start string, typed *text.Typed) (top Top) {
	lines := text.FirstLines(start, maxPreamble)
	if typed != nil {
		lines = []text.Line{{Text: strings.Join(typedHeader(typed).Cells, "\t")}}
	}
	for _, l := range lines {
		// Older files of NCBI have "#Format: tax_id GeneID ... (tab is used as a separator ...)".
		heads, described := strings.CutPrefix(strings.TrimLeft(l.Text, "#"), "Format: ")
		if described {
			heads, _, _ = strings.Cut(heads, " (")
			heads = strings.ReplaceAll(heads, " ", "\t")
		}
		if strings.ContainsFunc(heads, unicode.IsLetter) {
			plain := plainHeading(heads[:min(len(heads), 4096)])
			top = append(top, topLine{text.Line{Text: heads, Number: l.Number}, plain})
		}
	}
	return top
}

// Match returns the first schema whose marks one of the lines has as headings, or nil.
func (top Top) Match(schemas []Schema) *Schema {
	for _, s := range schemas {
		for _, l := range top {
			if s.Marks != nil && strings.Contains(l.plain, plainHeading(s.Marks[len(s.Marks)-1])) && s.adopt(l.Line) {
				return &s
			}
		}
	}
	return nil
}

func (s *Schema) adopt(l text.Line) bool {
	for _, separator := range []byte("\t,; ") {
		c := text.Cells{Rest: l.Text, Separator: separator}
		s.header, s.Separator = Row{Line: l, Cells: c.Take(columns.SampleCells)}, separator
		if syntax.Every(s.Marks, func(mark string) bool { return s.find(mark) >= 0 }) {
			if s.Cells != Names {
				s.header = Row{} // it may be longer than the start of the file, so the sample takes it
				s.header.Number = l.Number - 1
			}
			return true
		}
	}
	return false
}

// Headless returns the schema ready for a file in which no headings were found, or nil if it needs them.
func (s Schema) Headless() *Schema {
	if s.Marks != nil && s.Headings == nil {
		return nil
	}
	s.header = Row{Cells: s.Headings}
	return &s
}
