package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/text"
)

// square is the shape of an adjacency matrix.
type square struct {
	titles        int // rows above it
	headed, named bool
}

// findSquare knows an adjacency matrix, with the vertices' names above it, beside it, both or neither.
func (t *Table) findSquare() (square, bool) {
	forced := t.Forced.Layout == Matrix
	if !forced && (t.Forced.Layout != "" || t.Forced.Columns != nil) || len(t.rows) < 2 {
		return square{}, forced
	}
	titles := 0
	for titles < min(len(t.rows)-2, maxTitleRows) && len(t.rows[titles:titles+1].from(0)) == 1 {
		titles++
	}
	all := t.rows[titles:min(len(t.rows), titles+surveyRows)]
	for _, s := range []square{{titles, true, true}, {titles, false, false}, {titles, false, true}, {titles, true, false}} {
		if s.headed && t.Forced.Header == NoHeader || !s.headed && t.Forced.Header == WithHeader {
			continue
		}
		if t.isSquare(s, all, forced) {
			return s, true
		}
	}
	// The reader tells what is wrong with it.
	return square{titles, !every(all[:1].from(1), isValue) || all[0].cells[0] == "", !every(all[1:].column(0), isValue)}, forced
}

func (t *Table) isSquare(s square, all rows, forced bool) bool {
	body, left, count := all, 0, len(t.rows)-s.titles
	if s.headed {
		body, count = all[1:], count-1
	}
	if s.named {
		left = 1
	}
	// A matrix too tall for the sample is at least as wide.
	if all.width() < min(count, sampleCells) || !every(body.from(left), isValue) {
		return false
	}
	n := len(t.wholeRow(body[0])) - left
	if s.headed && s.named {
		return t.namesAgree(all, count, forced)
	}
	if body.widths() > 1 || n < count || t.lines.SampledAll() && n != count ||
		s.headed && (len(t.wholeRow(all[0])) != n || all[0].hasTwice(0) || headerJudge{}.isPlainHeader(all[0])) || s.named && body.repeats(0) > 0 {
		return false
	}
	zero, even := body.diagonal(left)
	symmetric := body.isSymmetric(left)
	return forced || n >= 4 && (zero || even && symmetric || onlyTruths(body.from(left))) || n == 3 && zero && symmetric
}

// namesAgree reports whether the header names the vertices that begin the rows.
func (t *Table) namesAgree(all rows, count int, forced bool) bool {
	names, body := t.wholeRow(all[0]), all[1:]
	heads := body.column(0)
	if !slices.Contains(heads, names[0]) && len(t.wholeRow(body[0])) <= len(names) {
		names = names[1:] // the corner
	}
	if body.repeats(0) > 0 || !every(heads, setOf(names).has) || len(names) < count || t.lines.SampledAll() && len(names) != count {
		return false
	}
	// Where the names are numbers too, a few rows of an edge list or of adjacency lists can look like this.
	_, even := body.diagonal(1)
	return forced || !every(heads, isValue) || (onlyTruths(body.from(1)) || even && len(names) > 2) && !IsNumber(all[0].cells[0]) || body.width() > len(all[0].cells) && even
}

func onlyTruths(cells []string) bool {
	return every(cells, func(cell string) bool { _, ok := Truth(cell); return ok })
}

// diagonal reports whether it is all 0, and whether it is all one value.
func (all rows) diagonal(left int) (zero, even bool) {
	for i, r := range all {
		if r.cell(left+i) != all[0].cell(left) {
			return false, false
		}
	}
	value, _ := cellValue(all[0].cell(left))
	return value == 0, true
}

func (all rows) isSymmetric(left int) bool {
	for i := range all {
		for j := range i {
			if all[i].cell(left+j) != all[j].cell(left+i) {
				return false
			}
		}
	}
	return true
}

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
	case s.headed && s.named:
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
	copy(m.names[min(1, len(m.names)):], rows(heads).column(t.margin))
	return cmp.Or(t.lines.Err, m.checkSquare(len(heads)))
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

func (m *matrix) checkSquare(rows int) error {
	if columns := count(m.names, func(name string) bool { return name != "" }); rows != columns {
		return text.ErrorAt(0, "a matrix of %d rows and %d named columns is not square: complete it, or exchange --edges and --items if it holds items", rows, columns)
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
