package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cooma/cooma/ingest/internal/text"
)

// Schema is what a named format's specification says of its table. Its columns are given by their headings.
type Schema struct {
	// Marks are headings that together tell the format.
	Marks []string
	// Headings are for a format whose files have none.
	Headings []string
	// Identifiers are the ways in which a row names its vertices, the surest first. A file need not have all.
	Identifiers []Identifier
	// Item is empty for a table of edges.
	Item string
	// Qualifier is a column in which NOT makes the row no annotation.
	Qualifier string
	// Comment begins a line of comment, as # does.
	Comment byte

	header    row
	separator byte
	top       int // the header's line
}

// Identifier is one kind of name for vertices.
type Identifier struct {
	// Name is what the report calls it; by default, its first column.
	Name string
	// Columns are those of an edge's ends, or the one of an annotation's vertex.
	Columns []string
	// Separator parts several names in a cell. With FirstOnly, the others are of other kinds.
	Separator byte
	FirstOnly bool
}

// identifier is an Identifier found in a table.
type identifier struct {
	name       string
	head, tail int
	list       ListStyle
	firstOnly  bool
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
	return slices.IndexFunc(s.header.cells, func(cell string) bool { return plainHeading(cell) == plain })
}

// Top is those of a file's first lines that could be a header.
type Top []topLine

type topLine struct {
	text.Line
	plain string
}

// TopOf finds them in the start of a file.
func TopOf(start string) (top Top) {
	for _, l := range text.FirstLines(start, maxPreamble) {
		// Older files of NCBI have "#Format: tax_id GeneID ... (tab is used as a separator ...)".
		heads, described := strings.CutPrefix(strings.TrimLeft(l.Text, "#"), "Format: ")
		if described {
			heads, _, _ = strings.Cut(heads, " (")
			heads = strings.ReplaceAll(heads, " ", "\t")
		}
		if len(heads) <= 4096 && strings.ContainsFunc(heads, unicode.IsLetter) {
			top = append(top, topLine{text.Line{Text: heads, Number: l.Number}, plainHeading(heads)})
		}
	}
	return top
}

// Match returns the first schema whose marks one of the lines has as headings, or nil.
func (top Top) Match(schemas []Schema) *Schema {
	for _, s := range schemas {
		last := plainHeading(s.Marks[len(s.Marks)-1])
		for _, l := range top {
			if strings.Contains(l.plain, last) && s.adopt(l.Line) {
				return &s
			}
		}
	}
	return nil
}

func (s *Schema) adopt(l text.Line) bool {
	for _, separator := range []byte("\t,; ") {
		c := text.Cells{Rest: l.Text, Separator: separator}
		s.header, s.separator, s.top = row{l, c.Take(sampleCells)}, separator, l.Number
		if every(s.Marks, func(mark string) bool { return s.find(mark) >= 0 }) {
			return true
		}
	}
	return false
}

// Headless returns a schema that has Headings, ready for a file that lacks them.
func (s Schema) Headless() *Schema {
	s.header = row{cells: s.Headings}
	return &s
}

func (t *Table) planSchema() (plan, error) {
	s := t.Schema
	t.header = s.header
	if at := s.find(s.Qualifier); s.Qualifier != "" && at >= 0 {
		t.Forced.Where = slices.Insert(slices.Clone(t.Forced.Where), 0, Condition{Column: strconv.Itoa(at + 1), operator: unqualified})
	}
	p := plan{layout: Pairs}
	for _, id := range s.Identifiers {
		found := identifier{cmp.Or(id.Name, id.Columns[0]), s.find(id.Columns[0]), s.find(cmp.Or(s.Item, id.Columns[len(id.Columns)-1])), ListStyle{Separator: id.Separator}, id.FirstOnly}
		if found.head >= 0 && found.tail >= 0 {
			p.identifiers = append(p.identifiers, found)
		}
	}
	columns, err := t.forcedColumns()
	switch {
	case err != nil:
		return p, err
	case len(columns) > 2:
		return itemTable{Table: t}.planTraits(columns[0], columns[1:])
	case len(columns) == 2:
		chosen := identifier{head: columns[0]}
		if at := slices.IndexFunc(p.identifiers, func(id identifier) bool { return id.head == chosen.head }); at >= 0 {
			chosen = p.identifiers[at]
		}
		chosen.tail, p.identifiers = columns[1], p.identifiers[:0]
		p.identifiers = append(p.identifiers, chosen)
	case p.identifiers == nil:
		return p, text.ErrorAt(s.top, "the columns that name its vertices are missing: pick two with %s-columns", t.Role)
	}
	if len(p.identifiers) == 1 {
		p.identifiers[0].name = ""
	}
	if t.Role == text.ItemRole {
		t.Report.Attribute = t.header.cell(p.identifiers[0].tail)
		p.list.Separator = text.ParseSeparator(t.Forced.ListSeparator)
	}
	return p, nil
}

// each visits the vertices that a cell names. These formats write "-" for none.
func (id *identifier) each(cell string, visit func(name string)) {
	if id.firstOnly {
		cell, _, _ = strings.Cut(cell, string(rune(id.list.Separator)))
	}
	if cell != "-" {
		id.list.Each(cell, visit)
	}
}

// readIdentified reads a row once for each kind of identifier.
func (l *lane) readIdentified() error {
	if len(l.cells) <= max(l.identifiers[0].head, l.identifiers[0].tail) {
		return text.ErrorAt(0, "%s has too few cells for the format %s: mend the row, or fetch the file again", text.Excerpt(l.line.Text), l.Report.Layout)
	}
	for i := range l.identifiers {
		id, s, named := &l.identifiers[i], l.sinks[i], false
		id.each(l.cell(id.head), func(head string) {
			if l.Role == text.EdgeRole {
				id.each(l.cell(id.tail), func(tail string) {
					named = true
					s.Add(s.Head(head), tail)
				})
			} else if named = true; l.cell(id.tail) != "-" {
				l.list.AddAll(s, s.Head(head), l.cell(id.tail))
			}
		})
		if !named {
			s.Unnamed++
		}
	}
	return nil
}
