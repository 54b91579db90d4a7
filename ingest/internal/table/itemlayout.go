package table

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

const listsOrPairs = "a vertex and its items (--items-layout lists) or one item with further columns (--items-layout pairs, or --items-columns)"

// itemTable is an item file under detection.
type itemTable struct {
	*Table
	vertices NameSet // seen in the edge file
}

func planItems(t *Table, vertices NameSet, listSeparator string) (plan, error) {
	it := itemTable{t, vertices}
	if err := t.findHeader(vertices); err != nil {
		return plan{}, err
	}
	p, err := it.choosePlan()
	if err != nil || p.layout == Matrix {
		return p, err
	}
	return p, it.findLists(&p, listSeparator)
}

func (t itemTable) choosePlan() (plan, error) {
	if len(t.Forced.Columns) > 0 {
		columns, err := t.forcedColumns()
		if err != nil {
			return plan{}, err
		}
		return plan{layout: Pairs, head: columns[0], tail: columns[1]}, nil
	}
	head := t.vertexColumn()
	pairs := plan{layout: Pairs, head: head, tail: t.itemColumn(head), width: t.usualWidth()}
	lists := plan{layout: Lists, head: head, tail: head + 1, reach: allCells}
	layout, err := t.Forced.Layout, error(nil)
	if layout == "" {
		layout, err = t.detectLayout(head)
	}
	switch {
	case layout == Matrix && t.header.cells == nil && len(t.rows) > 0:
		return plan{}, text.ErrorAt(t.rows[0].Number, "a matrix of 0 and 1 needs a header that names its items: add one, or choose another --items-layout")
	case layout == Matrix:
		return plan{layout: Matrix, head: head}, nil
	case layout == Lists && pairs.tail > head:
		lists.oneRowEach = t.Forced.Layout == "" && t.header.cells == nil && t.rows.widths() == 1 && t.rows.width() > 2
		return lists, nil
	}
	return pairs, err
}

// vertexColumn is the first, unless a header and the edge file point to another.
func (t itemTable) vertexColumn() int {
	header := t.header.cells
	if len(header) < 2 || t.rows.width() > len(header) {
		return 0
	}
	named := slices.IndexFunc(header, func(heading string) bool { return vertexWords.heads(heading) && !itemWords.heads(heading) })
	counted := len(header) > 2 && (header[0] == "" || otherWords.heads(header[0])) && t.rows.areCounted()
	switch {
	case counted && (named == 1 || !areTruths(t.rows.column(1))):
		return max(named, 1)
	case named > 0 && itemWords.heads(header[0]) && slices.ContainsFunc(t.rows.column(named), t.vertices.has):
		return named
	case slices.ContainsFunc(t.rows.column(0), t.vertices.has):
		return 0
	}
	for column := 1; column < min(len(header), 16); column++ {
		if vertexWords.heads(header[column]) && most(t.rows.column(column), t.vertices.has) {
			return column
		}
	}
	return 0
}

// itemColumn is the first with a heading that names items, or else the one beside the vertices.
func (t itemTable) itemColumn(head int) int {
	if column, ok := t.headedItemColumn(head); ok {
		return column
	}
	if head > 0 && head == len(t.header.cells)-1 {
		return head - 1
	}
	return head + 1
}

func (t itemTable) headedItemColumn(head int) (int, bool) {
	for column, heading := range t.header.cells {
		if column != head && itemWords.heads(heading) && !measureWords.heads(heading) {
			return column, true
		}
	}
	return 0, false
}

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

func (t itemTable) isMatrix(head int) bool {
	top := t.rows[:min(len(t.rows), 256)]
	if !areTruths(top.from(head + 1)) {
		return false
	}
	if t.header.cells == nil {
		return top.widths() == 1 && top.repeats(0) == 0 && every(top, func(r row) bool { return len(r.cells) > 3 && r.hasTwice(1) })
	}
	// Under "vertex,item,weight" the ones and zeros are names and weights.
	first := t.header.cell(head + 1)
	if len(t.header.cells) == head+2 {
		return !isHeading(first) && t.rows.width() <= head+3 && t.rows.repeats(head) == 0 && !isPlural(first) || t.rows.width() == head+3 && t.rows.widths() == 1 && !isHeading(first)
	}
	return !itemWords.heads(first) || !measureWords.heads(t.header.cell(head+2))
}

// detectHeaded decides about a table with a heading over each of three or more columns.
func (t itemTable) detectHeaded(head int) (Layout, error) {
	after := t.header.cells[min(head+1, len(t.header.cells)-1):]
	_, named := t.headedItemColumn(head)
	numbered := len(after) > 1 && every(after[1:], func(heading string) bool {
		return areTwins(after[0], heading) || isInteger(heading) || strings.HasPrefix(heading, "Unnamed")
	})
	switch {
	case numbered && every(t.rows.from(head+1), IsNumber) && t.rows.widths() == 1 && slices.ContainsFunc(t.rows, func(r row) bool { return r.hasTwice(head + 1) }):
		return Matrix, nil // of counts, which its reader reports
	case numbered:
		return Lists, nil
	case named, t.rows.repeats(head) > 0, len(after) == 1, every(after[1:], measureWords.heads):
		return Pairs, nil
	case t.separator == ' ' && t.rows.widths() > 1:
		return Lists, nil // under a title
	case len(after) == 2 && every(t.rows.column(head+2), isMeasure) && !every(t.rows.column(head+1), isMeasure):
		return Pairs, nil
	}
	return "", t.ambiguous(listsOrPairs)
}

// detectWide decides about rows of three or more cells that no header explains.
func (t itemTable) detectWide() (Layout, error) {
	further := t.rows.from(2)
	repeats, ragged, numeric := t.rows.repeats(0), t.rows.widths() > 1, every(further, IsNumber)
	shared := slices.ContainsFunc(further, setOf(t.rows.column(1)).has)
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

// spillsOver knows a list that the table's separator has cut up: "v1 a, b" or "v1,[a, b]".
func (t itemTable) spillsOver(head int) bool {
	wide := Filter(t.rows, func(r row) bool { return len(r.cells) > head+2 })
	if every(wide, func(r row) bool {
		return r.cells[head+1] != "" && isBracketed(r.cells[head+1]+r.cells[len(r.cells)-1]) && !isBracketed(r.cells[head+1])
	}) {
		return true
	}
	if t.separator != ' ' || t.rows.repeats(head) > 0 || t.hasMeasureColumn() {
		return false
	}
	return slices.ContainsFunc(wide, func(r row) bool { return strings.ContainsAny(outsideQuotes(r.Text), ",;") })
}

// findLists looks for lists within the cells that the plan reads.
func (t itemTable) findLists(p *plan, forced string) (err error) {
	e := ListEvidence{
		cells:    t.rows.column(p.tail),
		heading:  t.header.cell(p.tail),
		repeats:  t.rows.repeats(p.head),
		declared: t.Forced.Layout == Lists,
	}
	switch {
	case p.reach == allCells && t.spillsOver(p.head):
		p.reach, e.declared, e.cells = restOfLine, true, t.restsOfLines(p.tail)
	case p.reach == allCells && !slices.ContainsFunc(t.rows, func(r row) bool { return len(rows{r}.from(p.tail)) > 1 }):
		e.cells = t.rows.from(p.tail)
		if t.quotesNames(e.likelyMark()) {
			p.reach = restOfLine
		}
	case forced == "" && (t.Forced.Layout == Pairs || p.reach == allCells):
		return nil
	}
	if p.list, err = ChooseList(t.File, e, forced); p.list.Separator != 0 {
		p.layout = Lists
	}
	return err
}

// quotesNames reports whether lists go unquoted here, so that quotes keep one name whole.
func (t itemTable) quotesNames(mark byte) bool {
	return mark == ',' && t.separator == '\t' &&
		slices.ContainsFunc(t.rows, func(r row) bool { return strings.HasSuffix(r.Text, `"`) && !strings.Contains(r.Text, `""`) }) &&
		slices.ContainsFunc(t.rows, func(r row) bool { return strings.IndexByte(outsideQuotes(r.Text), mark) >= 0 })
}

func (t itemTable) restsOfLines(column int) []string {
	var rests []string
	for _, r := range t.rows {
		c := t.cellsOf(r.Line)
		c.Take(column)
		rests = append(rests, text.Trim(c.Rest))
	}
	return rests
}
