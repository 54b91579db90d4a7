package main

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/output"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

func newQueryCommand() *cobra.Command {
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "query STORE",
		Short: "List, count or export connectors",
		Long: `List the connectors that meet all the filters, largest first. A table shows the
first 20, an HTML report 100 and an SVG picture 24; the other formats hold all.
Density is edges over pairs of vertices.`,
		Example: `  cooma query run.cooma --vertex TP53 --min-size 5 --sort items
  cooma query run.cooma --item jazz --item blues --count
  cooma query run.cooma --any-vertex @hits.txt --without-item nucleus --sort cohesion
  cooma query run.cooma --min-density 0.8 --output dense.csv.gz`,
	}, "STORE")
	q := newQuery(cmd, kv.Filter{MaxOverlap: new(1.0)})
	cmd.Flags().StringVar((*string)(&q.sort), "sort", string(kv.BySize),
		"size, items, density, surprise or cohesion, highest first")
	cli.CompleteWith(cmd, "sort", "size", "items", "density", "surprise", "cohesion")
	return cmd
}

// query is a command that lists the connectors of a filter.
type query struct {
	cmd     *cobra.Command
	filters *cli.FilterFlags
	sort    kv.Sort
	count   bool
	out     *output.Destination

	filter        kv.Filter
	namesIsolated bool // a vertex of the filter has no edge, which the user has been told
}

// newQuery gives a command the flags of a query, and runs it.
func newQuery(cmd *cobra.Command, defaults kv.Filter) *query {
	q := &query{cmd: cmd, filters: cli.AddFilterFlags(cmd, defaults), sort: defaults.Sort}
	cmd.Flags().BoolVar(&q.count, "count", false, "print only the number of rows")
	q.out = output.AddFlags(cmd, func(encode.Format) bool { return true })
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return q.run(cmd.Context(), args[0]) }
	return q
}

func (q *query) run(ctx context.Context, dir string) error {
	format, err := q.out.ChosenFormat()
	if err != nil && (!q.count || q.out.FormatGiven()) {
		return err
	}
	if q.filter, err = q.filters.Filter(); err != nil {
		return err
	}
	q.filter.Sort = q.sort
	store, err := cli.OpenStore(q.cmd, dir)
	if err != nil {
		return err
	}
	defer cli.CloseQuietly(store)
	if err := warnOfUnknownNames(q.cmd, q.out, q.filter, store); err != nil {
		return err
	}
	if q.selectsBySurprise() {
		if err := q.noteIsolated(store); err != nil {
			return err
		}
	}
	if q.count {
		return q.writeCount(ctx, store)
	}
	return q.writeRows(ctx, store, dir, format)
}

// selectsBySurprise is true for top and communities.
func (q *query) selectsBySurprise() bool { return q.filter.Surprising || q.filter.OrSurprising }

// ranksSlowly reports whether every connector may have to be scored before the first row is known.
func (q *query) ranksSlowly() bool {
	return q.sort == kv.BySurprise || q.sort == kv.ByCohesion || (*q.filter.MaxOverlap < 1 && q.sort != kv.BySize)
}

// metered returns the filter with a progress meter, and a function that clears the meter from the screen.
func (q *query) metered() (filter kv.Filter, clearMeter func()) {
	filter, clearMeter = q.filter, func() {}
	if q.ranksSlowly() {
		filter.Progress, clearMeter = q.out.Meter("ranking")
	}
	return filter, clearMeter
}

func (q *query) writeCount(ctx context.Context, store *kv.Store) error {
	filter, clearMeter := q.metered()
	if !q.cmd.Flags().Changed("limit") {
		filter.Limit = 0
	}
	count, err := store.Count(ctx, filter)
	if clearMeter(); err != nil {
		return err
	}
	return writeCount(q.out, count)
}

func (q *query) writeRows(ctx context.Context, store *kv.Store, dir string, format encode.Format) error {
	result, err := q.write(ctx, store, format)
	onScreen := format == encode.Table && !q.out.ToFile()
	switch {
	case err != nil:
		return err
	case result.Rows == 0 && q.namesIsolated:
	case result.Rows == 0 && q.selectsBySurprise():
		return q.explainEmpty(ctx, store, dir)
	case result.Rows == 0 && onScreen:
		among := terminal.AmongStored(store.Info())
		summarise(q.cmd, q.out, diagnostic.Notef("no-match", "No connector matches%s.", among))
	case result.More && (onScreen || result.Rows != int64(q.filter.Limit) || !q.cmd.Flags().Changed("limit")):
		amount, err := q.countMore(ctx, store, result.Rows, onScreen)
		if err != nil {
			return err
		}
		return q.out.SayMore(amount)
	}
	return nil
}

func (q *query) write(ctx context.Context, store *kv.Store, format encode.Format) (export.Result, error) {
	filter, clearMeter := q.metered()
	if format == encode.HTML {
		outcome, err := q.out.WriteReport(store, filter, clearMeter) // which says itself if it was cut
		return export.Result{Rows: outcome.Rows}, err
	}
	filter.Limit, filter.MaxNames = q.out.RowLimit(format, filter.Limit), q.out.NameLimit(store, format)
	return q.out.Export(format, clearMeter, func(w io.Writer, opts export.Options) (export.Result, error) {
		return export.Query(ctx, w, store, filter, opts)
	})
}

// In a large store, counting the rest may take far longer than finding the first rows did.
const (
	manyToCount  = 20_000_000 // connectors
	manyToRank   = 500_000
	countingTime = 50 * time.Millisecond
)

// countMore says how many rows follow those that were written, as far as that is quickly known.
func (q *query) countMore(ctx context.Context, store *kv.Store, written int64, onScreen bool) (string, error) {
	const uncounted = "more (--count says how many)"
	filter, info := q.filter, store.Info()
	if (q.selectsBySurprise() || *filter.MaxOverlap < 1) && (onScreen || info.Connectors > manyToRank) {
		return uncounted, nil // counting would rank them all again
	}
	if info.Connectors > manyToCount || info.Vertices > output.ManyVertices {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, countingTime)
		defer cancel()
	}
	filter.Limit = 0
	count, err := store.Count(ctx, filter)
	switch timedOut := errors.Is(err, context.DeadlineExceeded); {
	case timedOut && count > written:
		return "at least " + humanize.Comma(count-written) + " " + uncounted, nil
	case timedOut:
		return uncounted, nil
	case onScreen:
		return humanize.Comma(count-written) + " more", err
	}
	return humanize.Comma(count-written) + " more, " + humanize.Comma(count) + " in all", err
}
