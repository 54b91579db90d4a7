package table

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// readsAsGeneSets knows GMT that lacks its name, as from a pipe: a set, a description, and then the vertices.
func (t itemTable) readsAsGeneSets() bool {
	forced := t.Forced
	if forced.Layout != "" || forced.Columns != nil || forced.Header == WithHeader || t.separator != '\t' || t.rows.width() < 3 ||
		t.rows.repeats(0) > 0 || slices.ContainsFunc(t.rows.column(0), t.vertices.has) || every(t.rows.column(0), isInteger) {
		return false
	}
	descriptions, members := t.rows.column(1), t.rows.from(2)
	known := count(members, t.vertices.has)
	if every(descriptions, IsURL) {
		return known > 0 || t.rows.widths() > 2
	}
	headed := headerJudge{}.isPlainHeader(t.rows[0])
	return known > 0 && !headed && !slices.ContainsFunc(descriptions, t.vertices.has) &&
		(t.rows.widths() > 2 || 2*known > len(members) && slices.ContainsFunc(t.rows[:1].from(2), t.vertices.has))
}

func (t itemTable) planGeneSets() plan {
	t.Forced.Layout = GMT
	t.rows, t.margin = t.split(t.separator, sampleCells), 0
	if t.Forced.Header == WithHeader && len(t.rows) > 0 {
		t.header, t.top, t.rows = t.rows[0], t.rows[0].Number, t.rows[1:]
	}
	if described := Filter(t.rows, func(r row) bool { return t.vertices.has(r.cell(1)) && r.cell(1) != r.cell(0) }); 2*len(described) > len(t.rows) {
		t.Warn("the second cell of a set is its description and is ignored, yet " + text.Excerpt(described[0].cell(1)) + " is a vertex: if it is a member, put an empty column before it")
	}
	return plan{layout: GMT, reach: allCells}
}

// readGeneSet gives the row's set, as an item, to each of its members.
func (l *lane) readGeneSet(c *text.Cells) error {
	set, _ := c.Next()
	if _, ok := c.Next(); !ok {
		return text.ErrorAt(0, "%s is no row of GMT: part the set, its description and its members with tabs", text.Excerpt(l.line.Text))
	}
	for member, ok := c.Next(); ok; member, ok = c.Next() {
		// Enrichr's libraries give a weight, as in TP53,1.0.
		if name, weight, found := strings.Cut(member, ","); found && IsNumber(weight) && strings.Contains(weight, ".") {
			member = name
		}
		if member != "" && !slices.Contains(l.Forced.Missing, member) {
			l.sink.Add(l.sink.Head(member), set)
		}
	}
	return nil
}
