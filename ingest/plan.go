package ingest

import (
	"cmp"
	"strings"
)

// plan says how to read each row of a table.
type plan struct {
	layout Layout
	// head and tail are the columns of the vertex and of its neighbour or item.
	head, tail int
	reach      reach
	list       listStyle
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
func (t *table) read(p plan, s sink) error {
	t.describe(p)
	readRow := func(c *cells) error {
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
		readRow = func(c *cells) error { return m.readRow(c, s) }
	}
	reader := rowReader{lines: t.lines, separator: t.separator}
	var c cells // outside the loop, since it escapes
	rowsRead, verticesBefore := 0, len(s.origins)
	for l, ok := reader.next(); ok; l, ok = reader.next() {
		if l.number <= t.top || t.repeatsHeader(l) {
			continue
		}
		c = t.cellsOf(l)
		if err := cmp.Or(readRow(&c), s.err, t.checkMargin(l)); err != nil {
			return locate(err, "", l.number)
		}
		rowsRead++
	}
	if reader.err == nil && p.oneRowEach && rowsRead > len(t.rows) && 10*(len(s.origins)-verticesBefore) < 9*rowsRead {
		return t.ambiguous(listsOrPairs)
	}
	return reader.err
}

func (t *table) checkMargin(l line) error {
	if t.margin == 0 {
		return nil
	}
	c := cells{rest: l.text, separator: t.separator}
	if len(c.take(t.margin)) > 0 {
		return errorAt(0, "%s begins in a column that is empty above: align it with the other rows", excerpt(l.text))
	}
	return nil
}

// readColumns reads a row of which two columns count.
func (t *table) readColumns(p *plan, c *cells, s sink) error {
	text := c.rest
	var head, tail string
	for column := 0; p.width > 0 || column <= max(p.head, p.tail); column++ {
		cell, ok := c.next()
		if !ok {
			break
		}
		switch {
		case column == p.head:
			head = cell
		case column == p.tail:
			tail = cell
		case p.width > 0 && column >= p.width && cell != "":
			if whole := (cells{rest: text, separator: t.separator}); p.hubs && len(whole.take(hubCells)) == hubCells {
				*p, *c = edgePlan(Adjacency), cells{rest: text, separator: t.separator}
				t.describe(*p)
				return p.readList(c, s)
			}
			return errorAt(0, "%s has more than the %d cells of the rows above: quote a name that holds the separator, or choose a layout with %s-layout",
				excerpt(text), p.width, t.role)
		}
	}
	switch {
	case s.origin == inItems:
		p.list.addAll(s, s.head(head), tail)
	case head == "" || tail == "":
		return errorAt(0, "%s lacks one end of an edge: mend the row, or set --edges-separator, or say --edges-layout adjacency if a vertex may stand alone", excerpt(text))
	default:
		s.edge(s.head(head), tail)
	}
	return nil
}

// readList reads a row that goes on to its end.
func (p *plan) readList(c *cells, s sink) error {
	text := c.rest
	var v uint32
	var skipped string
	for column := range p.tail {
		cell, _ := c.next()
		if column == p.head {
			v = s.head(cell)
		} else {
			skipped = cell
		}
	}
	if p.reach == restOfLine {
		p.list.addAll(s, v, trim(c.rest))
		return nil
	}
	if p.layout == SIF && skipped != "" && trim(c.rest) == "" {
		return errorAt(0, "%s has a relation but no neighbour: mend the row, or choose another --edges-layout", excerpt(text))
	}
	for cell, ok := c.next(); ok; cell, ok = c.next() {
		p.list.addAll(s, v, cell)
	}
	return nil
}

func (t *table) describe(p plan) {
	t.report.Layout = p.layout
	t.report.Separator, t.report.ListSeparator = separatorName(t.separator), separatorName(p.list.separator)
	t.report.Header = nil
	for _, heading := range t.header.cells {
		t.report.Header = append(t.report.Header, strings.Clone(heading))
	}
	if p.reach == oneCell && p.layout != Matrix && (t.rows.width() > 2 || p.head > 0) {
		t.report.Columns = []int{t.margin + p.head + 1, t.margin + p.tail + 1}
	}
}

// usualWidth bounds the rows of a table of columns, unless the user chose its layout.
func (t *table) usualWidth() int {
	switch {
	case t.forced.Layout != "" || len(t.forced.Columns) > 0:
		return 0
	case t.header.cells != nil && !most(t.rows, func(r row) bool { return len(r.cells) > len(t.header.cells) }) && t.separator != ' ':
		return max(2, len(t.header.cells))
	case t.rows.widths() > 1:
		return 0
	}
	return max(2, t.rows.width())
}
