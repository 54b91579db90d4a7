package ingest

// Report tells what [Read] understood.
type Report struct {
	// Items is zero when one GraphML file held both.
	Edges, Items FileReport

	// Loops and RepeatedEdges count what was folded away; an edge given in both directions is one repeat.
	Loops, RepeatedEdges int
	// RepeatedItems counts the times that a vertex was given an item again.
	RepeatedItems int
	// OnlyInEdges and OnlyInItems count the vertices that just one file names. They are kept.
	OnlyInEdges, OnlyInItems int

	// Warnings are sentences about doubtful readings, safe to print.
	Warnings []string
}

// FileReport tells how one file was read.
type FileReport struct {
	Name        string
	Layout      Layout
	Compression string // "gzip", "zstd", "bzip2" or empty
	Encoding    string

	// The rest is zero where it does not apply.
	Separator, ListSeparator string
	Titles                   []string // rows skipped above the table
	Header                   []string
	Columns                  []int // the two that were read, from 1, when there were others
	Attribute                string
}

func (in *input) fileReport() FileReport {
	found := in.Report
	return FileReport{
		Name: in.Name, Compression: in.Compression, Encoding: in.Encoding, Layout: Layout(found.Layout),
		Separator: found.Separator, ListSeparator: found.ListSeparator,
		Titles: found.Titles, Header: found.Header, Columns: found.Columns, Attribute: found.Attribute,
	}
}
