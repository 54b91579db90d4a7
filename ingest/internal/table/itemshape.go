package table

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
)

func (t itemTable) detectLayout(head int) (Layout, error) {
	if _, _, ok := endColumns(t.header.cells); ok && !t.isMatrix(head) {
		return "", text.ErrorAt(t.header.Number, "the header %s is that of edges: the files seem swapped. Exchange --edges and --items, or confirm with --items-layout pairs", text.Excerpt(t.header.Text))
	}
	width, repeats := t.rows.width()-head, t.rows.repeats(head)
	switch {
	case t.isMatrix(head):
		return Matrix, nil
	case len(t.header.cells) > 2 && t.rows.width() <= len(t.header.cells) && (width > 2 || head > 0 || t.itemColumn(head) > 1):
		return t.detectHeaded(head)
	case width <= 2 && repeats > 0:
		return Pairs, nil
	case width <= 2, isPlural(t.header.cell(head + 1)), t.spillsOver(head):
		return Lists, nil
	case len(t.header.cells) == 2 && repeats > 0 && !most(t.rows, func(r row) bool { return len(r.cells) > 2 }):
		return Pairs, nil // whose reader reports the wide row
	}
	return t.detectWide()
}

// detectHeaded decides about a table with a heading over each of three or more columns.
func (t itemTable) detectHeaded(head int) (Layout, error) {
	after := t.header.cells[min(head+1, len(t.header.cells)-1):]
	_, named := t.headedItemColumn(head)
	switch {
	case areNumbered(after):
		if every(t.rows.from(head+1), IsNumber) && t.rows.widths() == 1 {
			t.Warn("the numbers in each row are read as its items; if they are counts under the items' names, say --items-above 0")
		}
		return Lists, nil
	case named, t.rows.repeats(head) > 0, len(after) == 1, every(after[1:], measureWords.heads):
		return Pairs, nil
	case t.separator == ' ' && t.rows.widths() > 1:
		return Lists, nil // under a title
	case len(after) == 2 && every(t.rows.column(head+2), isMeasure) && !every(t.rows.column(head+1), isMeasure):
		return Pairs, nil
	}
	return "", t.askForColumns(head)
}

// detectWide decides about rows of three or more cells that no header explains.
func (t itemTable) detectWide() (Layout, error) {
	further := t.rows.from(2)
	repeats, ragged, numeric := t.rows.repeats(0), t.rows.widths() > 1, every(further, IsNumber)
	second := setOf(t.rows.column(1))
	shared := slices.ContainsFunc(t.rows, func(r row) bool {
		return slices.ContainsFunc(r.cells[min(2, len(r.cells)):], func(cell string) bool { return second.has(cell) && cell != r.cells[1] && !LooksMissing(cell) })
	})
	switch {
	case t.readsAsLabelledEdges():
		return "", text.ErrorAt(t.rows[0].Number, "%s reads as an edge, u label v: the files seem swapped. Exchange --edges and --items, or pick columns with --items-columns", text.Excerpt(t.rows[0].Text))
	case t.hasMeasureColumn():
		return Pairs, nil
	case repeats == 0 && ragged, t.rows.widths() > 2 && 2*repeats < len(t.rows), shared && !numeric:
		return Lists, nil
	case repeats > 0 && ragged && 2*repeats < len(t.rows):
		return "", t.ambiguous(listsOrPairs)
	case 10*repeats > len(t.rows), repeats > 0 && !numeric,
		len(t.rows) > 8 && slices.ContainsFunc(t.rows, func(r row) bool { return r.hasTwice(1) }):
		return Pairs, nil
	case t.rows.width() > 4:
		return Lists, nil
	case repeats == 0 && (!numeric || t.readsAsNumberSets(shared)):
		t.Warn("each row is read as a list of items; if only its second cell is one, say --items-layout pairs")
		return Lists, nil
	}
	return "", t.ambiguous(listsOrPairs)
}

func (t itemTable) readsAsLabelledEdges() bool {
	further, repeats := t.rows.from(2), t.rows.repeats(0)
	if repeats == 0 || len(setOf(t.rows.column(1))) != 1 {
		return false
	}
	return t.rows.widths() == 1 && t.rows.width() == 3 && t.rows.distinct(2) > 1 && every(further, setOf(t.rows.column(0)).has) ||
		repeats > len(t.rows)/2 && t.rows.distinct(2) > 2 && every(further, isInteger)
}

// readsAsNumberSets reports whether rows ascend, as programs write sets, and there is more than that to go on.
func (t itemTable) readsAsNumberSets(columnsShareValues bool) bool {
	return (columnsShareValues || t.rows.width() > 3) && every(t.rows, func(r row) bool { return len(r.cells) > 1 && ascend(r.cells[1:]) })
}

// hasMeasureColumn reports whether a further column holds weights or dates, where the items are of another kind.
func (t itemTable) hasMeasureColumn() bool {
	second := t.rows.column(1)
	if t.rows.widths() > 2 {
		return false
	}
	for column := 2; column < min(t.rows.width(), 8); column++ {
		values := Filter(t.rows.column(column), func(cell string) bool { return !isMissingWord(cell) })
		if !every(values, isMeasure) {
			continue
		}
		full := 2*len(values) > len(t.rows)
		if !slices.ContainsFunc(second, isMeasure) && (full || most(values, isFraction)) ||
			every(second, isInteger) && !every(values, isInteger) && full {
			return true
		}
	}
	return false
}
