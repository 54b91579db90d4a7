package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

const listsOrPairs = "a vertex and its items (--items-layout lists) or one item with further columns (--items-layout pairs, or --items-columns)"

// itemTable is an item file under detection.
type itemTable struct {
	*Table
	vertices NameSet // seen in the edge file
}

func (t itemTable) choosePlan() (plan, error) {
	if len(t.Forced.Columns) > 0 {
		columns, err := t.forcedColumns()
		if err != nil {
			return plan{}, err
		}
		return t.planColumns(columns[0], columns[1:])
	}
	head := t.vertexColumn()
	layout, err := t.Forced.Layout, error(nil)
	switch {
	case (layout == "" || layout == Matrix) && t.lacksNames():
		err = text.ErrorAt(t.rows[0].Number, "the rows, such as %s, do not seem to begin with a vertex: if each is about the next vertex, "+
			"say --items-first-vertex %d; if they do, say --items-columns or --items-layout lists", text.Excerpt(t.rows[0].Text), t.likelyFirstVertex())
	case layout == "":
		layout, err = t.detectLayout(head)
	case layout == Matrix:
		err = t.checkWide(head)
	}
	p := plan{layout: Pairs, head: head, tail: t.itemColumn(head), width: t.usualWidth()}
	switch {
	case err != nil:
		return p, err
	case layout == Matrix:
		return t.planMatrix(head, nil)
	case layout == Lists && p.tail > head:
		p = plan{layout: Lists, head: head, tail: head + 1, reach: allCells}
		p.oneRowEach = t.Forced.Layout == "" && t.header.cells == nil && t.rows.widths() == 1 && t.rows.width() > 2
	case t.Forced.Layout == "":
		if err := t.checkRivals(head, p.tail); err != nil {
			return p, err
		}
	}
	return p, t.findLists(&p)
}

func (t itemTable) likelyFirstVertex() int {
	if t.vertices.has("0") || !t.vertices.has("1") {
		return 0
	}
	return 1
}

// planColumns plans for the columns of items that the user chose.
func (t itemTable) planColumns(head int, columns []int) (plan, error) {
	switch {
	case t.Forced.Layout == Matrix:
		return t.planMatrix(head, columns)
	case len(columns) > 1:
		return t.planTraits(head, columns)
	}
	p := plan{layout: Pairs, head: head, tail: columns[0]}
	return p, t.findLists(&p)
}

func (t itemTable) planTraits(head int, columns []int) (plan, error) {
	p := plan{layout: Lists, head: head}
	var headings []string
	for _, column := range columns {
		heading := cmp.Or(t.header.cell(column), strconv.Itoa(t.margin+column+1))
		list, err := TraitList(t.File, heading, t.rows.column(column))
		if err != nil {
			return p, err
		}
		p.traits, headings = append(p.traits, trait{column, heading + "=", list}), append(headings, heading)
	}
	t.Report.Attribute = strings.Join(headings, ",")
	return p, nil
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
		// The samples of two large files have few names in common, but only numbers have any by chance.
		names := t.rows.column(column)
		if vertexWords.heads(header[column]) && (most(names, t.vertices.has) || slices.ContainsFunc(names, func(name string) bool { return t.vertices.has(name) && !IsNumber(name) })) {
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
