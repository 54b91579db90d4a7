package detect

import (
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Sample is the top of a table, with what is known of it beforehand.
type Sample struct {
	Role   text.Role
	Forced Settings
	// Suggested is the layout that the file's name gives, and Schema what its format gives.
	Suggested Layout
	Schema    *Schema
	// Lines holds the top, and reads no more. Comment is the one just above it, and Whole says that nothing is below.
	Lines   *text.LineReader
	Comment string
	Whole   bool
	// Tabbed says that the source parts its cells with tabs. Typed, if not nil, has its headings and its lists.
	Tabbed bool
	Typed  *text.Typed
	// Like is the plan of an earlier part of the same table, or nil.
	Like *Plan
}

// Settings overrule detection. Fields left zero are detected.
type Settings struct {
	Layout    Layout
	Header    Header
	Separator string
	Columns   []string
	Skip      int
	Where     []syntax.Condition

	// Spell, if not nil, gives a vertex's name as it will be joined.
	Spell func(name string) string
	// Several says that other files play the same part, so that conditions and columns which this one lacks are passed over.
	Several bool

	// The rest are for items.
	ListSeparator string
	Missing       []string
	Above         *float64
	FirstVertex   *int
	// BareItem, if not empty, is the item of each vertex of a file that is a bare list of them.
	BareItem string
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
	Sets      Layout = "sets"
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
	surveyRows   = 256
	maxPreamble  = 64 // lines above the header of a named format
	maxTitleRows = 10
	// enough is the fewest rows or names from which a share or a pattern counts as evidence.
	enough = 8
)
