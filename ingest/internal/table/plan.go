package table

import (
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// plan says how to read each row of a table.
type plan struct {
	layout Layout
	// head and tail are the columns of the vertex and of its neighbour or item.
	head, tail int
	reach      reach
	list       ListStyle
	// width is the most cells that a row may have, or 0 for any number.
	width int
	// hubs admits very long rows as adjacency lists, since the sample could be of that layout too.
	hubs bool
	// oneRowEach says that the layout was guessed from each vertex having one row.
	oneRowEach bool

	// rowName gives the vertex of each row, counted from 0, where head is unnamed.
	rowName func(index int) string

	// At most one of these is set. Each takes the place of tail.
	matrix      *matrix
	traits      []trait
	identifiers []identifier
}

// unnamed is the head of a table whose rows do not name their vertex.
const unnamed = -1

// reach is how much of a row, from the tail column on, holds names.
type reach int

const (
	oneCell reach = iota
	allCells
	restOfLine // as one list, though it holds the table's separator
)

// trait is a column of a node table, whose items are spelt column=value.
type trait struct {
	column int
	prefix string
	list   ListStyle
}

// readsTwoColumns reports whether just head and tail count, so that the others are ignored.
func (p *plan) readsTwoColumns() bool {
	return p.reach == oneCell && p.matrix == nil && p.traits == nil && p.identifiers == nil
}

// lastColumn returns the last that is looked up by its place.
func (p *plan) lastColumn(s *Sieve) int {
	last := max(p.head, 0)
	for _, c := range s.conditions {
		last = max(last, c.at)
	}
	for _, t := range p.traits {
		last = max(last, t.column)
	}
	for _, id := range p.identifiers {
		last = max(last, id.head, id.tail)
	}
	return last
}

// weights returns, as bits, the ignored columns of numbers, in which a 0 may mean that the row is no edge or item.
func (t *Table) weights(p *plan, s *Sieve) (columns uint64) {
	if !p.readsTwoColumns() || p.layout == Labelled {
		return 0
	}
	for column := min(p.head, p.tail) + 1; column < min(t.rows.width(), 64); column++ {
		heading := t.header.cell(column)
		if column != p.head && column != p.tail && !s.tests(column) && (!vertexWords.heads(heading) || measureWords.heads(heading)) &&
			most(t.rows.column(column), IsNumber) {
			columns |= 1 << column
		}
	}
	return columns
}

func (t *Table) describe(p plan) {
	if t.Schema == nil {
		t.Report.Layout = p.layout
	}
	t.Report.Separator, t.Report.ListSeparator = text.SeparatorName(t.separator), text.SeparatorName(p.list.Separator)
	t.Report.Header, t.Report.Columns = nil, nil
	if t.header.Text != "" {
		for _, heading := range t.header.cells {
			t.Report.Header = append(t.Report.Header, strings.Clone(heading))
		}
	}
	if p.readsTwoColumns() && (t.rows.width() > 2 || p.head > 0) && p.head != unnamed {
		t.Report.Columns = []int{t.margin + p.head + 1, t.margin + p.tail + 1}
	}
}

// usualWidth bounds the rows of a table of columns, unless the user chose its layout.
func (t *Table) usualWidth() int {
	switch {
	case t.Forced.Layout != "" || len(t.Forced.Columns) > 0:
		return 0
	case t.header.cells != nil && !most(t.rows, func(r row) bool { return len(r.cells) > len(t.header.cells) }) && t.separator != ' ':
		return max(2, len(t.header.cells))
	case t.rows.widths() > 1:
		return 0
	}
	return max(2, t.rows.width())
}

func (t *Table) checkMargin(l text.Line) error {
	if t.margin == 0 {
		return nil
	}
	c := text.Cells{Rest: l.Text, Separator: t.separator}
	if len(c.Take(t.margin)) > 0 {
		return text.ErrorAt(0, "%s begins in a column that is empty above: align it with the other rows", text.Excerpt(l.Text))
	}
	return nil
}
