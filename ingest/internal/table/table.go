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
	header       row
	rows         rows     // below the header, once that is found
	top          int      // the last line of titles and header
	expected     []string // headings that the caller or the options name
	edgeHeadings []string // for an item file: the likely header of the edge file
}

type row struct {
	text.Line
	cells []string
}

type rows []row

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
			all = append(all, row{l, taken})
		}
	}
	return all
}

func (t *Table) useSeparator(separator byte) {
	t.separator, t.rows, t.margin = separator, t.split(separator, sampleCells), 0
	for every(t.rows, func(r row) bool { return r.cells[0] == "" }) {
		t.margin++
		for i := range t.rows {
			t.rows[i].cells = t.rows[i].cells[1:]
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
		for _, cell := range r.cells {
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
func (t *Table) forcedColumns() ([]int, error) {
	var columns []int
	for _, name := range t.Forced.Columns {
		column, err := t.findColumn(name, "-columns")
		if err != nil {
			return nil, err
		}
		if slices.Contains(columns, column) {
			return nil, text.ErrorAt(0, "%s-columns names column %s twice: name each once", t.Role, text.Excerpt(name))
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// findColumn resolves a heading, or a number from 1, that the user gave with a flag.
func (t *Table) findColumn(name, flag string) (int, error) {
	name = text.Trim(name)
	column := slices.Index(t.header.cells, name)
	if column < 0 {
		column = slices.IndexFunc(t.header.cells, func(heading string) bool { return sameHeading(heading, name) })
	}
	if number, err := strconv.Atoi(name); err == nil {
		column = number - 1 - t.margin
	}
	if column >= 0 && (len(t.rows) == 0 || column < max(t.rows.width(), len(t.header.cells))) {
		return column, nil
	}
	known := "the table has no header"
	if t.header.cells != nil {
		known = "the headings are " + text.Several(t.header.cells, 40)
	}
	return 0, text.ErrorAt(t.header.Number, "no column is %s: give %s%s a heading, or a number from 1 to %d; %s",
		text.Excerpt(name), t.Role, flag, t.margin+max(t.rows.width(), len(t.header.cells)), known)
}

func sameHeading(a, b string) bool {
	return strings.EqualFold(strings.TrimLeft(a, "#"), strings.TrimLeft(b, "#"))
}

// ambiguous asks the user to choose between readings of the first wide row.
func (t *Table) ambiguous(question string) error {
	shown := t.rows[max(0, slices.IndexFunc(t.rows, func(r row) bool { return len(r.cells) > 2 }))]
	return text.ErrorAt(shown.Number, "cannot tell whether %s is %s", text.Excerpt(shown.Text), question)
}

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
