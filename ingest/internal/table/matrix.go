package table

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// matrix reads rows of 0 and 1 under a header of items.
type matrix struct {
	items []string // by column
	head  int      // the column of vertices
	// padded says that a row may leave out its last cells, since the table writes nothing for 0.
	padded bool
}

func newMatrix(t *Table, head int) (*matrix, error) {
	c := t.cellsOf(t.header.Line)
	m := &matrix{items: c.Take(text.MaxColumns + 1), head: head}
	if len(m.items) > text.MaxColumns {
		return nil, text.ErrorAt(t.header.Number, "more than the limit of %d columns: list each vertex's items instead", text.MaxColumns)
	}
	cornerless := most(t.rows, func(r row) bool {
		c := t.cellsOf(r.Line)
		return len(c.Take(len(m.items)+2)) == len(m.items)+1
	})
	if cornerless {
		m.items = slices.Insert(m.items, 0, "")
	}
	m.padded = !slices.ContainsFunc(t.rows.from(head+1), func(cell string) bool { held, _ := Truth(cell); return !held })
	return m, nil
}

func (m *matrix) readRow(c *text.Cells, s collect.Sink) error {
	var v uint32
	column := 0
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		held, valid := Truth(cell)
		switch {
		case column < m.head:
		case column == m.head:
			v = s.Head(cell)
		case cell != "" && (column >= len(m.items) || m.items[column] == ""):
			return text.ErrorAt(0, "column %d has no item in the header: name it there, or remove the cell", column+1)
		case !valid:
			return text.ErrorAt(0, "%s under %s is not 0, 1, TRUE or FALSE: mend it, or choose another --items-layout", text.Excerpt(cell), text.Excerpt(m.items[column]))
		case held:
			s.Add(v, m.items[column])
		}
		column++
	}
	if column < len(m.items) && !m.padded {
		return text.ErrorAt(0, "the row has %d cells and the header %d: complete it", column, len(m.items))
	}
	return nil
}

// areTruths reports whether cells are those of a matrix. A few that are not
// are faults to report, not a reason to take the zeros for items.
func areTruths(cells []string) bool {
	valid := count(cells, func(cell string) bool { _, ok := Truth(cell); return ok })
	letters := count(cells, func(cell string) bool { return len(cell) == 1 && !isInteger(cell) })
	if letters > 0 && letters*2 > valid { // x and y are likelier names than marks
		set := setOf(cells)
		return valid == len(cells) && (len(set) == 1 || (len(set) == 2 && (set["T"] && set["F"] || set["Y"] && set["N"] || set["y"] && set["n"])))
	}
	return valid > 0 && 4*valid >= 3*len(cells)
}

// headsMatrix reports whether a row names the items of a matrix below it.
func headsMatrix(first row, body rows, vertices NameSet) bool {
	width := len(first.cells)
	body = body[:min(len(body), 256)]
	if width < 2 || body.width() > width+1 || first.hasTwice(1) || !areTruths(body.from(1)) {
		return false
	}
	corner := first.cells[0]
	if corner == "" {
		return true
	}
	// R writes no heading above the vertices.
	if every(body, func(r row) bool { return len(r.cells) == width+1 }) {
		return !vertices.has(corner) && !slices.ContainsFunc(first.cells, IsNumber) || width > 2 && every(body, func(r row) bool { return r.hasTwice(1) })
	}
	return !vertices.has(corner) && !inSeries(corner, body.column(0)) && !areTruths(first.cells[1:]) && !strings.ContainsAny(first.cells[1], ",;")
}
