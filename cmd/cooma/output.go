package main

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

// Unless --limit says otherwise, a table shows tableRows rows and, in a graph of more than manyVertices, tableNames vertices of each.
const (
	tableRows    = 20
	tableNames   = 1000
	manyVertices = 500_000
)

// output is where a command's results go, and in what form.
type output struct {
	cmd          *cobra.Command
	formats      []string
	format, path string
}

func addOutputFlags(cmd *cobra.Command, allowed func(export.Format) bool) *output {
	o := &output{cmd: cmd}
	for _, f := range export.Formats() {
		if allowed(f) {
			o.formats = append(o.formats, string(f))
		}
	}
	cmd.Flags().StringVar(&o.format, "format", "", strings.Join(o.formats, ", ")+" (default: from the name of --output, else table)")
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to this `file`, compressed if it ends in .gz or .zst")
	completeWith(cmd, "format", o.formats...)
	return o
}

func (o *output) toFile() bool { return o.path != "" && o.path != "-" }

func (o *output) chosenFormat() (export.Format, error) {
	format, choices := export.Table, strings.Join(o.formats, ", ")
	if o.format != "" {
		format = export.Format(strings.ToLower(o.format))
	} else if o.toFile() {
		var known bool
		if format, known = export.FormatOfPath(o.path); !known {
			return "", usageErrorf("the name %q implies no format; add --format with one of %s", o.path, choices)
		}
	}
	if !slices.Contains(o.formats, string(format)) {
		return "", usageErrorf("%s cannot write the format %q; choose one of %s", o.cmd.Name(), format, choices)
	}
	if format == export.Parquet && o.width() > 0 {
		return "", usageErrorf("Parquet is binary, and not for a terminal; add --output FILE.parquet")
	}
	return format, nil
}

// rowLimit returns the --limit that was given, or else a screenful for a table on standard output.
func (o *output) rowLimit(format export.Format, given int) int {
	if !o.cmd.Flags().Changed("limit") && format == export.Table && !o.toFile() {
		return tableRows
	}
	return given
}

// nameLimit returns how many vertices of a connector are worth naming, or 0 for all.
func (o *output) nameLimit(store *kv.Store, format export.Format) int {
	switch {
	case format != export.Table || o.toFile():
		return 0
	case o.width() > 0:
		return o.width() // more than can fit
	case o.cmd.Flags().Changed("limit") || store.Info().Vertices <= manyVertices:
		return 0
	default:
		return tableNames
	}
}

// width returns the terminal columns of the destination, or 0.
func (o *output) width() int {
	if o.toFile() {
		return 0
	}
	return terminalWidth(o.cmd.OutOrStdout())
}

// write calls produce with the destination and its width in terminal columns, or 0.
func (o *output) write(produce func(w io.Writer, width int) error) error {
	if o.toFile() {
		return export.ToFile(o.path, func(w io.Writer) error { return produce(w, 0) })
	}
	return produce(o.cmd.OutOrStdout(), o.width())
}

// writeConnectors writes rows of a store, and says so if they went to a file. It calls clearMeter before anything may show.
func (o *output) writeConnectors(store *kv.Store, format export.Format, extra []export.Column, rows iter.Seq2[*export.Row, error], clearMeter func()) (written int64, err error) {
	view, err := store.View()
	if err != nil {
		return 0, err
	}
	defer view.Close()
	err = o.write(func(w io.Writer, width int) (err error) {
		written, err = export.Stored(clearingWriter{w, sync.OnceFunc(clearMeter)}, view, export.Layout{Format: format, Width: width, Extra: extra}, rows)
		return err
	})
	if clearMeter(); err == nil && o.toFile() {
		o.cmd.PrintErrf("Wrote %s to %s.\n", counted(written, "connector"), export.Printable(o.path))
	}
	return written, err
}

// clearingWriter clears a meter away before its first write. Later it would wipe out a row that is half written.
type clearingWriter struct {
	io.Writer
	clear func()
}

func (w clearingWriter) Write(p []byte) (int, error) {
	w.clear()
	return w.Writer.Write(p)
}

// meter returns what shows the progress of a stage that may read the store several times, and what clears that away.
// Where the rows go to a terminal, nothing more is shown after that.
func (o *output) meter(stage string) (show func(done float64), clearAway func()) {
	m, round, last, ended := newMeter(o.cmd.ErrOrStderr()), 1, 0.0, false
	show = func(done float64) {
		if done < last {
			round++
		}
		if last = done; !ended {
			m.show(done, fmt.Sprintf("%s, round %d, %.0f%% read", stage, round, 100*done))
		}
	}
	return show, func() {
		m.clear()
		ended = o.width() > 0
	}
}

// sayMore ends a table that was cut short.
func (o *output) sayMore(amount string) error {
	_, err := fmt.Fprintf(o.cmd.OutOrStdout(), "... and %s; --limit 0 shows all.\n", amount)
	return err
}
