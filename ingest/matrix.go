package ingest

import (
	"slices"
	"strings"
)

// matrix reads rows of 0 and 1 under a header of items.
type matrix struct {
	items []string // by column
	head  int      // the column of vertices
	// padded says that a row may leave out its last cells, since the table writes nothing for 0.
	padded bool
}

func newMatrix(t *table, head int) (*matrix, error) {
	c := t.cellsOf(t.header.line)
	m := &matrix{items: c.take(maxColumns + 1), head: head}
	if len(m.items) > maxColumns {
		return nil, errorAt(t.header.number, "more than the limit of %d columns: list each vertex's items instead", maxColumns)
	}
	cornerless := most(t.rows, func(r row) bool {
		c := t.cellsOf(r.line)
		return len(c.take(len(m.items)+2)) == len(m.items)+1
	})
	if cornerless {
		m.items = slices.Insert(m.items, 0, "")
	}
	m.padded = !slices.ContainsFunc(t.rows.from(head+1), func(cell string) bool { held, _ := truth(cell); return !held })
	return m, nil
}

func (m *matrix) readRow(c *cells, s sink) error {
	var v uint32
	column := 0
	for cell, ok := c.next(); ok; cell, ok = c.next() {
		held, valid := truth(cell)
		switch {
		case column < m.head:
		case column == m.head:
			v = s.head(cell)
		case cell != "" && (column >= len(m.items) || m.items[column] == ""):
			return errorAt(0, "column %d has no item in the header: name it there, or remove the cell", column+1)
		case !valid:
			return errorAt(0, "%s under %s is not 0, 1, TRUE or FALSE: mend it, or choose another --items-layout", excerpt(cell), excerpt(m.items[column]))
		case held:
			s.add(v, m.items[column])
		}
		column++
	}
	if column < len(m.items) && !m.padded {
		return errorAt(0, "the row has %d cells and the header %d: complete it", column, len(m.items))
	}
	return nil
}

// areTruths reports whether cells are those of a matrix. A few that are not
// are faults to report, not a reason to take the zeros for items.
func areTruths(cells []string) bool {
	valid := count(cells, func(cell string) bool { _, ok := truth(cell); return ok })
	letters := count(cells, func(cell string) bool { return len(cell) == 1 && !isInteger(cell) })
	if letters > 0 && letters*2 > valid { // x and y are likelier names than marks
		set := setOf(cells)
		return valid == len(cells) && (len(set) == 1 || (len(set) == 2 && (set["T"] && set["F"] || set["Y"] && set["N"] || set["y"] && set["n"])))
	}
	return valid > 0 && 4*valid >= 3*len(cells)
}

// headsMatrix reports whether a row names the items of a matrix below it.
func headsMatrix(first row, body rows, vertices nameSet) bool {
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
		return !vertices.has(corner) && !slices.ContainsFunc(first.cells, isNumber) || width > 2 && every(body, func(r row) bool { return r.hasTwice(1) })
	}
	return !vertices.has(corner) && !inSeries(corner, body.column(0)) && !areTruths(first.cells[1:]) && !strings.ContainsAny(first.cells[1], ",;")
}
