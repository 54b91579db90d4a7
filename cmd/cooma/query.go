package main

import (
	"context"
	"errors"
	"iter"
	"math"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/output"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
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
	cmd.Flags().StringVar((*string)(&q.sort), "sort", string(kv.BySize), "size, items, density, surprise or cohesion, highest first")
	cli.CompleteWith(cmd, "sort", string(kv.BySize), string(kv.ByItems), string(kv.ByDensity), string(kv.BySurprise), string(kv.ByCohesion))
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

// ranksSlowly reports whether the whole store may have to be read, for each row too, before the first row is known.
func (q *query) ranksSlowly() bool {
	return q.filter.Sort == kv.BySurprise || q.filter.Sort == kv.ByCohesion || (*q.filter.MaxOverlap < 1 && q.filter.Sort != kv.BySize)
}

// metered returns the filter with progress, and what clears that away.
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
	filter, clearMeter := q.metered()
	filter.Limit, filter.MaxNames = q.out.RowLimit(format, filter.Limit), q.out.NameLimit(store, format)
	connectors, more := store.Query(ctx, filter), false
	onScreen := format == encode.Table && !q.out.ToFile()
	// Counting such rows would rank them all over again.
	peeks := onScreen && filter.Limit > 0 && filter.Limit < math.MaxInt && (filter.Surprising || *filter.MaxOverlap < 1)
	if peeks {
		connectors = peek(ctx, store, filter, &more)
	}
	rows, extra := encode.Rows(connectors, filter.Sort)
	written, err := q.out.WriteConnectors(store, format, extra, rows, clearMeter)
	switch {
	case err != nil:
		return err
	case written == 0 && q.namesIsolated:
	case written == 0 && q.selectsBySurprise():
		return q.explainEmpty(ctx, store, dir)
	case !onScreen:
	case written == 0:
		q.cmd.PrintErrf("No connector matches%s.\n", terminal.AmongStored(store.Info()))
	case more:
		return q.out.SayMore("more (--count says how many)")
	case written == int64(filter.Limit) && !peeks:
		return q.sayHowManyMore(ctx, store, written)
	}
	return nil
}

// peek is a query that also learns whether more rows lie past its limit.
func peek(ctx context.Context, store *kv.Store, filter kv.Filter, more *bool) iter.Seq2[kv.Connector, error] {
	return func(yield func(kv.Connector, error) bool) {
		left := filter.Limit
		filter.Limit++
		for c, err := range store.Query(ctx, filter) {
			if *more = left == 0 && err == nil; *more || !yield(c, err) {
				return
			}
			left--
		}
	}
}

// In a large store, counting the rest may take far longer than showing the first rows did.
const (
	manyConnectors = 20_000_000
	countingTime   = 50 * time.Millisecond
)

func (q *query) sayHowManyMore(ctx context.Context, store *kv.Store, shown int64) error {
	filter, counting := q.filter, ctx
	if info := store.Info(); info.Connectors > manyConnectors || info.Vertices > output.ManyVertices {
		var cancel context.CancelFunc
		counting, cancel = context.WithTimeout(ctx, countingTime)
		defer cancel()
	}
	filter.Limit = 0
	count, err := store.Count(counting, filter)
	switch timedOut := errors.Is(err, context.DeadlineExceeded); {
	case timedOut && count > shown:
		return q.out.SayMore("at least " + humanize.Comma(count-shown) + " more (--count says how many)")
	case timedOut:
		return q.out.SayMore("perhaps more (--count says how many)")
	case err == nil && count > shown:
		return q.out.SayMore(humanize.Comma(count-shown) + " more")
	}
	return err
}
