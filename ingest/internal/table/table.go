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

// SampleTable reads the top of a file, unless it is of a named format that is no table.
func SampleTable(f *File, isTable bool) (*Table, error) {
	t := &Table{File: f, lines: &text.LineReader{}}
	if isTable {
		t.lines = &text.LineReader{Text: f.Text, Skip: f.Forced.Skip}
		if f.Schema != nil {
			t.lines.Skip, t.lines.Mark = max(f.Forced.Skip, f.Schema.top), f.Schema.Comment
		}
		t.sample = t.lines.Sample()
	}
	for _, c := range f.Forced.Where {
		t.expected = append(t.expected, c.Column)
	}
	t.separators = t.candidateSeparators()
	return t, t.lines.Err
}

// rowsOf reads lines as this table's rows.
func (t *Table) rowsOf(lines *text.LineReader, separator byte) *text.RowReader {
	return &text.RowReader{Lines: lines, Separator: separator, OneLine: t.Forced.Layout == GMT || t.Schema != nil && separator == '\t'}
}

// split parts the sample at a separator. A faulty row ends it; the full read reports that.
func (t *Table) split(separator byte, width int) rows {
	reader := t.rowsOf(t.lines.Replay(), separator)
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
	for t.Schema == nil && every(t.rows, func(r row) bool { return r.cells[0] == "" }) {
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

// among returns those of the sample's cells, and of the words within them, that the item file lists.
func (t *Table) among(lists func(name string) bool) NameSet {
	set := NameSet{}
	for _, cell := range t.rows.from(0) {
		for _, name := range append(looseParts(cell), cell) {
			if lists(name) {
				set.add(name)
			}
		}
	}
	return set
}

// wholeRow returns all of a row's cells, where the sample keeps only the first of a very wide one.
func (t *Table) wholeRow(r row) []string {
	c := t.cellsOf(r.Line)
	return c.Take(text.MaxColumns + 2)
}

// reference returns the way to name a column in a flag: its heading where that will do, or else its number.
func (t *Table) reference(column int) string {
	heading := t.header.cell(column)
	if found, err := t.findColumn(heading, ""); err != nil || found != column || heading == "" || len(heading) > 40 ||
		strings.ContainsAny(heading, `,"=<>!`) || text.Printable(heading) != heading {
		return strconv.Itoa(t.margin + column + 1)
	}
	return heading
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
	headings := t.header.cells
	if len(headings) == sampleCells {
		headings = t.wholeRow(t.header)
	}
	column := slices.Index(headings, name)
	if column < 0 {
		column = slices.IndexFunc(headings, func(heading string) bool { return sameHeading(heading, name) })
	}
	if number, err := strconv.Atoi(name); err == nil {
		column = number - 1 - t.margin
	}
	if column >= 0 && (len(t.rows) == 0 || t.rows.width() == sampleCells || column < max(t.rows.width(), len(t.header.cells))) {
		return column, nil
	}
	if len(t.rows) == 0 && t.header.cells == nil {
		return 0, text.ErrorAt(0, "no column is %s, for the file has no rows: check the path, or export it again", text.Excerpt(name))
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
