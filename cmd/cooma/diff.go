package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/output"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// diff is the command that compares two stores.
type diff struct {
	cmd     *cobra.Command
	of      string
	filters *cli.FilterFlags
	count   bool
	out     *output.Destination

	format       encode.Format
	older, newer *kv.Store
	clearMeter   func()
}

func newDiffCommand() *cobra.Command {
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Say what changed between two stores",
		Long: `Compare the findings of two stores, matching vertices and items by name.

Each row of top in NEW is given with its change: same, grew, shrank, shifted or
new. Its counterpart is the most similar connector of OLD, listed there or not,
if their vertices have a Jaccard index of at least 0.5. Rows of OLD that have no
counterpart follow, as gone. A table shows the rows that changed.

--of communities compares the rows of that command, with its defaults. --of all
lists every connector that only one store has. The filters choose the rows of
each store, and --limit cuts the result. A summary goes to standard error.`,
		Example: `  cooma diff 2010.cooma 2012.cooma
  cooma diff 2010.cooma 2012.cooma --of communities --output changes.html
  cooma diff 2010.cooma 2012.cooma --of all --vertex TP53 --output changes.csv`,
	}, "OLD", "NEW")
	d := &diff{cmd: cmd, filters: cli.AddFilterFlags(cmd, kv.Filter{MaxOverlap: new(0.5)})}
	cmd.Flags().StringVar(&d.of, "of", "top", "the `ROWS` to compare: top, communities or all")
	cli.CompleteWith(cmd, "of", "top", "communities", "all")
	cmd.Flags().BoolVar(&d.count, "count", false, "print only the number of rows")
	d.out = output.AddFlags(cmd, func(f encode.Format) bool { return f.HoldsChanges() || f == encode.HTML })
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return d.run(cmd.Context(), args[0], args[1]) }
	return cmd
}

// filter returns that of the command that --of names, changed by the flags that were given.
func (d *diff) filter() (kv.Filter, error) {
	defaults, known := map[string]kv.Filter{"top": kv.Top(), "communities": kv.Communities(), "all": {}}[d.of]
	if !known {
		return defaults, cli.UsageErrorf("%s is %q: choose top, communities or all", diagnostic.Option("of"), d.of)
	}
	f, err := d.filters.Filter()
	f.Sort, f.Surprising, f.OrSurprising = defaults.Sort, defaults.Surprising, defaults.OrSurprising
	given := d.cmd.Flags().Changed
	if !given("min-size") {
		f.MinSize = defaults.MinSize
	}
	if !given("min-cohesion") {
		f.MinCohesion = defaults.MinCohesion
	}
	if !given("max-overlap") {
		f.MaxOverlap = defaults.MaxOverlap
	}
	if f.Limit < 0 {
		return f, cli.UsageErrorf("%s is %d: give a number of rows, or 0 for all", diagnostic.Option("limit"), f.Limit)
	}
	return f, err
}

func (d *diff) run(ctx context.Context, olderDir, newerDir string) (err error) {
	if d.format, err = d.out.ChosenFormat(); err != nil && (!d.count || d.out.FormatGiven()) {
		return err
	}
	filter, err := d.filter()
	if err != nil {
		return err
	}
	if d.older, err = cli.OpenStore(d.cmd, olderDir); err != nil {
		return err
	}
	defer cli.CloseQuietly(d.older)
	if d.newer, err = cli.OpenStore(d.cmd, newerDir); err != nil {
		return err
	}
	defer cli.CloseQuietly(d.newer)

	graphs, err := kv.DiffGraphs(ctx, d.older, d.newer)
	if err != nil {
		return err
	}
	summarise(d.cmd, d.out, terminal.CompareStores(d.older.Info(), d.newer.Info(), graphs)...)
	if err := warnOfUnknownNames(d.cmd, d.out, filter, d.older, d.newer); err != nil {
		return err
	}
	filter.Progress, d.clearMeter = d.out.Meter("comparing")
	if d.of == "all" {
		return d.compareAll(ctx, filter)
	}
	return d.compareFindings(ctx, filter)
}

// changeCounts counts the rows of each kind.
type changeCounts = map[kv.ChangeKind]int64

// counting passes changes on, and counts them.
func counting(changes iter.Seq2[kv.Change, error], counts changeCounts) iter.Seq2[kv.Change, error] {
	return func(yield func(kv.Change, error) bool) {
		for change, err := range changes {
			if counts[change.Kind]++; !yield(change, err) {
				return
			}
		}
	}
}

func collect(changes iter.Seq2[kv.Change, error]) (all []kv.Change, counts changeCounts, err error) {
	counts = changeCounts{}
	for change, err := range counting(changes, counts) {
		if err != nil {
			return nil, nil, err
		}
		all = append(all, change)
	}
	return all, counts, nil
}

func each(changes []kv.Change) iter.Seq2[kv.Change, error] {
	return func(yield func(kv.Change, error) bool) {
		for _, change := range changes {
			if !yield(change, nil) {
				return
			}
		}
	}
}

func (d *diff) compareFindings(ctx context.Context, filter kv.Filter) error {
	changes, counts, err := collect(kv.Diff(ctx, d.older, d.newer, filter))
	if d.clearMeter(); err != nil {
		return err
	}
	summarise(d.cmd, d.out, terminal.CountChanges(d.of, counts))
	first := func(rows []kv.Change) []kv.Change { return rows[:min(len(rows), cmp.Or(filter.Limit, len(rows)))] }
	switch {
	case d.count:
		return writeCount(d.out, int64(len(first(changes))))
	case d.format == encode.HTML:
		return d.write(each(changes)) // a report counts all the rows, and applies the limit itself
	case d.format != encode.Table:
		return d.write(each(first(changes)))
	}
	changed := slices.DeleteFunc(changes, func(c kv.Change) bool { return c.Kind == kv.Same })
	shown := first(changed)
	if err := d.write(each(shown)); err != nil || d.out.ToFile() {
		return err
	}
	return d.endTable(len(shown), len(changed), counts[kv.Same])
}

// endTable counts, below a table, the rows that it leaves out.
func (d *diff) endTable(shown, changed int, same int64) (err error) {
	switch {
	case shown < changed:
		more := humanize.Comma(int64(changed - shown))
		return d.out.SayMore(fmt.Sprintf("%s more that changed, and %s the same", more, humanize.Comma(same)))
	case shown == 0:
		_, err = fmt.Fprintf(d.cmd.OutOrStdout(), "No row changed: %s the same.\n", humanize.Comma(same))
	case same > 0:
		_, err = fmt.Fprintf(d.cmd.OutOrStdout(), "... and %s the same, which the data formats list too.\n",
			humanize.Comma(same))
	}
	return err
}

func (d *diff) compareAll(ctx context.Context, filter kv.Filter) error {
	if d.count {
		added, gone, err := kv.CountDiffAll(ctx, d.older, d.newer, filter)
		if d.clearMeter(); err != nil {
			return err
		}
		if filter.Limit == 0 {
			summarise(d.cmd, d.out, terminal.CountChanges(d.of, changeCounts{kv.New: added, kv.Gone: gone}))
		}
		return writeCount(d.out, added+gone)
	}
	filter.MaxNames = max(d.out.NameLimit(d.older, d.format), d.out.NameLimit(d.newer, d.format))
	if d.format == encode.HTML { // one row more tells the report that it is cut
		return d.showFirstOfAll(ctx, filter, min(cmp.Or(filter.Limit, report.MaxRows), report.MaxRows)+1)
	}
	if limit := d.out.RowLimit(d.format, filter.Limit); limit != filter.Limit {
		return d.showFirstOfAll(ctx, filter, limit)
	}
	counts := changeCounts{}
	err := d.write(counting(kv.DiffAll(ctx, d.older, d.newer, filter), counts))
	if err == nil && counts[kv.New]+counts[kv.Gone] != int64(cmp.Or(filter.Limit, -1)) {
		summarise(d.cmd, d.out, terminal.CountChanges(d.of, counts))
	}
	return err
}

// showFirstOfAll writes as many rows as a screen or a report holds, and counts the rest.
func (d *diff) showFirstOfAll(ctx context.Context, filter kv.Filter, limit int) error {
	filter.Limit = limit
	first, counts, err := collect(kv.DiffAll(ctx, d.older, d.newer, filter))
	if filter.Limit = 0; err == nil && len(first) == limit {
		counts[kv.New], counts[kv.Gone], err = kv.CountDiffAll(ctx, d.older, d.newer, filter)
	}
	if d.clearMeter(); err != nil {
		return err
	}
	summarise(d.cmd, d.out, terminal.CountChanges(d.of, counts))
	err = d.write(each(first))
	more := counts[kv.New] + counts[kv.Gone] - int64(len(first))
	if err == nil && more > 0 && d.format == encode.Table {
		return d.out.SayMore(humanize.Comma(more) + " more")
	}
	return err
}

func (d *diff) write(changes iter.Seq2[kv.Change, error]) error {
	if d.format == encode.HTML {
		_, err := d.out.WriteChangesReport(d.older, d.newer, changes, d.clearMeter)
		return err
	}
	write := export.Changes
	if d.of == "all" {
		write = export.AllChanges
	}
	_, err := d.out.Export(d.format, d.clearMeter, func(w io.Writer, opts export.Options) (export.Result, error) {
		return write(w, d.older, d.newer, changes, opts)
	})
	return err
}
