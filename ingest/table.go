package ingest

import (
	"cmp"
	"context"
	"io"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/source"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// TableOptions says how [ReadTable] reads a file.
type TableOptions struct {
	// Path is the file; "-" is standard input.
	Path string
	// Flag names the file in messages, such as "--samples". Their remedies name the options that go with it,
	// such as SamplesHeader, which stands for Format.Header.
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

	// Reader, if not nil, is read in place of the file, and is not closed. Path then only names it.
	Reader io.Reader

	verbatim bool // the text of a Parquet file is not trimmed
}

func (o TableOptions) role() text.Role { return text.RoleOf(o.Flag) }

// ReadTable reads a plain table in any dialect that [Read] accepts, and calls row for each row below the header.
//
// An ontology in OBO is a table of term_id and term_name, with a row for each alt_id too, and a GAF has the
// headings that conditions use.
//
// The headings are nil if there is no header. With Format.Columns, headings and cells are of
// those columns alone, in that order. Otherwise short rows are filled with empty cells to
// the table's width. A cell that is kept should be cloned, as it pins the text around it.
//
// The warnings are sentences that are safe to print. The error is the context's once that is
// done, or else an [*Error]: one that row returns is given the file and the line.
func ReadTable(
	ctx context.Context, opts TableOptions, row func(line int, headings, cells []string) error,
) (warnings []string, err error) {
	told, err := readPlain(ctx, opts, func(t *table.Plain) error {
		headings := t.Headings()
		if opts.Joined != nil && opts.Known != nil {
			if err := opts.Joined(headings, t.Joined()); err != nil {
				return err
			}
		}
		return t.Each(func(r columns.Row) error { return row(r.Number, headings, t.Pick(r)) })
	})
	for _, d := range told {
		warnings = append(warnings, d.Error())
	}
	return warnings, err
}

// readPlain opens a table that is no part of a graph, and has read go through it. It returns the warnings.
func readPlain(ctx context.Context, opts TableOptions, read func(*table.Plain) error) (_ []*Diagnostic, err error) {
	defer func() {
		if err = asError(err); err != nil && ctx.Err() != nil {
			err = ctx.Err()
		}
	}()
	role := opts.role()
	if err := opts.Format.validateDialect(role); err != nil {
		return nil, err
	}
	if opts.Format.Layout != "" || len(opts.Format.Where) > 0 {
		return nil, invalidf("%s is a plain table, and takes no layout or conditions", role.Option())
	}
	file, err := newFile(opts.Path, role, opts.Format)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	file.Verbatim = opts.verbatim
	open := openReaders(map[string]io.Reader{opts.Path: opts.Reader}, text.OpenPath)
	if err := source.Open(ctx, file.Source, open, opts.Path); err != nil {
		return nil, err
	}
	if err := cmp.Or(format.Tabulate(file.Source), format.RefuseDocument(file)); err != nil {
		return nil, file.Locate(err)
	}
	t, err := table.OpenPlain(file, opts.Known, opts.Headings)
	if err == nil {
		err = read(t)
	}
	file.NoteEncoding()
	isWarning := func(d *Diagnostic) bool { return d.Severity == diagnostic.Warning }
	return syntax.Filter(file.Diagnostics, isWarning), file.Locate(err)
}
