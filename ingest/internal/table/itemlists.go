package table

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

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
func (t itemTable) findLists(p *plan) (err error) {
	e := ListEvidence{
		cells:    t.rows.column(p.tail),
		heading:  t.header.cell(p.tail),
		repeats:  t.rows.repeats(max(p.head, 0)),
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
	case t.Forced.ListSeparator == "" && (t.Forced.Layout == Pairs || p.reach == allCells):
		return nil
	}
	if p.list, err = ChooseList(t.File, e); p.list.Separator != 0 {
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
