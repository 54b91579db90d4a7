package ingest

// Report tells what [Read] understood.
type Report struct {
	// Items is zero when one file held both.
	Edges, Items FileReport

	// Loops and RepeatedEdges count what was folded away; an edge given in both directions is one repeat.
	Loops, RepeatedEdges int
	// RepeatedItems counts the times that a vertex was given an item again.
	RepeatedItems int
	// OnlyInEdges and OnlyInItems count the vertices that just one file names. They are kept.
	OnlyInEdges, OnlyInItems int
	// SomeOnlyInEdges and SomeOnlyInItems are up to three of those.
	SomeOnlyInEdges, SomeOnlyInItems []string
	// Removed has an entry for each condition, and for each other rule that left something out.
	Removed []Removal

	// Warnings are sentences about doubtful readings, safe to print.
	Warnings []string
	// Notes are likewise, about choices that were made with good reason.
	Notes []string
}

// Removal tells how much one rule left out.
type Removal struct {
	Rule  string // a flag with its value, or a format's own rule; safe to print
	Unit  string // in the singular, such as "row", "edge" or "item"
	Count int
}

// FileReport tells how one file was read.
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
	Attribute                string // the node attributes or the headed columns that gave the items, parted by commas
	Identifier               string // the attribute, or the column among several, that named the vertices
	Sheet                    string
}

// addTo adds what there is to say of a file to the report, and returns how it was read.
func (in input) addTo(report *Report) FileReport {
	in.NoteEncoding()
	report.Notes, report.Warnings = append(report.Notes, in.Notes...), append(report.Warnings, in.Warnings...)
	for _, removal := range in.Removals {
		report.Removed = append(report.Removed, Removal(removal))
	}
	found := in.Report
	return FileReport{
		Name: in.Name, Compression: in.Compression, Encoding: in.Encoding, Sheet: in.Sheet, Layout: Layout(found.Layout),
		Separator: found.Separator, ListSeparator: found.ListSeparator,
		Titles: found.Titles, Header: found.Header, Columns: found.Columns, Attribute: found.Attribute, Identifier: found.Identifier,
	}
}
