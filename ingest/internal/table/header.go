package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// verdict is what a row near the top of a table turns out to be.
type verdict int

const (
	isData verdict = iota
	isHeader
	isUnclear
)

// headerJudge tells titles and headers from data.
type headerJudge struct {
	role  text.Role
	known NameSet // the other file's vertices
	named []string
}

// findHeader moves the titles and the header out of the table's rows.
func (t *Table) findHeader(known NameSet) error {
	if t.Forced.Header == NoHeader || len(t.rows) == 0 {
		return nil
	}
	j := headerJudge{t.Role, known, slices.Concat(t.Forced.Columns, t.expected)}
	if t.takeComment(j) {
		return nil
	}
	for range j.countTitles(t.rows) {
		t.Report.Titles = append(t.Report.Titles, strings.Clone(text.Trim(t.rows[0].Text)))
		t.top, t.rows = t.rows[0].Number, t.rows[1:]
	}
	found := isHeader
	if t.Forced.Header != WithHeader && t.Forced.Layout != Matrix {
		found = j.judge(t.rows[0], t.rows[1:])
	}
	if found == isUnclear && slices.Contains(t.edgeHeadings, t.rows[0].cells[0]) {
		found = isHeader
	}
	if found == isUnclear {
		return t.settleUnclear(j)
	}
	if found == isHeader {
		t.header, t.top, t.rows = t.rows[0], t.rows[0].Number, t.rows[1:]
		t.dropRepeatedHeaders()
		t.alignHeader()
	}
	return nil
}

// settleUnclear keeps a first row of unknown names where such rows are usual, and otherwise asks.
func (t *Table) settleUnclear(j headerJudge) error {
	first, body := t.rows[0], t.rows[1:]
	if len(body) > 2 && every(body, j.hasKnownVertex) {
		return text.ErrorAt(first.Number, "cannot tell whether %s is a header, since its names occur nowhere else: say %[2]s-header yes or %[2]s-header no",
			text.Excerpt(first.Text), t.Role)
	}
	t.Warn(fmt.Sprintf("line %d, %s, is read as data; if it is a header, say %s-header yes", first.Number, text.Excerpt(first.Text), t.Role))
	return nil
}

// dropRepeatedHeaders allows for files that were joined end to end.
func (t *Table) dropRepeatedHeaders() {
	if t.Forced.Header == "" {
		t.rows = t.rows.without(t.header.Text)
	}
}

func (t *Table) repeatsHeader(l text.Line) bool {
	return t.Forced.Header == "" && t.header.Number > 0 && text.Trim(l.Text) == text.Trim(t.header.Text)
}

// alignHeader adds the heading that R leaves out above its row names.
func (t *Table) alignHeader() {
	width := len(t.header.cells)
	if width > 1 && t.header.Text[0] == '"' && t.rows.areCounted() &&
		every(t.rows, func(r row) bool { return len(r.cells) == width+1 && r.Text[0] == '"' }) {
		t.header.cells = append([]string{""}, t.header.cells...)
	}
}

// countTitles counts the rows above the header or, failing one, the lone cells of prose above the data.
func (j headerJudge) countTitles(all rows) int {
	titles := 0
	for i, r := range all[:min(len(all)-1, maxTitleRows)] {
		lone := len(rows{r}.from(0)) == 1
		if j.known.has(r.cells[0]) || (lone && j.isMistyped(r.cells[0])) || (!lone && j.isPlainHeader(r)) {
			break
		}
		next, body := all[i+1], all[i+2:]
		if (lone || len(r.cells) != len(next.cells) || j.isPlainHeader(next)) && len(next.cells) > 1 && j.judge(next, body) == isHeader {
			return i + 1
		}
		if lone && titles == i && isProse(rows{r}.from(0)[0], all[i+1:]) {
			titles++
		}
	}
	return titles
}

// isMistyped reports whether a lone cell is a row of data with the wrong separator.
func (j headerJudge) isMistyped(cell string) bool {
	parts := looseParts(cell)
	return len(parts) > 1 && j.known.has(parts[0]) && (j.role != text.EdgeRole || slices.ContainsFunc(parts[1:min(3, len(parts))], j.known.has))
}

// isProse reports whether a lone cell is unlike the vertices below it.
func isProse(cell string, body rows) bool {
	heads := body[min(len(body)-1, maxTitleRows):].column(0)
	spaced := func(name string) bool { return strings.Contains(name, " ") }
	return strings.HasPrefix(cell, "sep=") || (spaced(cell) && !slices.ContainsFunc(heads, spaced)) ||
		(every(heads, hasDigit) && !hasDigit(cell) && !isMissingWord(cell))
}

// isPlainHeader reports whether a row reads as headings whatever stands below it.
func (j headerJudge) isPlainHeader(r row) bool {
	_, _, hasEnds := endColumns(r.cells)
	return hasEnds || (isHeading(r.cell(0)) && isHeading(r.cell(1)) && !hasDigit(r.cell(0)))
}

// vertexCells returns the cells of a row that may be vertices.
func (j headerJudge) vertexCells(r row) []string {
	if j.role != text.EdgeRole {
		return r.cells[:1]
	}
	return r.cells[:min(len(r.cells), 3)]
}

func (j headerJudge) hasKnownVertex(r row) bool {
	return slices.ContainsFunc(j.vertexCells(r), j.known.has)
}

// judge weighs the evidence about a first row, strongest first.
func (j headerJudge) judge(first row, body rows) verdict {
	body = body.without(first.Text)
	below := setOf(body.from(0))
	recurs := func(cell string) bool { return below.has(cell) || j.known.has(cell) }
	switch {
	case j.hasNamedColumns(first), j.role != text.EdgeRole && headsMatrix(first, body, j.known):
		return isHeader
	case j.isPlainHeader(first) && !j.bearsOut(first, body, recurs):
		return isHeader
	case first.cells[0] == "" && len(first.cells) > 2 &&
		(!slices.ContainsFunc(first.cells, recurs) || ascend(first.cells[1:]) && body.areCounted() || headsMatrix(first, body, j.known)):
		return isHeader
	case j.hasKnownVertex(first):
		return isData
	case slices.ContainsFunc(first.cells[:min(len(first.cells), 2)], below.has):
		return isData
	}
	return j.judgeByLook(first, body)
}

func (j headerJudge) hasNamedColumns(r row) bool {
	return slices.ContainsFunc(j.named, func(name string) bool {
		return !isInteger(name) && slices.ContainsFunc(r.cells, func(cell string) bool { return sameHeading(cell, name) })
	})
}

// bearsOut reports whether names that read as headings are in use as data all the same.
func (j headerJudge) bearsOut(first row, body rows, recurs func(string) bool) bool {
	if j.role != text.EdgeRole {
		// A vertex named like a heading has a row of its own further down, unless this is it.
		return j.known.has(first.cells[0]) && (recurs(first.cell(1)) || !slices.Contains(body.column(0), first.cells[0]))
	}
	if _, _, hasEnds := endColumns(first.cells); hasEnds {
		return every(first.cells[:2], recurs)
	}
	return slices.ContainsFunc(first.cells[:2], recurs)
}

// judgeByLook decides about a row whose names occur nowhere else.
func (j headerJudge) judgeByLook(first row, body rows) verdict {
	body = body[:min(len(body), 256)]
	a, b := first.cell(0), first.cell(1)
	switch {
	case j.hasPlaceholders(first, body):
		return isHeader
	case j.role == text.EdgeRole && (a+b == "xy" || a+b == "ij") && inSeries(a, body.column(0)):
		return isUnclear
	case inSeries(a, body.column(0)) || IsNumber(a) || isMissingWord(a):
		return isData
	case isHeading(a) && (len(body) > 0 || isHeading(b)), isHeading(b) && !inSeries(b, body.column(1)) && len(body) > 0:
		return isHeader
	case differsInKind(first, body):
		return isHeader
	case resemblesData(first, body):
		return isData
	}
	return isUnclear
}

// hasPlaceholders knows "u v", and the numbers that pandas gives columns without names.
func (j headerJudge) hasPlaceholders(first row, body rows) bool {
	a, b := first.cell(0), first.cell(1)
	if a == "0" && b == "1" {
		return len(body) > 0 && !slices.ContainsFunc(body.column(0), IsNumber)
	}
	return a+b == "uv" && !most(body.column(0), func(name string) bool { return len(name) == 1 && !j.known.has(name) })
}

// differsInKind reports whether a row has words where the rows below have numbers or codes.
func differsInKind(first row, body rows) bool {
	a, b := first.cell(0), first.cell(1)
	switch {
	case every(first.cells, func(cell string) bool { return !IsNumber(cell) }) && headsNumbers(first, body):
		return true
	case areTwins(a, b) && len(body) > 0 && !slices.ContainsFunc(body.column(0), func(name string) bool { return stem(name) != "" }):
		return true
	}
	return !hasDigit(a+b) && b != "" && every(body.column(0), hasDigit) && every(body.column(1), hasDigit)
}

func resemblesData(first row, body rows) bool {
	b := first.cell(1)
	return len(body) == 0 || b == "" || slices.ContainsFunc(first.cells, IsNumber) || inSeries(b, body.column(1)) || sharesParts(b, body)
}

// headsNumbers reports whether a word of the row stands over a column of numbers.
func headsNumbers(first row, body rows) bool {
	for column, cell := range first.cells[:min(len(first.cells), 16)] {
		if cell != "" && !isMeasure(cell) && !isMissingWord(cell) && (!hasDigit(cell) || areTwins(cell, first.cell(column+1))) &&
			every(body.column(column), isMeasure) {
			return true
		}
	}
	return false
}

func inSeries(name string, others []string) bool {
	wanted := series(name)
	return wanted != "" && slices.ContainsFunc(others, func(other string) bool { return series(other) == wanted })
}

// sharesParts reports whether a cell and a list below it have a name in common.
func sharesParts(cell string, body rows) bool {
	own := setOf(append(looseParts(cell), cell))
	return slices.ContainsFunc(body.from(1), func(other string) bool {
		return own.has(other) || slices.ContainsFunc(looseParts(other), own.has)
	})
}

// likelyVertices returns the names in an edge table below its likely header.
// It is a first guess, made so that the item file can be read, which is also told that header.
func (t *Table) likelyVertices(items *Table) NameSet {
	j := headerJudge{role: text.ItemRole}
	// The item file's own header is no evidence.
	top := 1 + max(0, slices.IndexFunc(items.rows[:min(len(items.rows), maxTitleRows)], j.isPlainHeader))
	listed := items.rows[min(top, len(items.rows)):]
	scratch := *t
	scratch.File = &File{Source: &text.Source{Role: t.Role}, Forced: t.Forced}
	_ = scratch.findHeader(setOf(listed.column(0))) // an unclear row stays, and is judged again later
	items.edgeHeadings = scratch.header.cells
	return setOf(scratch.rows.from(0))
}
