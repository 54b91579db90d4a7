package table

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/text"
)

func (t *Table) planSquare(s square, lists func(name string) bool) (plan, error) {
	t.takeTitles(s.titles)
	if s.headed {
		t.header, t.top, t.rows = t.rows[0], t.rows[0].Number, t.rows[1:]
	}
	p := plan{layout: Matrix, head: unnamed}
	if s.named {
		p.head = 0
	}
	m, err := t.newMatrix(p.head)
	if err != nil {
		return p, err
	}
	switch {
	case s.headed && s.named && every(t.rows.column(0), setOf(m.names).has):
		m.names[0] = ""
	case s.named:
		if err := t.nameColumnsByRows(m); err != nil {
			return p, err
		}
	case !s.headed:
		t.numberColumns(m, lists)
	}
	if !onlyTruths(t.rows.from(p.head+1)) && t.Forced.Where == nil && len(t.rows) > 0 {
		t.Note("every cell that is not 0 is an edge; to keep only the strong ones, use a condition such as --edges-where 'weight>=0.5'")
	}
	p.matrix, p.rowName = m, func(index int) string {
		if index >= len(m.names) {
			return strconv.Itoa(index) // checkSquare reports it
		}
		return m.names[index]
	}
	return p, nil
}

// nameColumnsByRows needs the last row's name to read the first, so it samples them all.
func (t *Table) nameColumnsByRows(m *matrix) error {
	t.lines.SampleUpTo(len(m.names) + maxTitleRows)
	heads := Filter(t.split(t.separator, t.margin+1), func(r row) bool { return r.Number > t.top })
	if len(m.names) > 0 {
		m.names[0] = ""
		copy(m.names[1:], rows(heads).column(t.margin))
	}
	return cmp.Or(t.lines.Err, m.checkSquare(len(heads), 0))
}

// numberColumns counts from 0, unless the item file counts from 1.
func (t *Table) numberColumns(m *matrix, lists func(name string) bool) {
	first := 0
	if !lists("0") && lists(strconv.Itoa(len(m.names))) {
		first = 1
	}
	for i := range m.names {
		m.names[i] = strconv.Itoa(first + i)
	}
	message := fmt.Sprintf("the matrix has no names, so its vertices are named %d to %d", first, first+len(m.names)-1)
	if first == 0 && !lists("0") {
		t.Warn(message + "; if they count from 1, give it a header")
	} else {
		t.Note(message)
	}
}

func (m *matrix) checkSquare(rows, vertices int) error {
	switch columns := count(m.names, func(name string) bool { return name != "" }); {
	case rows != columns:
		return text.ErrorAt(0, "a matrix of %d rows and %d named columns is not square: complete it, or exchange --edges and --items if it holds items", rows, columns)
	case vertices > columns:
		return text.ErrorAt(0, "the header of the matrix names other vertices than its rows do: mend it, or pass over it with --edges-skip 1 if they are in one order")
	}
	return nil
}

// findWeight binds the conditions on a matrix's cells.
func findWeight(column string) (int, error) {
	if !sameHeading(column, "weight") && !sameHeading(column, "value") {
		return 0, text.ErrorAt(0, "a matrix has no column %s: call its cells weight, as in 'weight>=0.5'", text.Excerpt(column))
	}
	return 0, nil
}
