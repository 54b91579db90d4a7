package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// matrix reads rows of values under the names of items, or of neighbours.
type matrix struct {
	names   []string // by column; empty where there is none
	ignored []bool   // by column
	// padded says that a row may leave out its last cells, since the table writes nothing for 0.
	padded bool
	// instead is a further remedy for a cell that is not 0 or 1.
	instead string
}

// planMatrix plans for the columns after head, or for those chosen.
func (t itemTable) planMatrix(head int, chosen []int) (plan, error) {
	m, err := t.newMatrix(head)
	if err != nil {
		return plan{}, err
	}
	var words []string
	number := 0
	for column, kind := range t.survey(len(m.names)) {
		switch {
		case column == head:
		case column < head && chosen == nil:
			m.ignored[column] = true
		case kind.isText() && !slices.Contains(chosen, column):
			if m.ignored[column] = true; chosen == nil {
				words = append(words, fmt.Sprintf("%s (%s)", text.Printable(t.reference(column)), text.Excerpt(kind.example)))
			}
		default:
			m.ignored[column] = chosen != nil && !slices.Contains(chosen, column)
			if t.header.cells == nil {
				m.names[column] = strconv.Itoa(number)
			}
			number++
		}
	}
	if number == 0 && len(t.rows) > 0 && words != nil {
		return plan{}, text.ErrorAt(t.rows[0].Number, "no column holds numbers, so this is no matrix: drop --items-layout and --items-above")
	}
	if words != nil {
		t.Note("columns of text are left out of the matrix: " + strings.Join(words[:min(len(words), 10)], ", "))
	}
	if t.header.cells == nil && number > 0 {
		t.Note(fmt.Sprintf("the matrix has no header, so its items are named 0 to %d", number-1))
	}
	m.instead = t.asCategories(head)
	return plan{layout: Matrix, head: head, matrix: m}, nil
}

// asCategories returns the remedy for a narrow table of numbers that may be a node table.
func (t itemTable) asCategories(head int) string {
	if head == unnamed || t.header.cells == nil || len(t.header.cells) > shownColumns {
		return ""
	}
	if columns := t.traitColumns(head); len(columns) > 1 {
		return "; or, if the numbers are categories, " + t.columnsFlag(head, columns)
	}
	return ""
}

func (t *Table) newMatrix(head int) (*matrix, error) {
	m, top := &matrix{}, t.rows[:min(len(t.rows), text.MinSampleLines)]
	if t.header.cells == nil {
		for _, r := range top {
			m.names = append(m.names, make([]string, max(0, len(t.wholeRow(r))-len(m.names)))...)
		}
	} else {
		m.names = t.wholeRow(t.header)
		// R writes no heading above the vertices.
		if head != unnamed && most(top, func(r row) bool { return len(t.wholeRow(r)) == len(m.names)+1 }) {
			m.names, t.header.cells = slices.Insert(m.names, 0, ""), slices.Insert(slices.Clone(m.names[:min(len(m.names), sampleCells)]), 0, "")
		}
	}
	if len(m.names) > text.MaxColumns+head+1 {
		return nil, text.ErrorAt(t.header.Number, "more than the limit of %d columns: list each vertex's items instead", text.MaxColumns)
	}
	m.ignored = make([]bool, len(m.names))
	m.padded = !slices.ContainsFunc(t.rows, func(r row) bool {
		return slices.ContainsFunc(r.cells[min(head+1, len(r.cells)):], func(cell string) bool {
			held, known := Truth(cell)
			return cell != "" && known && !held || isZero(cell)
		})
	}) && (t.Forced.Above == nil && t.Role == text.ItemRole || t.rows.widths() > 1 || t.rows.width() < min(len(m.names), sampleCells))
	return m, nil
}

func (l *lane) readMatrixRow(c *text.Cells) error {
	m, head := l.matrix, l.lead
	for ahead, column := *c, 0; column <= l.head; column++ {
		head, _ = ahead.Next()
	}
	v, column := l.sink.Head(head), 0
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		switch {
		case cell == "", column == l.head, column < len(m.names) && m.ignored[column]:
		case column >= len(m.names) || m.names[column] == "":
			return text.ErrorAt(0, "column %d has no name in the header, or is not in the rows above: name it, or remove the cell", column+1)
		case cell == "0" && l.Forced.Above == nil:
		default:
			held, err := l.holds(cell, m.names[column])
			if err != nil {
				return err
			}
			if held {
				l.sink.Add(v, m.names[column])
			}
		}
		column++
	}
	// A workbook has no cells after a row's last value.
	if column < len(m.names) && !m.padded && l.Sheet == "" && slices.Contains(m.ignored[column:], false) {
		return text.ErrorAt(0, "the row has %d cells and the matrix %d columns: complete it", column, len(m.names))
	}
	return nil
}

// holds reports whether a cell of a matrix gives the row's vertex the item or the neighbour of its column.
func (l *lane) holds(cell, name string) (bool, error) {
	if slices.Contains(l.Forced.Missing, cell) {
		l.sink.Missing++
		return false, nil
	}
	value, ok := cellValue(cell)
	switch {
	case !ok && l.Role == text.EdgeRole:
		return false, text.ErrorAt(0, "%s under %s is not a number: write 0 where there is no edge", text.Excerpt(cell), text.Excerpt(name))
	case !ok && LooksMissing(cell):
		return false, text.ErrorAt(0, "%s under %s is not a number: if it stands for no value, say --items-missing=%s", text.Excerpt(cell), text.Excerpt(name), text.ShellWord(cell))
	case !ok:
		return false, text.ErrorAt(0, "%s under %s is not a number, TRUE or FALSE: mend it, or choose another --items-layout", text.Excerpt(cell), text.Excerpt(name))
	case l.Role == text.EdgeRole && value != 0:
		l.cells = append(l.cells[:0], cell)
		return l.sieve.Admits(l.cells)
	case l.Forced.Above != nil:
		return value > *l.Forced.Above, nil
	case value != 0 && value != 1:
		return false, text.ErrorAt(0, "%s under %s is not 0 or 1: say above what value a vertex holds an item, as in --items-above 0%s",
			text.Excerpt(cell), text.Excerpt(name), l.matrix.instead)
	}
	return value == 1, nil
}

// cellValue reads a number, or a word for true or false as 1 or 0.
func cellValue(cell string) (float64, bool) {
	if value, ok := ParseNumber(cell); ok {
		return value, true
	}
	held, ok := Truth(cell)
	if held {
		return 1, true
	}
	return 0, ok
}

func isValue(cell string) bool {
	_, ok := cellValue(cell)
	return ok && (len(cell) != 1 || isInteger(cell)) // x and y are likelier names than marks
}
