package table

import (
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/text"
)

type row struct {
	text.Line
	cells []string
}

type rows []row

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// column returns a column's cells that are not empty.
func (all rows) column(column int) []string {
	values := make([]string, 0, len(all))
	for _, r := range all {
		if cell := r.cell(column); cell != "" {
			values = append(values, cell)
		}
	}
	return values
}

// from returns the cells that are not empty, from a column on.
func (all rows) from(column int) []string {
	values := make([]string, 0, len(all))
	for _, r := range all {
		for _, cell := range r.cells[min(column, len(r.cells)):] {
			if cell != "" {
				values = append(values, cell)
			}
		}
	}
	return values
}

// without returns the rows less those with this text.
func (all rows) without(raw string) rows {
	same := func(r row) bool { return text.Trim(r.Text) == text.Trim(raw) }
	if !slices.ContainsFunc(all, same) {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), same)
}

func (all rows) width() int {
	width := 0
	for _, r := range all {
		width = max(width, len(r.cells))
	}
	return width
}

// widths counts the different lengths of rows.
func (all rows) widths() int {
	seen := map[int]bool{}
	for _, r := range all {
		seen[len(r.cells)] = true
	}
	return len(seen)
}

func (all rows) distinct(column int) int { return len(setOf(all.column(column))) }

// repeats counts the rows whose cell in a column was seen in a different row above.
func (all rows) repeats(column int) int {
	seen, n := make(map[string]string, len(all)), 0
	for _, r := range all {
		if raw, ok := seen[r.cell(column)]; !ok {
			seen[r.cell(column)] = r.Text
		} else if raw != r.Text {
			n++
		}
	}
	return n
}

// areCounted reports whether the first column numbers the rows, as R and pandas do.
func (all rows) areCounted() bool { return ascend(all.column(0)) }

func ascend(numbers []string) bool {
	previous := -1
	return every(numbers, func(raw string) bool {
		number, err := strconv.Atoi(raw)
		rises := err == nil && number > previous
		previous = number
		return rises
	})
}

// hasTwice reports whether a row holds one name twice, from a column on.
func (r row) hasTwice(column int) bool {
	names := rows{r}.from(column)
	return len(setOf(names)) < len(names)
}

// holds reports whether a name is in any cell.
func (all rows) holds(name string) bool {
	return name != "" && slices.ContainsFunc(all, func(r row) bool { return slices.Contains(r.cells, name) })
}

// determines reports whether rows that agree in one column agree in another.
func (all rows) determines(one, other int) bool {
	seen := make(map[string]string, len(all))
	for _, r := range all {
		if value, ok := seen[r.cell(one)]; ok && value != r.cell(other) {
			return false
		}
		seen[r.cell(one)] = r.cell(other)
	}
	return true
}
