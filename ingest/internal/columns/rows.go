package columns

import (
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Row is a line and its cells, less the empty ones at the end.
type Row struct {
	text.Line
	Cells []string
}

// Cell is empty past the row's end.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// From returns the cells that are not empty, from a column on.
func (r Row) From(column int) []string { return Rows{r}.From(column) }

// HasRepeat reports whether the row holds one name twice, from a column on.
func (r Row) HasRepeat(column int) bool { return syntax.HasRepeat(r.From(column)) }

// Rows are the top of a table.
type Rows []Row

// Column returns a column's cells that are not empty.
func (all Rows) Column(column int) []string {
	values := make([]string, 0, len(all))
	for i := range all {
		if cell := all[i].Cell(column); cell != "" {
			values = append(values, cell)
		}
	}
	return values
}

// From returns the cells that are not empty, from a column on.
func (all Rows) From(column int) []string {
	values := make([]string, 0, len(all))
	for _, r := range all {
		for _, cell := range r.Cells[min(column, len(r.Cells)):] {
			if cell != "" {
				values = append(values, cell)
			}
		}
	}
	return values
}

// Without returns the rows less those with this text.
func (all Rows) Without(line string) Rows {
	line = text.Trim(line)
	equals := func(r Row) bool { return text.Trim(r.Text) == line }
	if !syntax.Some(all, equals) {
		return all
	}
	return syntax.Filter(all, syntax.Not(equals))
}

// TopRows are enough for a rule that looks at every cell.
const TopRows = 256

// Top returns so many.
func (all Rows) Top() Rows { return syntax.First(all, TopRows) }

// Width is the length of the longest row.
func (all Rows) Width() int {
	width := 0
	for i := range all {
		width = max(width, len(all[i].Cells))
	}
	return width
}

// Widths counts the different lengths of rows.
func (all Rows) Widths() int {
	seen, n := make([]bool, all.Width()+1), 0
	for i := range all {
		if width := len(all[i].Cells); !seen[width] {
			seen[width], n = true, n+1
		}
	}
	return n
}

// Repeats counts the rows whose cell in a column was seen in a different row above.
func (all Rows) Repeats(column int) int {
	seen, n := make(map[string]string, len(all)), 0
	for _, r := range all {
		if line, ok := seen[r.Cell(column)]; !ok {
			seen[r.Cell(column)] = r.Text
		} else if line != r.Text {
			n++
		}
	}
	return n
}

// Holds reports whether a name is in any cell.
func (all Rows) Holds(name string) bool {
	return name != "" && syntax.Some(all, func(r Row) bool { return slices.Contains(r.Cells, name) })
}

// determines reports whether rows that agree in one column agree in another.
func (all Rows) determines(one, other *Column) bool {
	seen := make(map[string]string, one.Distinct)
	for _, r := range all {
		if value, ok := seen[r.Cell(one.At)]; ok && value != r.Cell(other.At) {
			return false
		}
		seen[r.Cell(one.At)] = r.Cell(other.At)
	}
	return true
}

// roots follows each row from a column of children to one of parents. If that never leads round in a circle, it
// counts the parents that have no row, or are their own parent. All empty parents count as one.
func (all Rows) roots(children, parents *Column) (roots int, isForest bool) {
	above := make(map[string]string, len(all))
	for _, r := range all {
		above[r.Cell(children.At)] = r.Cell(parents.At)
	}
	walk := make(map[string]int, len(all)) // the walk, from 1, that first came to each name
	for i, r := range all {
		for name := r.Cell(children.At); walk[name] == 0; name = above[name] {
			walk[name] = i + 1
			if parent, hasRow := above[name]; !hasRow || parent == name {
				roots++
				break
			} else if walk[parent] == i+1 {
				return 0, false
			}
		}
	}
	return roots, true
}

// Ascend reports whether cells are whole numbers, each greater than the last.
func Ascend(cells []string) bool {
	previous := -1
	return syntax.Every(cells, func(cell string) bool {
		number, err := strconv.Atoi(cell)
		rises := err == nil && number > previous
		previous = number
		return rises
	})
}
