package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

func (l *loader) readMatrixRow(c *text.Cells) error {
	if l.Layout == detect.GMX {
		return l.readSetColumns(c)
	}
	g, head := l.Grid, l.lead
	for ahead, column := *c, 0; column <= l.Head; column++ {
		head, _ = ahead.Next()
	}
	v, column := l.sink.Head(head), 0
	if g.InCell {
		return l.readVector(v, c)
	}
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		switch {
		case cell == "", column == l.Head, column < len(g.Names) && g.Ignored[column]:
		case column >= len(g.Names) || g.Names[column] == "":
			return unnamedColumn(column)
		case cell == "0" && l.Forced.Above == nil:
		default:
			if err := l.readValue(v, cell, g.Names[column]); err != nil {
				return err
			}
		}
		column++
	}
	if column < len(g.Names) && !g.Padded && slices.Contains(g.Ignored[column:], false) {
		return text.Errorf(0, "too-few-cells", "the row has %d cells and the matrix %d columns: complete it",
			column, len(g.Names))
	}
	return nil
}

func unnamedColumn(column int) error {
	return text.Errorf(0, "unnamed-column",
		"column %d has no name in the header, or is not in the rows above: name it, or remove the cell", column+1)
}

// readSetColumns reads a row of GMX: each cell is a vertex that holds the item above it.
func (l *loader) readSetColumns(c *text.Cells) error {
	names, column := l.Grid.Names, 0
	for member, ok := c.Next(); ok; member, ok = c.Next() {
		switch {
		case member == "", syntax.IsNotAvailable(member), slices.Contains(l.Forced.Missing, member),
			column < len(names) && l.Grid.Ignored[column]:
		case column >= len(names) || names[column] == "":
			return unnamedColumn(column)
		default:
			l.sink.Add(l.sink.Head(member), names[column])
		}
		column++
	}
	return nil
}

// readVector reads a row of a matrix that stands in one cell.
func (l *loader) readVector(v uint32, c *text.Cells) (err error) {
	vector, names, at := "", l.Grid.Names, 0
	for range l.Tail + 1 {
		vector, _ = c.Next()
	}
	if vector == "" || syntax.LooksMissing(vector) {
		return nil
	}
	whole := eachName(l.List, vector, func(value string) {
		if at++; at <= len(names) && err == nil {
			err = l.readValue(v, value, names[at-1])
		}
	})
	if err = cmp.Or(whole, err); err == nil && at != len(names) {
		return text.Errorf(0, "vector-length", "%s has %d values, and the rows above %d: mend it, or say %s "+
			"if the cells list items", text.Excerpt(vector), at, len(names), l.Role.Of("layout").With(detect.Lists))
	}
	return err
}

// readValue gives v the item or the neighbour of a cell's column, if the cell says so.
func (l *loader) readValue(v uint32, cell, name string) (err error) {
	if slices.Contains(l.Forced.Missing, cell) {
		l.sink.Missing++
		return nil
	}
	value, ok := syntax.Value(cell)
	held := value == 1
	switch {
	case l.Grid.Presence:
		held = (!ok || value != 0) && !syntax.LooksMissing(cell)
	case !ok:
		return l.refuseValue(cell, name)
	case l.Role == text.EdgeRole && value != 0:
		l.cells = append(l.cells[:0], cell)
		held, err = l.filter.Admits(l.cells)
	case l.Forced.Above != nil:
		held = value > *l.Forced.Above
	case value != 0 && value != 1:
		return l.refuseValue(cell, name)
	}
	if held {
		l.sink.Add(v, name)
	}
	return err
}

func (l *loader) refuseValue(cell, name string) error {
	var fault diagnostic.Text
	switch _, isNumber := syntax.Value(cell); {
	case isNumber:
		fault = diagnostic.Textf("0 or 1: say above what value a vertex holds an item, as in %s",
			l.Role.Of("above").With(0))
		if l.Grid.AsTraits != nil {
			fault = diagnostic.Textf("%s; or, if the numbers are categories, %s", fault, l.Grid.AsTraits)
		}
	case l.Role == text.EdgeRole:
		fault = diagnostic.Plain("a number: write 0 where there is no edge")
	case syntax.LooksMissing(cell):
		fault = diagnostic.Textf("a number: if it stands for no value, say %s", l.Role.Of("missing").With(cell))
	default:
		fault = diagnostic.Textf("a number, TRUE or FALSE: mend it, or choose another %s", l.Role.Of("layout"))
	}
	return text.Errorf(0, "bad-matrix-cell", "%s under %s is not %s", text.Excerpt(cell), text.Excerpt(name), fault)
}

// mentionColumns names all of a matrix's items, since one that no vertex holds is lacked by all.
func (l *loader) mentionColumns() {
	for column, name := range l.Grid.Names {
		if l.Grid.InCell || (column != l.Head || l.Layout == detect.GMX) && !l.Grid.Ignored[column] {
			l.sink.MentionItem(name)
		}
	}
}

// nameColumnsByRows needs the last row's name to read the first, so it samples them all.
func (t *Table) nameColumnsByRows() error {
	p := t.plan
	t.lines.SampleUpTo(len(p.Grid.Names) + len(p.Titles) + 2)
	reader, rows := p.RowsOf(t.lines.Replay()), 0
	for l, ok := reader.Next(); ok; l, ok = reader.Next() {
		if c := p.CellsOf(l); p.IsRow(l) {
			if rows++; rows < len(p.Grid.Names) {
				p.Grid.Names[rows], _ = c.Next()
			}
		}
	}
	return cmp.Or(t.lines.Err, checkSquare(p.Grid, rows, 0))
}

func checkSquare(g *detect.Grid, rows, vertices int) error {
	switch columns := len(syntax.Without(g.Names, "")); {
	case rows != columns:
		return text.Errorf(0, "matrix-not-square",
			"a matrix of %d rows and %d named columns is not square: complete it, "+
				"or exchange %s and %s if it holds items", rows, columns, text.EdgeRole.Option(),
			text.ItemRole.Option())
	case vertices > columns:
		return text.Errorf(0, "matrix-not-square", "the header of the matrix names other vertices than its rows do: "+
			"mend it, or pass over it with %s if they are in one order", text.EdgeRole.Of("skip").With(1))
	}
	return nil
}

// findWeight binds the conditions on a matrix's cells.
func findWeight(column string) (int, error) {
	if !strings.EqualFold(column, "weight") && !strings.EqualFold(column, "value") {
		return 0, text.Errorf(0, "no-such-column",
			"a matrix has no column %s: call its cells weight, as in 'weight>=0.5'",
			text.Excerpt(column))
	}
	return 0, nil
}
