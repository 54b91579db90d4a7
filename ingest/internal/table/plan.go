package table

import (
	"cmp"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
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
}

// reach is how much of a row, from the tail column on, holds names.
type reach int

const (
	oneCell reach = iota
	allCells
	restOfLine // as one list, though it holds the table's separator
)

// read applies a plan to the whole table.
func (t *Table) read(p plan, s collect.Sink) error {
	t.describe(p)
	readRow := func(c *text.Cells) error {
		if p.reach == oneCell {
			return t.readColumns(&p, c, s)
		}
		return p.readList(c, s)
	}
	if p.layout == Matrix {
		m, err := newMatrix(t, p.head)
		if err != nil {
			return err
		}
		readRow = func(c *text.Cells) error { return m.readRow(c, s) }
	}
	reader := text.RowReader{Lines: t.lines, Separator: t.separator}
	var c text.Cells // outside the loop, since it escapes
	rowsRead, verticesBefore := 0, len(s.Origins)
	for l, ok := reader.Next(); ok; l, ok = reader.Next() {
		if l.Number <= t.top || t.repeatsHeader(l) {
			continue
		}
		c = t.cellsOf(l)
		if err := cmp.Or(readRow(&c), s.Err, t.checkMargin(l)); err != nil {
			return text.Locate(err, "", l.Number)
		}
		rowsRead++
	}
	if reader.Err == nil && p.oneRowEach && rowsRead > len(t.rows) && 10*(len(s.Origins)-verticesBefore) < 9*rowsRead {
		return t.ambiguous(listsOrPairs)
	}
	return reader.Err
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

// readColumns reads a row of which two columns count.
func (t *Table) readColumns(p *plan, c *text.Cells, s collect.Sink) error {
	raw := c.Rest
	var head, tail string
	for column := 0; p.width > 0 || column <= max(p.head, p.tail); column++ {
		cell, ok := c.Next()
		if !ok {
			break
		}
		switch {
		case column == p.head:
			head = cell
		case column == p.tail:
			tail = cell
		case p.width > 0 && column >= p.width && cell != "":
			if whole := (text.Cells{Rest: raw, Separator: t.separator}); p.hubs && len(whole.Take(hubCells)) == hubCells {
				*p, *c = edgePlan(Adjacency), text.Cells{Rest: raw, Separator: t.separator}
				t.describe(*p)
				return p.readList(c, s)
			}
			return text.ErrorAt(0, "%s has more than the %d cells of the rows above: quote a name that holds the separator, or choose a layout with %s-layout",
				text.Excerpt(raw), p.width, t.Role)
		}
	}
	switch {
	case s.Origin == collect.InItems:
		p.list.AddAll(s, s.Head(head), tail)
	case head == "" || tail == "":
		return text.ErrorAt(0, "%s lacks one end of an edge: mend the row, or set --edges-separator, or say --edges-layout adjacency if a vertex may stand alone", text.Excerpt(raw))
	default:
		s.Edge(s.Head(head), tail)
	}
	return nil
}

// readList reads a row that goes on to its end.
func (p *plan) readList(c *text.Cells, s collect.Sink) error {
	raw := c.Rest
	var v uint32
	var skipped string
	for column := range p.tail {
		cell, _ := c.Next()
		if column == p.head {
			v = s.Head(cell)
		} else {
			skipped = cell
		}
	}
	if p.reach == restOfLine {
		p.list.AddAll(s, v, text.Trim(c.Rest))
		return nil
	}
	if p.layout == SIF && skipped != "" && text.Trim(c.Rest) == "" {
		return text.ErrorAt(0, "%s has a relation but no neighbour: mend the row, or choose another --edges-layout", text.Excerpt(raw))
	}
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		p.list.AddAll(s, v, cell)
	}
	return nil
}

func (t *Table) describe(p plan) {
	t.Report.Layout = p.layout
	t.Report.Separator, t.Report.ListSeparator = text.SeparatorName(t.separator), text.SeparatorName(p.list.Separator)
	t.Report.Header = nil
	for _, heading := range t.header.cells {
		t.Report.Header = append(t.Report.Header, strings.Clone(heading))
	}
	if p.reach == oneCell && p.layout != Matrix && (t.rows.width() > 2 || p.head > 0) {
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
