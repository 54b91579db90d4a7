package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

func newQueryCommand() *cobra.Command {
	var (
		filter kv.Filter
		count  bool
	)
	cmd := withArguments(&cobra.Command{
		Use:   "query STORE",
		Short: "List, count or export connectors",
		Long: `List the connectors that meet all the filters, largest first. A table shows the
first 20; the other formats hold all. Density is edges over pairs of vertices.`,
		Example: `  cooma query run.cooma --vertex TP53 --min-size 5 --sort items
  cooma query run.cooma --item jazz --item blues --count
  cooma query run.cooma --min-density 0.8 --output dense.csv.gz`,
	}, "STORE")
	flags := cmd.Flags()
	flags.StringArrayVar(&filter.Vertices, "vertex", nil, "a vertex that the connector must contain, by `name`; repeatable")
	flags.StringArrayVar(&filter.Items, "item", nil, "an item that it must share, by `name`; repeatable")
	flags.IntVar(&filter.MinSize, "min-size", 0, "the fewest vertices")
	flags.IntVar(&filter.MaxSize, "max-size", 0, "the most vertices")
	flags.IntVar(&filter.MinItems, "min-items", 0, "the fewest shared items")
	flags.Float64Var(&filter.MinDensity, "min-density", 0, "the least density, from 0 to 1")
	flags.StringVar((*string)(&filter.Sort), "sort", string(kv.BySize), "size, items or density, highest first")
	flags.IntVar(&filter.Limit, "limit", 0, "the most rows; 0 for all")
	flags.BoolVar(&count, "count", false, "print only the number of rows")
	completeWith(cmd, "sort", string(kv.BySize), string(kv.ByItems), string(kv.ByDensity))
	out := addOutputFlags(cmd, func(export.Format) bool { return true })
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		format, err := out.chosenFormat()
		if err != nil && (!count || out.format != "") {
			return err
		}
		store, err := openStore(cmd, args[0])
		if err != nil {
			return err
		}
		defer closeQuietly(store)
		if count {
			return writeCount(cmd.Context(), store, filter, out)
		}
		filter.Limit = out.rowLimit(format, filter.Limit)
		return writeConnectors(cmd.Context(), store, filter, format, out)
	}
	return cmd
}

func writeCount(ctx context.Context, store *kv.Store, filter kv.Filter, out *output) error {
	count, err := store.Count(ctx, filter)
	if err != nil {
		return err
	}
	return out.write(func(w io.Writer, _ int) error {
		_, err := fmt.Fprintln(w, count)
		return err
	})
}

func writeConnectors(ctx context.Context, store *kv.Store, filter kv.Filter, format export.Format, out *output) error {
	g, err := store.Graph()
	if err != nil {
		return err
	}
	var written int64
	err = out.write(func(w io.Writer, width int) (err error) {
		written, err = export.Connectors(w, format, g, store.Query(ctx, filter), width)
		return err
	})
	switch {
	case err != nil:
		return err
	case out.toFile():
		out.cmd.PrintErrf("Wrote %s to %s.\n", counted(written, "connector"), export.Printable(out.path))
	case format == export.Table && written == 0:
		out.cmd.PrintErrln("No connector matches.")
	case format == export.Table && written == int64(filter.Limit):
		return sayHowManyMore(ctx, store, filter, out)
	}
	return nil
}

// In a large store, counting the rest may take far longer than showing the first rows did.
const (
	largeStore   = 20_000_000
	countingTime = 100 * time.Millisecond
)

func sayHowManyMore(ctx context.Context, store *kv.Store, filter kv.Filter, out *output) error {
	shown, counting := int64(filter.Limit), ctx
	if store.Info().Connectors > largeStore {
		var cancel context.CancelFunc
		counting, cancel = context.WithTimeout(ctx, countingTime)
		defer cancel()
	}
	filter.Limit = 0
	count, err := store.Count(counting, filter)
	switch timedOut := errors.Is(err, context.DeadlineExceeded); {
	case timedOut && count > shown:
		return out.sayMore("at least " + humanize.Comma(count-shown) + " more (--count says how many)")
	case timedOut:
		return out.sayMore("perhaps more (--count says how many)")
	case err == nil && count > shown:
		return out.sayMore(humanize.Comma(count-shown) + " more")
	}
	return err
}
