package ingest

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Options names the files to read. The other fields overrule detection.
type Options struct {
	// Edges and Items are paths; "-" is standard input. Items may be empty when Edges is GraphML.
	Edges, Items string

	EdgeFormat, ItemFormat Format

	// ListSeparator parts the items of a list that stands in one cell. It takes
	// the values of [Format.Separator], or "none" to keep each cell whole.
	ListSeparator string
	// Attribute is the GraphML node attribute that holds the items.
	Attribute string

	// Progress, if not nil, is called often, from one goroutine at a time, and must return at once.
	Progress func(Progress)
}

// Progress tells how far [Read] has come.
type Progress struct {
	// Stage is "reading items", "reading edges" or "building the graph".
	Stage string
	// Done and Total count the bytes of a file as it is stored, or the steps of building. Total is 0 for a pipe.
	Done, Total int64
}

// Format forces the way one file is read. Fields left zero are detected.
type Format struct {
	Layout Layout
	Header Header
	// Separator is "comma", "semicolon", "tab", "space", "pipe" or one punctuation mark.
	Separator string
	// Columns picks two columns, by heading or by number from 1: the ends of
	// an edge, or a vertex and its item.
	Columns []string
	// Encoding is a WHATWG label, such as "utf-16le", "windows-1252" or "shift_jis".
	Encoding string
	// Skip is the number of lines to pass over at the top of a table.
	Skip int
	// Sheet picks a workbook's sheet, by name or by number from 1.
	Sheet string
}

// Layout is the arrangement of a file's content.
type Layout string

// The layouts.
const (
	Pairs        Layout = "pairs"     // an edge, or a vertex and an item, a row; further columns are ignored
	Labelled     Layout = "labelled"  // edges: u label v
	SIF          Layout = "sif"       // edges: a vertex, a relation, any number of neighbours
	Adjacency    Layout = "adjacency" // edges: a vertex and its neighbours
	GraphML      Layout = "graphml"   // edges, and items in a node attribute
	MatrixMarket Layout = "mtx"       // edges or items: Matrix Market coordinates
	Lists        Layout = "lists"     // items: a vertex and its items
	Matrix       Layout = "matrix"    // items: 0/1 or TRUE/FALSE under a header of items
	JSON         Layout = "json"      // items: an object of lists
)

// Header says whether a table begins with a row of headings.
type Header string

// The values that force a header or forbid one.
const (
	WithHeader Header = "yes"
	NoHeader   Header = "no"
)

func (o Options) validate() error {
	switch {
	case o.Edges == "":
		return text.ErrorAt(0, "no edge file: name one with --edges")
	case o.Edges == "-" && o.Items == "-":
		return text.ErrorAt(0, "--edges and --items cannot both be standard input")
	case o.ListSeparator != "" && o.ListSeparator != "none" && text.ParseSeparator(o.ListSeparator) == 0:
		return text.ErrorAt(0, "--list-separator is %q: use comma, semicolon, tab, space, pipe, none or one punctuation mark", o.ListSeparator)
	}
	if err := o.EdgeFormat.validate(text.EdgeRole); err != nil {
		return err
	}
	return o.ItemFormat.validate(text.ItemRole)
}

func (f Format) validate(r text.Role) error {
	switch {
	case f.Layout != "" && !slices.Contains(format.Layouts(r), table.Layout(f.Layout)):
		return text.ErrorAt(0, "%s-layout is %q: use one of %v", r, f.Layout, format.Layouts(r))
	case len(f.Columns) != 0 && len(f.Columns) != 2:
		return text.ErrorAt(0, "%s-columns is %q: name two columns, as in 1,3", r, f.Columns)
	case len(f.Columns) != 0 && f.Layout != "" && f.Layout != Pairs && f.Layout != Lists:
		return text.ErrorAt(0, "%s-columns does not apply to the layout %s: drop one of the two", r, f.Layout)
	}
	return f.validateDialect(r)
}

func (f Format) validateDialect(r text.Role) error {
	switch {
	case f.Header != "" && f.Header != WithHeader && f.Header != NoHeader:
		return text.ErrorAt(0, "%s-header is %q: use yes or no", r, f.Header)
	case f.Separator != "" && text.ParseSeparator(f.Separator) == 0:
		return text.ErrorAt(0, "%s-separator is %q: use comma, semicolon, tab, space, pipe or one punctuation mark", r, f.Separator)
	case f.Encoding != "" && text.NamedEncoding(f.Encoding) == nil:
		return text.ErrorAt(0, "%s-encoding is %q: use a name such as utf-8, utf-16le, windows-1252 or shift_jis", r, f.Encoding)
	case f.Skip < 0:
		return text.ErrorAt(0, "%s-skip is %d: use a number of lines from 0", r, f.Skip)
	}
	return nil
}

func (f Format) settings() table.Settings {
	return table.Settings{Layout: table.Layout(f.Layout), Header: table.Header(f.Header), Separator: f.Separator, Columns: f.Columns, Skip: f.Skip}
}

func newFile(path string, r text.Role, forced Format) *table.File {
	return &table.File{Source: text.NewSource(path, r, forced.Encoding), Forced: forced.settings()}
}
