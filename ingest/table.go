package ingest

import (
	"slices"
	"strconv"
	"strings"
)

// table is a file of rows and cells, with the sample from which its format is
// detected. A file of another kind has an empty sample.
type table struct {
	*source
	lines      *lineReader
	sample     []line
	separators []byte // the candidates, likeliest first
	separator  byte

	margin       int // empty columns at the left, which rows leave out
	header       row
	rows         rows     // below the header, once that is found
	top          int      // the last line of titles and header
	edgeHeadings []string // for an item file: the likely header of the edge file
}

type row struct {
	line
	cells []string
}

type rows []row

func sampleTable(s *source) (*table, error) {
	t := &table{source: s, lines: &lineReader{}}
	if s.isTable() {
		t.lines = &lineReader{text: s.text, skip: s.forced.Skip}
		t.sample = t.lines.sample()
	}
	t.separators = candidateSeparators(t.sample, s.forced.Separator)
	return t, t.lines.err
}

// split parts the sample at a separator. A faulty row ends it; the full read reports that.
func (t *table) split(separator byte, width int) rows {
	reader := rowReader{lines: &lineReader{replay: t.sample}, separator: separator}
	all := make(rows, 0, len(t.sample))
	for l, ok := reader.next(); ok; l, ok = reader.next() {
		c := cells{rest: l.text, separator: separator}
		if taken := c.take(width); len(taken) > 0 {
			all = append(all, row{l, taken})
		}
	}
	return all
}

func (t *table) useSeparator(separator byte) {
	t.separator, t.rows, t.margin = separator, t.split(separator, sampleCells), 0
	for every(t.rows, func(r row) bool { return r.cells[0] == "" }) {
		t.margin++
		for i := range t.rows {
			t.rows[i].cells = t.rows[i].cells[1:]
		}
	}
}

// cellsOf walks a line from its first column that is in use.
func (t *table) cellsOf(l line) cells {
	c := cells{rest: l.text, separator: t.separator}
	for range t.margin {
		c.next()
	}
	return c
}

// cellSet returns, all false, the sample's cells and the words within them.
func (t *table) cellSet() nameSet {
	set := nameSet{}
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
func (t *table) forcedColumns() (first, second int, err error) {
	var at [2]int
	for i, name := range t.forced.Columns {
		at[i] = slices.IndexFunc(t.header.cells, func(heading string) bool { return strings.EqualFold(heading, trim(name)) })
		if number, err := strconv.Atoi(trim(name)); err == nil {
			at[i] = number - 1 - t.margin
		}
		if at[i] < 0 || (len(t.rows) > 0 && at[i] >= max(t.rows.width(), len(t.header.cells))) {
			return 0, 0, errorAt(t.header.number, "no column is %s: give %s-columns a heading, or a number from 1", excerpt(name), t.role)
		}
	}
	if at[0] == at[1] {
		return 0, 0, errorAt(0, "%s-columns names one column twice: name two", t.role)
	}
	return at[0], at[1], nil
}

// ambiguous asks the user to choose between readings of the first wide row.
func (t *table) ambiguous(question string) error {
	shown := t.rows[max(0, slices.IndexFunc(t.rows, func(r row) bool { return len(r.cells) > 2 }))]
	return errorAt(shown.number, "cannot tell whether %s is %s", excerpt(shown.text), question)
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
func (all rows) without(text string) rows {
	same := func(r row) bool { return trim(r.text) == trim(text) }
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
		if text, ok := seen[r.cell(column)]; !ok {
			seen[r.cell(column)] = r.text
		} else if text != r.text {
			n++
		}
	}
	return n
}

// areCounted reports whether the first column numbers the rows, as R and pandas do.
func (all rows) areCounted() bool { return ascend(all.column(0)) }

func ascend(numbers []string) bool {
	previous := -1
	return every(numbers, func(text string) bool {
		number, err := strconv.Atoi(text)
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
