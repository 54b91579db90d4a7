package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// Table is a file of rows and cells, with the sample from which its format is
// detected. A file of another kind has an empty sample.
type Table struct {
	*File
	lines      *text.LineReader
	sample     []text.Line
	separators []byte // the candidates, likeliest first
	separator  byte

	margin       int // empty columns at the left, which rows leave out
	header       Row
	rows         rows     // below the header, once that is found
	top          int      // the last line of titles and header
	edgeHeadings []string // for an item file: the likely header of the edge file
}

type Row struct {
	text.Line
	Cells []string
}

type rows []Row

// SampleTable reads the top of a file, unless it is of a named format that is no table.
func SampleTable(s *File, isTable bool) (*Table, error) {
	t := &Table{File: s, lines: &text.LineReader{}}
	if isTable {
		t.lines = &text.LineReader{Text: s.Text, Skip: s.Forced.Skip}
		t.sample = t.lines.Sample()
	}
	t.separators = candidateSeparators(t.sample, s.Forced.Separator)
	return t, t.lines.Err
}

// split parts the sample at a separator. A faulty row ends it; the full read reports that.
func (t *Table) split(separator byte, width int) rows {
	reader := text.RowReader{Lines: &text.LineReader{Replay: t.sample}, Separator: separator}
	all := make(rows, 0, len(t.sample))
	for l, ok := reader.Next(); ok; l, ok = reader.Next() {
		c := text.Cells{Rest: l.Text, Separator: separator}
		if taken := c.Take(width); len(taken) > 0 {
			all = append(all, Row{l, taken})
		}
	}
	return all
}

func (t *Table) useSeparator(separator byte) {
	t.separator, t.rows, t.margin = separator, t.split(separator, sampleCells), 0
	for every(t.rows, func(r Row) bool { return r.Cells[0] == "" }) {
		t.margin++
		for i := range t.rows {
			t.rows[i].Cells = t.rows[i].Cells[1:]
		}
	}
}

// cellsOf walks a line from its first column that is in use.
func (t *Table) cellsOf(l text.Line) text.Cells {
	c := text.Cells{Rest: l.Text, Separator: t.separator}
	for range t.margin {
		c.Next()
	}
	return c
}

// cellSet returns, all false, the sample's cells and the words within them.
func (t *Table) cellSet() NameSet {
	set := NameSet{}
	for _, r := range t.rows {
		for _, cell := range r.Cells {
			set.add(cell)
			for _, part := range looseParts(cell) {
				set.add(part)
			}
		}
	}
	for name := range set {
		set[name] = false
	}
	return set
}

// forcedColumns resolves the columns that the options name.
func (t *Table) forcedColumns() (first, second int, err error) {
	var at [2]int
	for i, name := range t.Forced.Columns {
		at[i] = slices.IndexFunc(t.header.Cells, func(heading string) bool { return strings.EqualFold(heading, text.Trim(name)) })
		if number, err := strconv.Atoi(text.Trim(name)); err == nil {
			at[i] = number - 1 - t.margin
		}
		if at[i] < 0 || (len(t.rows) > 0 && at[i] >= max(t.rows.width(), len(t.header.Cells))) {
			return 0, 0, text.ErrorAt(t.header.Number, "no column is %s: give %s-columns a heading, or a number from 1", text.Excerpt(name), t.Role)
		}
	}
	if at[0] == at[1] {
		return 0, 0, text.ErrorAt(0, "%s-columns names one column twice: name two", t.Role)
	}
	return at[0], at[1], nil
}

// ambiguous asks the user to choose between readings of the first wide row.
func (t *Table) ambiguous(question string) error {
	shown := t.rows[max(0, slices.IndexFunc(t.rows, func(r Row) bool { return len(r.Cells) > 2 }))]
	return text.ErrorAt(shown.Number, "cannot tell whether %s is %s", text.Excerpt(shown.Text), question)
}

func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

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

// from returns the cells that are not empty, from a column on.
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
	same := func(r Row) bool { return text.Trim(r.Text) == text.Trim(raw) }
	if !slices.ContainsFunc(all, same) {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), same)
}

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

func (all rows) distinct(column int) int { return len(setOf(all.column(column))) }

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
func (r Row) hasTwice(column int) bool {
	names := rows{r}.from(column)
	return len(setOf(names)) < len(names)
}
