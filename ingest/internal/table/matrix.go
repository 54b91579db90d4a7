package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

func (l *lane) readMatrixRow(c *text.Cells) error {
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
			return text.ErrorAt(0, "column %d has no name in the header, or is not in the rows above: name it, or remove the cell", column+1)
		case cell == "0" && l.Forced.Above == nil:
		default:
			if err := l.readValue(v, cell, g.Names[column]); err != nil {
				return err
			}
		}
		column++
	}
	if column < len(g.Names) && !g.Padded && slices.Contains(g.Ignored[column:], false) {
		return text.ErrorAt(0, "the row has %d cells and the matrix %d columns: complete it", column, len(g.Names))
	}
	return nil
}

// readVector reads a row of a matrix that stands in one cell.
func (l *lane) readVector(v uint32, c *text.Cells) (err error) {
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
		return text.ErrorAt(0, "%s has %d values, and the rows above %d: mend it, or say --items-layout lists if the cells list items", text.Excerpt(vector), at, len(names))
	}
	return err
}

// readValue gives v the item or the neighbour of a cell's column, if the cell says so.
func (l *lane) readValue(v uint32, cell, name string) (err error) {
	if slices.Contains(l.Forced.Missing, cell) {
		l.sink.Missing++
		return nil
	}
	value, ok := syntax.Value(cell)
	held := value == 1
	switch {
	case l.Grid.Presence:
		held = (!ok || value != 0) && !syntax.LooksMissing(cell)
	case !ok && l.Role == text.EdgeRole:
		return text.ErrorAt(0, "%s under %s is not a number: write 0 where there is no edge", text.Excerpt(cell), text.Excerpt(name))
	case !ok && syntax.LooksMissing(cell):
		return text.ErrorAt(0, "%s under %s is not a number: if it stands for no value, say %s", text.Excerpt(cell), text.Excerpt(name), "--items-missing="+text.ShellWord(cell))
	case !ok:
		return text.ErrorAt(0, "%s under %s is not a number, TRUE or FALSE: mend it, or choose another --items-layout", text.Excerpt(cell), text.Excerpt(name))
	case l.Role == text.EdgeRole && value != 0:
		l.cells = append(l.cells[:0], cell)
		held, err = l.sieve.Admits(l.cells)
	case l.Forced.Above != nil:
		held = value > *l.Forced.Above
	case value != 0 && value != 1:
		return text.ErrorAt(0, "%s under %s is not 0 or 1: say above what value a vertex holds an item, as in --items-above 0%s", text.Excerpt(cell), text.Excerpt(name), l.Grid.Instead)
	}
	if held {
		l.sink.Add(v, name)
	}
	return err
}

// mentionColumns names all of a matrix's items, since one that no vertex holds is lacked by all.
func (l *lane) mentionColumns() {
	for column, name := range l.Grid.Names {
		if l.Grid.InCell || column != l.Head && !l.Grid.Ignored[column] {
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
	switch columns := len(syntax.Filter(g.Names, func(name string) bool { return name != "" })); {
	case rows != columns:
		return text.ErrorAt(0, "a matrix of %d rows and %d named columns is not square: complete it, or exchange --edges and --items if it holds items", rows, columns)
	case vertices > columns:
		return text.ErrorAt(0, "the header of the matrix names other vertices than its rows do: mend it, or pass over it with --edges-skip 1 if they are in one order")
	}
	return nil
}

// findWeight binds the conditions on a matrix's cells.
func findWeight(column string) (int, error) {
	if !strings.EqualFold(column, "weight") && !strings.EqualFold(column, "value") {
		return 0, text.ErrorAt(0, "a matrix has no column %s: call its cells weight, as in 'weight>=0.5'", text.Excerpt(column))
	}
	return 0, nil
}
