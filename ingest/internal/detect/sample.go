package detect

import (
	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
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
	// IsSheet says that the source is a sheet. Typed, if not nil, has the headings and lists of any other typed source.
	IsSheet bool
	Typed   *text.Typed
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
	// Several says that other files have the same role, so conditions and columns that this one lacks are skipped.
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
	GMX       Layout = "gmx"
)

// Header says whether a table begins with a row of headings.
type Header string

// The values that force a header or forbid one.
const (
	WithHeader Header = "yes"
	NoHeader   Header = "no"
)

// The options that messages suggest.
const (
	edgesOption  diagnostic.Option = "edges"
	edgesColumns diagnostic.Option = "edges-columns"
	edgesLayout  diagnostic.Option = "edges-layout"
	edgesWhere   diagnostic.Option = "edges-where"

	itemsOption      diagnostic.Option = "items"
	itemsAbove       diagnostic.Option = "items-above"
	itemsColumns     diagnostic.Option = "items-columns"
	itemsFirstVertex diagnostic.Option = "items-first-vertex"
	itemsLayout      diagnostic.Option = "items-layout"
	itemsWhere       diagnostic.Option = "items-where"
	listSeparator    diagnostic.Option = "list-separator"
)

// Detection looks for a header below this many lines.
const (
	maxPreamble  = 64 // of a named format
	maxTitleRows = 10
)

const enough = columns.Enough

// spell gives a vertex's name as it will be joined.
func (s *Sample) spell(name string) string {
	if s.Forced.Spell == nil {
		return name
	}
	return s.Forced.Spell(name)
}

func (s *Sample) spellAll(names []string) []string {
	if s.Forced.Spell == nil {
		return names
	}
	spelt := make([]string, len(names))
	for i, name := range names {
		spelt[i] = s.Forced.Spell(name)
	}
	return spelt
}

// asWritten turns a test of joined names, which may be nil, into one of the names in this file.
func (s *Sample) asWritten(has func(name string) bool) func(name string) bool {
	return func(name string) bool { return has != nil && name != "" && has(s.spell(name)) }
}
