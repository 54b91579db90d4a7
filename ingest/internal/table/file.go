package table

import "github.com/cooma/cooma/ingest/internal/text"

// File is an input with what the user said of it, and what has been found out.
type File struct {
	*text.Source
	Forced Settings
	Report Findings
	// Suggested is the layout that the file's name gives, and Schema what its headings give.
	Suggested Layout
	Schema    *Schema
	// Like, for a later part of a folder, is the first, which has been read.
	Like *File
}

// Settings overrule detection. Fields left zero are detected.
type Settings struct {
	Layout    Layout
	Header    Header
	Separator string
	Columns   []string
	Skip      int
	Where     []Condition

	// Spell, if not nil, gives a vertex's name as it will be joined. Only detection uses it.
	Spell func(name string) string
	// Several says that other files play the same part, so that conditions and columns which this one lacks are passed over.
	Several bool
	// BareItem, if not empty, is the item of each vertex of a file that is a bare list of them.
	BareItem string

	// The rest are for items.
	ListSeparator string
	Missing       []string
	Above         *float64
	FirstVertex   *int
}

// Findings tell how a file was read.
type Findings struct {
	Layout                   Layout
	Separator, ListSeparator string
	Titles, Header           []string
	Columns                  []int
	Attribute, Identifier    string
	// Unapplied holds the conditions, as written, that were passed over. ColumnsUnapplied says so of the columns.
	Unapplied        []string
	ColumnsUnapplied bool
}

// Layout is the name of a format, or of an arrangement of a table's cells.
type Layout string

// The layouts of tables, which package ingest describes.
const (
	Pairs     Layout = "pairs"
	Labelled  Layout = "labelled"
	SIF       Layout = "sif"
	Adjacency Layout = "adjacency"
	Lists     Layout = "lists"
	Matrix    Layout = "matrix"
	GMT       Layout = "gmt"
)

// Header says whether a table begins with a row of headings.
type Header string

// The values that force a header or forbid one.
const (
	WithHeader Header = "yes"
	NoHeader   Header = "no"
)

// Detection looks at this much of a table.
const (
	sampleCells  = 2048
	hubCells     = 16 // more than a stray separator or a few further columns explain
	maxPreamble  = 64 // lines above the header of a named format
	maxTitleRows = 10
)
