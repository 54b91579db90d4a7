package table

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// commentRow parts the comment just above the table, such as "# from to weight", as the table's rows are.
func (t *Table) commentRow() row {
	l := text.Line{Text: strings.TrimLeft(t.lines.Comment, "#")}
	c := t.cellsOf(l)
	return row{l, c.Take(sampleCells)}
}

// takeComment makes that comment the header, if it fits as one and the first row does not.
func (t *Table) takeComment(j headerJudge) bool {
	comment, first := t.commentRow(), t.rows[0]
	headings, width := comment.cells, t.rows.width()
	if len(headings) < 2 || j.hasNamedColumns(first) {
		return false
	}
	// A user who speaks of a header is believed, though its last columns be empty or its lists run on.
	named, declared := j.hasNamedColumns(comment), t.Forced.Header == WithHeader || t.Forced.Layout == Matrix
	fits := len(headings) == width || len(headings) > width && t.separator != ' ' && (named || declared) ||
		(named || declared) && every(headings, isHeading)
	if !fits || !named && (!t.readsAsHeadings(comment, j.known) || j.countTitles(t.rows) > 0 || j.judge(first, t.rows[1:]) == isHeader) {
		return false
	}
	t.header = comment
	return true
}

// readsAsHeadings tells headings from prose, and from a row of data that was commented out.
func (t *Table) readsAsHeadings(comment row, known NameSet) bool {
	if every(comment.cells, isHeading) || isHeading(comment.cells[0]) && t.Role == text.ItemRole && areTruths(t.rows.from(1)) {
		return true
	}
	if first := comment.cells[0]; known.has(first) || isMeasure(first) || inSeries(first, t.rows.column(0)) && hasDigit(first) ||
		slices.ContainsFunc(comment.cells, t.rows.holds) {
		return false
	}
	if t.separator == ' ' {
		return most(comment.cells, func(cell string) bool { return isHeading(cell) || len(cell) == 1 }) ||
			comment.Text[0] != ' ' && t.Forced.Header == WithHeader
	}
	return t.separator == '\t' || slices.ContainsFunc(comment.cells, isHeading) || !strings.Contains(comment.Text, string(rune(t.separator))+" ")
}
