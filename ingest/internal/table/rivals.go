package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// shownColumns is the most columns that a message describes.
const shownColumns = 24

// isCaption reports whether a column names or describes its row, and so holds no items.
func (t itemTable) isCaption(column int) bool {
	heading := t.header.cell(column)
	return IsCaption(heading) || vertexWords.heads(heading) && !itemWords.heads(heading) || most(t.rows.column(column), IsURL)
}

// IsCaption reports whether a heading or an attribute's name is that of a vertex's label, or of an address.
// "Gene name" is one, and "club name" and "GO_ID" are not.
func IsCaption(heading string) bool {
	w := Words(heading)
	return slices.ContainsFunc(w, addressWords.holds) || !slices.Contains(w, "labels") && slices.ContainsFunc(w, captionWords.holds) &&
		every(w, func(word string) bool {
			return len(word) == 1 || captionWords.holds(word) || vertexWords.holds(word) || captionKinds.holds(word)
		})
}

// values returns a column's cells that are neither empty nor missing.
func (t itemTable) values(column int) []string {
	return Filter(t.rows.column(column), func(cell string) bool { return !LooksMissing(cell) })
}

func (t itemTable) isHeadedAsItems(column int) bool {
	return itemWords.heads(t.header.cell(column)) && !measureWords.heads(t.header.cell(column))
}

// candidates returns the columns that could hold the items.
func (t itemTable) candidates(head int) (columns []int) {
	for column := range min(t.rows.width(), 64) {
		values := t.values(column)
		if column != head && len(setOf(values)) > 1 && !t.isCaption(column) &&
			(!every(values, isMeasure) || t.isHeadedAsItems(column) && every(values, isInteger)) {
			columns = append(columns, column)
		}
	}
	return columns
}

// checkRivals refuses to take one column for the items where others could be them as well, or warns where a heading or custom speaks for it.
func (t itemTable) checkRivals(head, tail int) error {
	if t.rows.width() < 3 {
		return nil
	}
	named, repeats := t.isHeadedAsItems(tail), t.rows.repeats(head)
	// A column that follows from the vertex, where vertices have several rows, is one more name for it.
	synonym := repeats >= 3 && t.rows.determines(head, tail)
	if synonym && !named && slices.ContainsFunc(t.laterColumns(head), func(c int) bool { return !t.rows.determines(head, c) && !t.isMeasured(c) }) {
		return t.askForColumns(head)
	}
	rivals := Filter(t.candidates(head), func(column int) bool {
		// One that follows from the item describes it, and one that follows from the vertex describes that.
		describes := t.rows.determines(tail, column) && t.rows.distinct(tail) < len(t.rows)
		return column != tail && !describes && (repeats == 0 || !t.rows.determines(head, column))
	})
	finer := func(column int) bool {
		return repeats > 0 && t.rows.distinct(column) > t.rows.distinct(tail) && t.rows.determines(column, tail)
	}
	switch {
	case len(rivals) == 0:
	case slices.ContainsFunc(rivals, t.isHeadedAsItems), slices.ContainsFunc(rivals, finer), !named && t.rows.width() > 3:
		return t.askForColumns(head)
	case !named || repeats == 0 && !isPlural(t.header.cell(tail)):
		t.Warn(fmt.Sprintf("the items are read from %s, though %s could hold them too; to choose, say which, as in %s",
			t.showColumn(tail), t.showColumn(rivals[0]), t.columnsFlag(head, rivals[:1])))
	}
	return nil
}

func (t itemTable) laterColumns(head int) (columns []int) {
	for column := head + 1; column < min(t.rows.width(), 64); column++ {
		columns = append(columns, column)
	}
	return columns
}

func (t itemTable) isMeasured(column int) bool {
	values := t.values(column)
	return measureWords.heads(t.header.cell(column)) || every(values, isMeasure) && !every(values, isInteger)
}

// traitColumns returns those that would give a node table's items: they have values that vertices share.
func (t itemTable) traitColumns(head int) []int {
	return Filter(t.laterColumns(head), func(column int) bool {
		values := t.values(column)
		distinct := len(setOf(values))
		lists := ListEvidence{cells: values}.likelyMark() != 0
		return !t.isCaption(column) && !t.isMeasured(column) && (distinct < len(values) && (distinct <= 16 || !every(values, isInteger)) || lists && !most(values, IsNumber))
	})
}

// likeliestItems returns the column of a long table that says the most about each row, preferring codes to prose.
func (t itemTable) likeliestItems(head int) []int {
	columns := Filter(t.candidates(head), func(column int) bool { return !t.rows.determines(head, column) })
	if columns == nil {
		columns = Filter(t.laterColumns(head), func(column int) bool { return !t.rows.determines(head, column) && !t.isMeasured(column) })
	}
	worth := func(column int) int {
		values := t.values(column)
		worth := len(setOf(values)) % max(len(t.rows), 1) // nothing, if no two rows share one
		if !most(values, func(cell string) bool { return strings.Contains(cell, " ") }) {
			worth = worth * 3 / 2
		}
		if t.isHeadedAsItems(column) {
			worth *= 2
		}
		return worth
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(worth(b), worth(a)) })
	return columns[:min(len(columns), 1)]
}

// askForColumns shows the columns, and the flag that would pick the likeliest.
func (t itemTable) askForColumns(head int) error {
	var shown []string
	for column := range min(t.rows.width(), shownColumns) {
		shown = append(shown, t.showColumn(column))
	}
	if t.rows.width() > shownColumns {
		shown = append(shown, "and more")
	}
	columns, remedy := t.likeliestItems(head), "name the column of vertices and that of items"
	if 4*t.rows.repeats(head) < len(t.rows) {
		columns, remedy = t.traitColumns(head), "name the column of vertices and those of items, of which several give items column=value"
	}
	if len(columns) == 0 {
		columns = []int{t.itemColumn(head)}
	}
	line := t.header.Number
	if line == 0 && len(t.rows) > 0 {
		line = t.rows[0].Number
	}
	return text.ErrorAt(line, "cannot tell which columns hold the items: %s. To choose, %s, as in %s",
		strings.Join(shown, "; "), remedy, t.columnsFlag(head, columns))
}

func (t itemTable) showColumn(column int) string {
	var values []string
	for _, cell := range t.rows.column(column) {
		if len(values) <= 3 && !slices.Contains(values, cell) {
			values = append(values, cell)
		}
	}
	name := fmt.Sprint("column ", t.margin+column+1)
	if heading := t.header.cell(column); heading != "" {
		name += " " + text.Excerpt(heading)
	}
	return name + " (" + text.Several(values, 3) + ")"
}

func (t itemTable) columnsFlag(head int, columns []int) string {
	names := []string{t.reference(head)}
	for _, column := range columns {
		names = append(names, t.reference(column))
	}
	return "--items-columns " + text.ShellWord(strings.Join(names, ","))
}
