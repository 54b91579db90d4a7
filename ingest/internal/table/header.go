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
	if t.takeComment(j) || t.Suggested == SIF && t.Forced.Header == "" && t.startsAsSIF() {
		return nil
	}
	t.takeTitles(j.countTitles(t.rows))
	found := isHeader
	switch {
	case t.Forced.Header == WithHeader:
	case t.Forced.Layout != Matrix:
		found = j.judge(t.rows[0], t.rows[1:])
	case t.startsWithValues(known):
		found = isData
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

func (t *Table) takeTitles(n int) {
	for range n {
		t.Report.Titles = append(t.Report.Titles, strings.Clone(text.Trim(t.rows[0].Text)))
		t.top, t.rows = t.rows[0].Number, t.rows[1:]
	}
}

// startsAsSIF reports whether the first row is a lone vertex, or has a relation that other rows have.
func (t *Table) startsAsSIF() bool {
	first := t.rows[0]
	return len(first.cells) == 1 && !strings.ContainsAny(first.cells[0], " =") || relationWords.holds(first.cell(1)) ||
		slices.Contains(t.rows.without(first.Text).column(1), first.cell(1))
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

// likelyVertices returns the names in an edge table below its likely header.
// It is a first guess, made so that the item file can be read, which is also told that header.
func (t *Table) likelyVertices(items *Table) NameSet {
	if t.Schema != nil {
		return setOf(t.rows.from(0))
	}
	j := headerJudge{role: text.ItemRole}
	// The item file's own header is no evidence.
	top := 1 + max(0, slices.IndexFunc(items.rows[:min(len(items.rows), maxTitleRows)], j.isPlainHeader))
	listed := items.rows[min(top, len(items.rows)):]
	scratch := *t
	scratch.File = &File{Source: &text.Source{Role: t.Role}, Forced: t.Forced, Suggested: t.Suggested}
	_ = scratch.findHeader(setOf(listed.column(0))) // an unclear row stays, and is judged again later
	items.edgeHeadings = scratch.header.cells
	return setOf(scratch.rows.from(0))
}
