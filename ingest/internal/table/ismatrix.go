package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

func (t itemTable) isMatrix(head int) bool {
	top := t.rows[:min(len(t.rows), surveyRows)]
	if !areTruths(top.from(head + 1)) {
		return t.isMixedMatrix(head, top)
	}
	if t.header.cells == nil {
		// A few rows that differ are faults to report.
		alike := count(top, func(r row) bool {
			return len(r.cells) > 3 && len(r.cells) == len(top[len(top)/2].cells) && r.hasTwice(1)
		})
		return (top.repeats(0) == 0 || top.width() > 5) && 4*alike >= 3*len(top)
	}
	// Under "vertex,item,weight" the ones and zeros are names and weights.
	first := t.header.cell(head + 1)
	if len(t.header.cells) == head+2 {
		return !isHeading(first) && t.rows.width() <= head+3 && t.rows.repeats(head) == 0 && !isPlural(first) || t.rows.width() == head+3 && t.rows.widths() == 1 && !isHeading(first)
	}
	return !itemWords.heads(first) || !measureWords.heads(t.header.cell(head+2))
}

// isMixedMatrix knows a matrix with other numbers than 0 and 1, or with several columns of text.
func (t itemTable) isMixedMatrix(head int, top rows) bool {
	headed := t.header.cells != nil
	if top.width() < head+3 || headed && top.width() > len(t.header.cells)+1 || !headed && top.widths() > 1 {
		return false
	}
	c := t.columnsAfter(head)
	// A long table has several rows a vertex. So may a matrix, but that has many a 0.
	long := 4*top.repeats(head) >= len(top) && (c.texts > 0 && 2*top.repeats(head) >= len(top) || c.first.truths <= c.first.numbers/2)
	switch {
	case c.values <= max(c.texts, 1), c.named, c.all.words > 0, c.all.answers > 0, c.texts > 0 && (long || !headed && c.values < 4):
		return false
	case c.all.numbers == 0:
		return headed || c.values > 2
	case c.first.fractions:
		return headed || c.values > 2
	case long:
		return false
	case !headed:
		return c.values > 3 && most(top, func(r row) bool { return r.hasTwice(1) })
	}
	return t.headsCounts(head, top)
}

// headsCounts reports whether the integers under the header are values, and not the numbers of items.
func (t itemTable) headsCounts(head int, top rows) bool {
	after := t.header.cells[min(head+1, len(t.header.cells)-1):]
	if areNumbered(after) {
		return top.widths() == 1 && slices.ContainsFunc(top, func(r row) bool { return r.hasTwice(head + 1) })
	}
	return len(after) > 1 && !every(after[1:], measureWords.heads)
}

// areNumbered knows headings such as item1, item2 and item3.
func areNumbered(headings []string) bool {
	return len(headings) > 1 && every(headings[1:], func(heading string) bool {
		return areTwins(headings[0], heading) || isInteger(heading) || strings.HasPrefix(heading, "Unnamed")
	})
}

// checkWide refuses --items-above for a table that has one item a row, whose ids or names would pass for values.
func (t itemTable) checkWide(head int) error {
	c := t.columnsAfter(head)
	if t.Forced.Above == nil || t.rows.repeats(head) == 0 || c.values == 0 || !c.named && c.values > c.texts || c.values > 3 {
		return nil
	}
	column := t.rows.width() - 1
	for at := column; at > head+1; at-- {
		if most(t.rows.column(at), IsNumber) {
			column = at
		}
	}
	return text.ErrorAt(t.rows[0].Number, "this table has one item a row, and --items-above is for a matrix: say --items-where %s in its place",
		text.ShellWord(fmt.Sprint(t.reference(column), ">", *t.Forced.Above)))
}

// startsWithValues reports whether the first row of a matrix is data.
func (t *Table) startsWithValues(known NameSet) bool {
	first, body := t.rows[0], t.rows[1:]
	corner, cells := first.cells[0], rows{first}.from(1)
	values := count(cells, func(cell string) bool { _, ok := cellValue(cell); return ok && (isValue(cell) || body.holds(cell)) })
	if 2*values <= len(cells) || corner == "" || body.width() > len(first.cells) && body.widths() == 1 {
		return false
	}
	return known.has(corner) || !isHeading(corner) && (first.hasTwice(1) || inSeries(corner, body.column(0)))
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
