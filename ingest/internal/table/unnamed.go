package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// planUnnamed plans for rows that do not name their vertex, which is their place in the file.
func (t itemTable) planUnnamed() (plan, error) {
	first := *t.Forced.FirstVertex
	if t.margin > 0 {
		t.rows, t.margin = t.split(t.separator, sampleCells), 0
	}
	if err := t.findUnnamedHeader(); err != nil {
		return plan{}, err
	}
	p, err := t.chooseUnnamed()
	p.rowName = func(index int) string { return strconv.Itoa(first + index) }
	return p, err
}

// findUnnamedHeader takes words above numbers for a header. A wrong choice would shift every vertex.
func (t itemTable) findUnnamedHeader() error {
	if t.Forced.Header == NoHeader || len(t.rows) == 0 {
		return nil
	}
	j, first, body := headerJudge{role: t.Role, named: slices.Concat(t.Forced.Columns, t.expected)}, t.rows[0], t.rows[1:]
	if t.lines.Comment != "" && (t.Forced.Header == WithHeader || j.hasNamedColumns(t.commentRow())) && t.takeComment(j) {
		return nil
	}
	// As pandas numbers the columns of a matrix.
	counts := first.cell(0) == "0" && first.cell(len(first.cells)-1) == strconv.Itoa(len(first.cells)-1) && len(first.cells) > 2 && ascend(first.cells) &&
		body.width() == len(first.cells) && (t.Forced.Layout == Matrix || every(body, func(r row) bool { return r.hasTwice(0) }))
	switch {
	case t.Forced.Header == WithHeader, j.hasNamedColumns(first), counts,
		!slices.ContainsFunc(first.cells, isValue) && (t.Forced.Layout == Matrix || most(body.from(0), isValue)):
		t.header, t.top, t.rows = first, first.Number, body
	case every(first.cells, isHeading) && !slices.ContainsFunc(first.cells, body.holds):
		return text.ErrorAt(first.Number, "cannot tell whether %s is a header: say --items-header yes or --items-header no", text.Excerpt(first.Text))
	}
	return nil
}

func (t itemTable) chooseUnnamed() (plan, error) {
	columns, err := t.forcedColumns()
	switch {
	case err != nil:
		return plan{}, err
	case columns != nil:
		return t.planColumns(unnamed, columns)
	case t.Forced.Layout == Matrix, t.Forced.Layout == "" && t.isUnnamedMatrix():
		return t.planMatrix(unnamed, nil)
	}
	p := plan{layout: Lists, head: unnamed, reach: allCells}
	if t.Forced.Layout == Pairs {
		p.layout, p.reach = Pairs, oneCell
	}
	if t.Forced.ListSeparator != "" || slices.ContainsFunc(t.rows.column(0), isBracketed) {
		p.list, err = ChooseList(t.File, DeclaredLists(t.rows.column(0)))
	}
	return p, err
}

// isUnnamedMatrix reports whether rows of one length hold values, and not sets of numbered items.
func (t itemTable) isUnnamedMatrix() bool {
	top := t.rows[:min(len(t.rows), surveyRows)]
	cells := top.from(0)
	if t.header.cells != nil && areTruths(cells) {
		return true
	}
	return top.widths() == 1 && most(cells, isValue) &&
		(most(top, func(r row) bool { return r.hasTwice(0) }) || top.width() > 1 && (areTruths(cells) || most(cells, isFraction)))
}

// lacksNames knows, where the user has not said so, files such as OGB's and FIMI's whose first column is no vertex.
func (t itemTable) lacksNames() bool {
	heads := t.rows.column(0)
	if t.rows.width() < 3 || len(t.rows) < 4 {
		return false
	}
	if t.header.cells != nil {
		return !isHeading(t.header.cells[0]) && areTruths(heads) && areTruths(t.rows.from(1))
	}
	repeats := t.rows.repeats(0)
	switch {
	case !every(heads, isValue):
		return false
	case !most(heads, isInteger):
		return !slices.ContainsFunc(heads, func(name string) bool { return !isInteger(name) && t.vertices.has(name) }) && t.isUnnamedMatrix() &&
			slices.ContainsFunc(heads, func(name string) bool { value, _ := ParseNumber(name); return value != math.Trunc(value) || value == 0 })
	case areTruths(heads) && areTruths(t.rows.from(1)):
		return true
	}
	// The rows of FIMI are sets that ascend from their first cell on, and many begin alike.
	return 3*repeats >= len(t.rows) && (t.rows.widths() > 2 || t.rows.width() > 5) && every(t.rows, func(r row) bool { return ascend(r.cells) })
}

// nameRow gives a row the vertex that its place stands for. Among lists, an empty line is a vertex without items.
func (l *lane) nameRow(isRow bool, comments int) {
	passed := l.line.Number - comments
	if empty := passed - max(l.passed, l.Forced.Skip) - 1; isRow && empty > 0 && l.layout != Matrix && l.traits == nil {
		if l.empties == 0 {
			l.Note(fmt.Sprintf("an empty line, such as one above line %d, counts as a vertex without items", l.line.Number))
		}
		for range empty {
			l.sink.Head(l.rowName(l.count + l.empties))
			l.empties++
		}
	}
	l.passed, l.lead = passed+strings.Count(l.line.Text, "\n"), l.rowName(l.count+l.empties)
}
