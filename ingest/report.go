package ingest

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// Diagnostic is a note, a warning or a refusal as a value. Its Severity is "note", "warning" or "error", and its Code
// names the kind and does not change between releases. File and Line say where, and Error returns the whole sentence.
// To get that of an [*Error], use [errors.As].
type Diagnostic = diagnostic.Diagnostic

// Report tells what [Read] understood.
type Report struct {
	// Edges and Items are the first of each kind. Items is zero when one file held both.
	Edges, Items FileReport

	// Loops and RepeatedEdges count what was folded away; an edge given in both directions is one repeat.
	Loops, RepeatedEdges int
	// RepeatedItems counts the times that a vertex was given an item again.
	RepeatedItems int
	// OnlyInEdges and OnlyInItems count the vertices that just one kind of file names.
	// They are kept, but for DropIsolated.
	OnlyInEdges, OnlyInItems int
	// SomeOnlyInEdges and SomeOnlyInItems are up to three of those.
	SomeOnlyInEdges, SomeOnlyInItems []string
	// Removed has an entry for each condition, and for each other rule that left something out.
	Removed []Removal

	// Warnings are sentences about doubtful readings, safe to print.
	Warnings []string
	// Notes are likewise, about choices that were made with good reason.
	Notes []string

	// MoreEdges and MoreItems are the further files or folders of each kind.
	MoreEdges, MoreItems []FileReport
	// Aliases is nil unless a table of them was given.
	Aliases *AliasReport
	Glimpse Glimpse

	// Diagnostics are the Notes and the Warnings as values, in the order in which they arose.
	Diagnostics []*Diagnostic
}

// AliasReport tells how a table of aliases joined the files.
type AliasReport struct {
	Name string
	// From and To are the columns that joined the item files and the edge files, by heading or by number from 1.
	From, To string
	// Of the item files' vertices, these led to one vertex of the edge files, to none, and to several.
	Renamed, Unknown, Ambiguous int
	// SomeUnknown and SomeAmbiguous are up to three of those.
	SomeUnknown, SomeAmbiguous []string
}

// Glimpse is a little of the graph, in which a user sees at once that a file was misread.
type Glimpse struct {
	Edge []string // the ends of one, if there is any
	// Vertex has an item and if possible an edge, or else is empty. VertexItems are up to five of its NumVertexItems.
	Vertex         string
	VertexItems    []string
	NumVertexItems int
	// Commonest are up to five items, those with the most holders first.
	Commonest []HeldItem
	// Linked counts the vertices that have an edge, and LinkedWithItems those of them that have an item.
	Linked, LinkedWithItems int
}

// HeldItem is an item, and the number of vertices that hold it.
type HeldItem struct {
	Item    string
	Holders int
}

// Removal tells how much one rule left out.
type Removal struct {
	Rule  string // a flag with its value, or a format's own rule; safe to print
	Unit  string // in the singular, such as "row", "edge" or "item"
	Count int
}

// FileReport tells how one file was read, or the first part of a folder.
type FileReport struct {
	Name        string
	Layout      Layout
	Compression string // "gzip", "zstd", "bzip2", "zip" or empty
	Encoding    string

	// The rest is zero where it does not apply.
	Separator, ListSeparator string
	Titles                   []string // rows skipped above the table
	Header                   []string
	Columns                  []int  // the two that were read, from 1, when there were others
	Attribute                string // the node attributes or columns that gave the items, with commas between
	Identifier               string // the attribute, or the column among several, that named the vertices
	Sheet                    string
	Container                string // "Parquet", "JSON Lines" or "JSON records", whose columns need no Separator
	Parts                    int    // of a folder
}

// addTo adds what there is to say of an input to the report.
func (in *input) addTo(report *Report) {
	report.tell(in.diagnostics...)
	for _, omission := range in.omissions {
		report.remove(omission)
	}
}

func (r *Report) tell(diagnostics ...*Diagnostic) {
	for _, d := range diagnostics {
		if r.Diagnostics = append(r.Diagnostics, d); d.Severity == diagnostic.Note {
			r.Notes = append(r.Notes, d.Error())
		} else {
			r.Warnings = append(r.Warnings, d.Error())
		}
	}
}

// remove adds up what one rule left out of all files.
func (r *Report) remove(omission text.Omission) {
	removal := Removal{Rule: omission.Rule.ForCommand(), Unit: omission.Unit, Count: omission.Count}
	same := func(other Removal) bool { return other.Rule == removal.Rule && other.Unit == removal.Unit }
	if at := slices.IndexFunc(r.Removed, same); at >= 0 {
		r.Removed[at].Count += removal.Count
	} else {
		r.Removed = append(r.Removed, removal)
	}
}

// describe returns how the first of some inputs was read, and how the others were.
func describe(inputs []*input) (first FileReport, more []FileReport) {
	for i, in := range inputs {
		f, found := in.first, in.first.Report
		described := FileReport{
			Name: in.name, Compression: f.Compression, Encoding: f.Encoding, Sheet: f.Sheet,
			Layout: Layout(found.Layout), Separator: found.Separator, ListSeparator: found.ListSeparator,
			Titles: found.Titles, Header: found.Header, Columns: found.Columns,
			Attribute: found.Attribute, Identifier: found.Identifier,
		}
		if f.Typed != nil {
			described.Container, described.Separator = f.Typed.Format, ""
		}
		if in.isFolder {
			described.Parts = len(in.parts)
		}
		if i == 0 {
			first = described
		} else {
			more = append(more, described)
		}
	}
	return first, more
}
