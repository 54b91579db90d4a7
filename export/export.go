package export

import (
	"cmp"
	"context"
	"io"
	"iter"
	"math"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// Options say how rows are written. The zero value gives a table in which nothing is cut.
type Options struct {
	Format Format
	Width  int    // the terminal columns that a table is fitted to; with 0 nothing is cut
	Name   string // what an HTML report calls the store
}

func (o Options) format() encode.Format { return encode.Format(cmp.Or(o.Format, Table)) }

// Result says what was written.
type Result struct {
	Rows int64
	More bool // a limit left rows out: the filter's, or that of SVG or HTML
}

// Query writes the connectors that a filter selects, on all cores. An order by surprise adds the columns
// surprise and holders. An order by cohesion, or filter.Scores, adds cohesion before those.
// Only a table obeys filter.MaxNames.
func Query(ctx context.Context, w io.Writer, store *kv.Store, filter kv.Filter, opts Options) (Result, error) {
	if opts.Format == HTML {
		return reported(report.Query(ctx, w, store, filter, opts.report()))
	}
	if opts.format().Streams() {
		written, more, err := encode.Query(ctx, w, store, filter, opts.format())
		return Result{written, more}, err
	}
	rows, columns := encode.Scored(store.Rows(ctx, opts.toRead(filter)), filter)
	return write(w, store, rows, columns, filter.Limit, opts)
}

// Rows writes any rows of a store, such as those of [kv.Store.Rows] that pass a test of the caller's.
// It adds the columns that [Query] would for the given order, which it does not impose.
// Only a table and HTML take a row whose names [kv.Filter.MaxNames] has cut.
func Rows(w io.Writer, store *kv.Store, rows iter.Seq2[kv.Row, error], order kv.Sort, opts Options) (Result, error) {
	if opts.Format == HTML {
		return reported(report.Rows(w, store, rows, opts.report()))
	}
	scored, columns := encode.Scored(rows, kv.Filter{Sort: order})
	return write(w, store, scored, columns, 0, opts)
}

// toRead returns the filter that reads one row more than will be written, to learn whether there are more.
func (o Options) toRead(filter kv.Filter) kv.Filter {
	if filter.Limit > 0 && filter.Limit < math.MaxInt {
		filter.Limit++
	}
	if o.Format == SVG {
		filter.Limit = min(cmp.Or(filter.Limit, math.MaxInt), encode.MaxPictures+1)
	}
	if o.format() != encode.Table {
		filter.MaxNames = 0
	}
	return filter
}

// write writes at most limit rows, unless that is 0.
func write(
	w io.Writer, store *kv.Store, rows iter.Seq2[*encode.Row, error], columns []encode.Column, limit int, opts Options,
) (Result, error) {
	view, err := store.View()
	if err != nil {
		return Result{}, err
	}
	defer view.Close()
	layout, seen := encode.Layout{Format: opts.format(), Width: opts.Width, Extra: columns}.Of(store, view), 0
	written, err := encode.Connectors(w, layout, func(yield func(*encode.Row, error) bool) {
		for row, err := range rows {
			err = cmp.Or(err, view.Err())
			if seen++; (err == nil && limit > 0 && seen > limit) || !yield(row, err) {
				return
			}
		}
	})
	if err = cmp.Or(view.Err(), err); err != nil {
		return Result{Rows: written}, err
	}
	return Result{written, int64(seen) > written}, nil
}

func (o Options) report() report.Options { return report.Options{Name: o.Name} }

func reported(outcome report.Outcome, err error) (Result, error) {
	return Result{Rows: outcome.Rows, More: outcome.More}, err
}
