package detect

import (
	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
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

	// ColumnsUnapplied says that the table lacks the columns that the user chose for several.
	ColumnsUnapplied bool
	// ByIndex says that the vertices are read from a column of row numbers, though the table has other columns.
	ByIndex     bool
	Diagnostics []*diagnostic.Diagnostic
}

// Row is a line and its cells.
type Row = columns.Row

// Frame is where a table's cells and headings stand.
type Frame struct {
	columns.Outline
	Separator byte
	OneLine   bool // the format knows no quotes, so a stray one must not join lines
	Top       int  // the last line above the rows
	// Repeats says that a line which equals the header is one again, as where files were joined end to end.
	Repeats bool
}

// Reading is what a row's cells mean.
type Reading struct {
	Layout Layout
	// Head and Tail are the columns of the vertex and of its neighbour or item, so an arc runs from Head to Tail.
	// Among sets they are those of the item and its vertices.
	Head, Tail int
	Reach      Reach
	List       syntax.List
	// Width is the most cells that a row may have, or 0 for any number.
	Width int
	// Hubs admits very long rows as adjacency lists, since the sample could be of that layout too.
	Hubs bool
	// Weights has a bit for each ignored column of numbers, in which a 0 may mean that the row is no edge or item.
	// Signed has those with a minus.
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

// Grid is a matrix: rows of values under the names of items, or of neighbours. In GMX it has only the sets' Names.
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
	// AsTraits, if not nil, is the option that would read the columns as those of a node table.
	AsTraits diagnostic.Text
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
	if len(r.Cells) < columns.SampleCells || r.Text == "" {
		return r.Cells
	}
	c := f.CellsOf(r.Line)
	return c.Take(text.MaxColumns + 2)
}
