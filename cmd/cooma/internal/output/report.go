package output

import (
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// WriteReport writes the rows of a filter as HTML. It calls clearMeter before anything may show.
func (o *Destination) WriteReport(store *kv.Store, filter kv.Filter, clearMeter func()) (report.Outcome, error) {
	return o.writeReport(clearMeter, func(w io.Writer, opts report.Options) (report.Outcome, error) {
		return report.Query(o.cmd.Context(), w, store, filter, opts)
	}, store)
}

// WriteFindingsReport is [Destination.WriteReport] for the connectors that go with a trait.
func (o *Destination) WriteFindingsReport(
	store *kv.Store, association *kv.Association, filter kv.Filter, clearMeter func(),
) (report.Outcome, error) {
	return o.writeReport(clearMeter, func(w io.Writer, opts report.Options) (report.Outcome, error) {
		return report.Findings(o.cmd.Context(), w, store, association, filter, opts)
	}, store)
}

// WriteChangesReport is [Destination.WriteReport] for a comparison of two stores.
func (o *Destination) WriteChangesReport(
	older, newer *kv.Store, changes iter.Seq2[kv.Change, error], clearMeter func(),
) (report.Outcome, error) {
	return o.writeReport(clearMeter, func(w io.Writer, opts report.Options) (report.Outcome, error) {
		return report.Changes(w, older, newer, changes, opts)
	}, older, newer)
}

// writeReport takes the stores that the command's arguments name.
func (o *Destination) writeReport(
	clearMeter func(), write func(io.Writer, report.Options) (report.Outcome, error), stores ...*kv.Store,
) (outcome report.Outcome, err error) {
	opts, err := o.reportOptions(stores)
	if err == nil {
		err = o.Write(func(w io.Writer, _ int) (err error) {
			outcome, err = write(clearingWriter{w, sync.OnceFunc(clearMeter)}, opts)
			return err
		})
	}
	if clearMeter(); err != nil {
		return outcome, err
	}
	if o.ToFile() {
		o.sayWritten(outcome.Counted("connector", "connectors"))
	}
	switch {
	case outcome.More && outcome.Rows == report.MaxRows:
		o.sayCut("a report holds at most %d rows; the data formats hold them all", report.MaxRows)
	case outcome.More && !o.cmd.Flags().Changed("limit"):
		o.sayCut("the default limit kept only the first %d rows; %s writes up to %d",
			outcome.Rows, limitOption.With(0), report.MaxRows)
	}
	return outcome, nil
}

// reportOptions describes the running command, less the flags that only say where its rows and messages go.
func (o *Destination) reportOptions(stores []*kv.Store) (report.Options, error) {
	dirs, titles := o.cmd.Flags().Args(), []string{"The store"}
	opts := report.Options{Name: dirs[0], Notes: o.Summary}
	opts.Limit, _ = o.cmd.Flags().GetInt("limit") // for a comparison, which counts all its rows
	if len(stores) == 2 {
		opts.Name, titles = dirs[0]+" → "+dirs[1], []string{"The old store", "The new store"}
	}
	for i, store := range stores {
		view, err := store.View()
		if err != nil {
			return opts, err
		}
		opts.Steps = append(opts.Steps, terminal.StoreSteps(titles[i], dirs[i], store.Info(), view)...)
		err = view.Err()
		if view.Close(); err != nil {
			return opts, err
		}
	}
	flags := cli.GivenFlags(o.cmd, func(name string) bool {
		return name != "format" && name != "output" && name != "messages"
	})
	opts.Steps = append(opts.Steps, terminal.RowsStep(slices.Concat([]string{o.cmd.Name()}, dirs, flags)))
	return opts, nil
}
