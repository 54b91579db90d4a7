package detect

import (
	"slices"
	"strconv"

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

// from returns the cells that are not empty, from a column on.
func (r Row) from(column int) []string { return rows{r}.from(column) }

// hasTwice reports whether a row holds one name twice, from a column on.
func (r Row) hasTwice(column int) bool { return hasTwice(r.from(column)) }

type rows []Row

// column returns a column's cells that are not empty.
func (all rows) column(column int) []string {
	values := make([]string, 0, len(all))
	for _, r := range all {
		if cell := r.Cell(column); cell != "" {
			values = append(values, cell)
		}
	}
	return values
}

func (all rows) from(column int) []string {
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

// without returns the rows less those with this text.
func (all rows) without(raw string) rows {
	return filter(all, func(r Row) bool { return text.Trim(r.Text) != text.Trim(raw) })
}

func (all rows) top() rows { return all[:min(len(all), surveyRows)] }

func (all rows) width() int {
	width := 0
	for _, r := range all {
		width = max(width, len(r.Cells))
	}
	return width
}

// widths counts the different lengths of rows.
func (all rows) widths() int {
	seen := map[int]bool{}
	for _, r := range all {
		seen[len(r.Cells)] = true
	}
	return len(seen)
}

// repeats counts the rows whose cell in a column was seen in a different row above.
func (all rows) repeats(column int) int {
	seen, n := make(map[string]string, len(all)), 0
	for _, r := range all {
		if raw, ok := seen[r.Cell(column)]; !ok {
			seen[r.Cell(column)] = r.Text
		} else if raw != r.Text {
			n++
		}
	}
	return n
}

// holds reports whether a name is in any cell.
func (all rows) holds(name string) bool {
	return name != "" && some(all, func(r Row) bool { return slices.Contains(r.Cells, name) })
}

// determines reports whether rows that agree in one column agree in another.
func (all rows) determines(one, other int) bool {
	seen := make(map[string]string, len(all))
	for _, r := range all {
		if value, ok := seen[r.Cell(one)]; ok && value != r.Cell(other) {
			return false
		}
		seen[r.Cell(one)] = r.Cell(other)
	}
	return true
}

func ascend(numbers []string) bool {
	previous := -1
	return every(numbers, func(raw string) bool {
		number, err := strconv.Atoi(raw)
		rises := err == nil && number > previous
		previous = number
		return rises
	})
}
