package ingest

import (
	"cmp"
	"context"

	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/source"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// TableOptions says how [ReadTable] reads a file.
type TableOptions struct {
	// Path is the file; "-" is standard input.
	Path string
	// Flag names the file in messages, such as "--samples". Their remedies name
	// its twins: --samples-header, -separator, -columns, -encoding, -skip and -sheet.
	Flag string
	// Format overrules detection. Its Columns may be any number, and its Layout and Where must be empty.
	Format Format

	// Headings are those that the caller looks for: a first row that has one is a header.
	Headings []string
	// Known, if not nil, tells the names that the first column should hold: a row that begins with one is data.
	Known func(name string) bool
	// Joined, if not nil, lets the Known names stand in any column. Before the first row it is told the headings,
	// and the places among the cells of the columns that hold those names: none if no column does, and several,
	// the likeliest first, if the top of the table cannot tell them apart. Its error ends the reading.
	Joined func(headings []string, columns []int) error
}

// ReadTable reads a plain table in any dialect that [Read] accepts, and calls row for each row below the header.
//
// An ontology in OBO is a table of term_id and term_name, with a row for each alt_id too, and a GAF has the headings that conditions use.
//
// The headings are nil if there is no header. With Format.Columns, headings and cells are of
// those columns alone, in that order. Otherwise short rows are filled with empty cells to
// the table's width. A cell that is kept should be cloned, as it pins the text around it.
//
// The warnings are sentences that are safe to print. The error is the context's once that is
// done, or else an [*Error]: one that row returns is given the file and the line.
func ReadTable(ctx context.Context, opts TableOptions, row func(line int, headings, cells []string) error) (warnings []string, err error) {
	defer func() {
		if err = asError(err); err != nil && ctx.Err() != nil {
			err = ctx.Err()
		}
	}()
	role := text.Role(opts.Flag)
	if err := opts.Format.validateDialect(role); err != nil {
		return nil, err
	}
	if opts.Format.Layout != "" || len(opts.Format.Where) > 0 {
		return nil, text.ErrorAt(0, "%s is a plain table, and takes no layout or conditions", role)
	}
	file, err := newFile(opts.Path, role, opts.Format)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if err := source.Open(ctx, file.Source, text.OpenPath, opts.Path); err != nil {
		return nil, err
	}
	if err := cmp.Or(format.Tabulate(file.Source), format.RefuseDocument(file)); err != nil {
		return nil, file.Locate(err)
	}
	t, err := table.OpenPlain(file, opts.Known, opts.Headings)
	if err != nil {
		return nil, file.Locate(err)
	}
	headings := t.Headings()
	if opts.Joined != nil && opts.Known != nil {
		if err := opts.Joined(headings, t.Joined()); err != nil {
			return nil, file.Locate(err)
		}
	}
	err = t.Each(func(line int, cells []string) error { return text.Locate(row(line, headings, cells), "", line) })
	file.NoteEncoding()
	return file.Warnings, file.Locate(err)
}
