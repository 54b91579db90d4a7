package detect

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Plan says how to read each row of a table.
type Plan struct {
	Frame
	Reading
	Titles []string
	// Denial, if not nil, is a condition that the format sets.
	Denial *syntax.Condition
	// Rows, if not 0, is how many the table says it has.
	Rows int
	// Counts is the first row, if its numbers may turn out to count the vertices and the other rows.
	Counts Row

	// ColumnsUnapplied says that the table lacks the columns that the user chose for several.
	ColumnsUnapplied bool
	Notes, Warnings  []string
}

// Frame is where a table's cells and headings stand.
type Frame struct {
	Separator byte
	OneLine   bool // the format knows no quotes, so a stray one must not join lines
	Margin    int  // empty columns at the left, which are not counted
	Header    Row
	Top       int // the last line above the rows
	// Repeats says that a line which equals the header is one again, as where files were joined end to end.
	Repeats bool
	// Columns is the number in the sample, and Sampled that of its rows.
	Columns, Sampled int

	role text.Role
}

// Reading is what a row's cells mean.
type Reading struct {
	Layout Layout
	// Head and Tail are the columns of the vertex and of its neighbour or item; among sets, of the item and its vertices.
	Head, Tail int
	Reach      Reach
	List       syntax.List
	// Width is the most cells that a row may have, or 0 for any number.
	Width int
	// Hubs admits very long rows as adjacency lists, since the sample could be of that layout too.
	Hubs bool
	// IfRepeated is the refusal for a layout that was guessed from each vertex having one row, should that prove false.
	IfRepeated error
	// IfKeyFits is the refusal for a column that was passed over as a key from FirstKey on, should it end among the vertices.
	IfKeyFits error
	FirstKey  int
	// IfStrangers is the refusal for a column of vertices that may be a key, unless they turn out to be those of the edges.
	IfStrangers error
	// Weights are the ignored columns of numbers, in which a 0 may mean that the row is no edge or item. Signed has those with a minus.
	Weights, Signed uint64
	// FirstVertex is that of the first row, where Head is Unnamed and no matrix names the rows.
	FirstVertex int
	// Attribute is the headings that give the items, for the report.
	Attribute string

	// At most one of these is set. Each takes the place of Tail.
	Item        string
	Grid        *Grid
	Traits      []Trait
	Identifiers []Kind
}

// Unnamed is the Head of a table whose rows do not name their vertex.
const Unnamed = -1

// Reach is how much of a row, from the Tail column on, holds names.
type Reach int

// The reaches.
const (
	OneCell Reach = iota
	AllCells
	RestOfLine // as one list, though it holds the table's separator
)

// Trait is one of several columns that are read alike. In a node table its prefix spells items as column=value.
type Trait struct {
	Column int
	Prefix string
	List   syntax.List
}

// Grid is a matrix: rows of values under the names of items, or of neighbours.
type Grid struct {
	Names   []string // by column; empty where there is none
	Ignored []bool   // by column
	// InCell says that the values are a list in the Tail column.
	InCell bool
	// NamedByRows says that the columns have the names that begin the rows, of which the sample may lack some.
	NamedByRows bool
	// Presence says that any text stands for 1.
	Presence bool
	// Padded says that a row may leave out its last cells, since the table writes nothing for 0.
	Padded bool
	// Instead is a further remedy for a cell that is not 0 or 1.
	Instead string
}

// ReadsTwoColumns reports whether just Head and Tail count, so that the others are ignored.
func (r *Reading) ReadsTwoColumns() bool {
	return r.Reach == OneCell && r.Item == "" && r.Grid == nil && r.Traits == nil && r.Identifiers == nil
}

// RowsOf reads lines as this table's rows.
func (f *Frame) RowsOf(lines *text.LineReader) *text.RowReader {
	return &text.RowReader{Lines: lines, Separator: f.Separator, OneLine: f.OneLine}
}

// CellsOf walks a line from its first column that is in use.
func (f *Frame) CellsOf(l text.Line) text.Cells {
	c := l.Split(f.Separator)
	for range f.Margin {
		c.Next()
	}
	return c
}

// IsRow reports whether a line is neither above the table nor its header again.
func (f *Frame) IsRow(l text.Line) bool {
	return l.Number > f.Top && (!f.Repeats || text.Trim(l.Text) != text.Trim(f.Header.Text))
}

// wholeRow returns all of a row's cells, where the sample keeps only the first of a very wide one.
func (f *Frame) wholeRow(r Row) []string {
	if len(r.Cells) < sampleCells || r.Text == "" {
		return r.Cells
	}
	c := f.CellsOf(r.Line)
	return c.Take(text.MaxColumns + 2)
}

// Reference returns the way to name a column in a flag: its heading where that will do, or else its number.
func (f *Frame) Reference(column int) string {
	heading := f.Header.Cell(column)
	if found, err := f.Find(heading, ""); err != nil || found != column || heading == "" || len(heading) > 40 ||
		strings.ContainsAny(heading, `,"=<>!`) || text.Printable(heading) != heading {
		return strconv.Itoa(f.Margin + column + 1)
	}
	return heading
}

// Find resolves a heading, or a number from 1, that the user gave with a flag.
func (f *Frame) Find(name, flag string) (int, error) {
	name = text.Trim(name)
	headings, width := f.Header.Cells, max(f.Columns, len(f.Header.Cells))
	column := slices.Index(headings, name)
	if column < 0 {
		column = slices.IndexFunc(headings, func(heading string) bool { return sameHeading(heading, name) })
	}
	if number, err := strconv.Atoi(name); err == nil {
		column = number - 1 - f.Margin
	}
	switch {
	case column >= 0 && (f.Sampled == 0 || f.Columns == sampleCells || column < width):
		return column, nil
	case width == 0:
		return 0, text.ErrorAt(0, "no column is %s, for the file has no rows: check the path, or export it again", text.Excerpt(name))
	}
	known := "the table has no header"
	if headings != nil {
		known = "the headings are " + text.Several(headings, 40)
	}
	return 0, text.ErrorAt(f.Header.Number, "no column is %s: give %s%s a heading, or a number from 1 to %d; %s", text.Excerpt(name), f.role, flag, f.Margin+width, known)
}

func sameHeading(a, b string) bool {
	return strings.EqualFold(strings.TrimLeft(a, "#"), strings.TrimLeft(b, "#"))
}
