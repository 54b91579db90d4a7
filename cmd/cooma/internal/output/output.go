// Package output sends a command's results where --output and --format say. Package export makes their bytes.
package output

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// Unless --limit says otherwise, a table shows tableRows rows.
// In a graph of more than ManyVertices, it names at most tableNames vertices of each.
const (
	tableRows    = 20
	tableNames   = 1000
	ManyVertices = 500_000
)

const formatOption, outputOption, limitOption diagnostic.Option = "format", "output", "limit"

// Destination is where a command's results go, and in what form.
type Destination struct {
	Summary []string // what the command said of its rows, which a report repeats

	cmd          *cobra.Command
	formats      []string
	format, path string
	written      int64 // by Export
}

// AddFlags registers --format and --output.
func AddFlags(cmd *cobra.Command, allowed func(encode.Format) bool) *Destination {
	o := &Destination{cmd: cmd}
	for _, f := range encode.Formats() {
		if allowed(f) {
			o.formats = append(o.formats, string(f))
		}
	}
	usage := strings.Join(o.formats, ", ") + " (default: from the name of --output, else table)"
	cmd.Flags().StringVar(&o.format, "format", "", usage)
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to this `file`, compressed if it ends in .gz or .zst")
	cli.MarkFiles(cmd, "output")
	cli.CompleteWith(cmd, "format", o.formats...)
	return o
}

// FormatGiven reports whether the user named a format.
func (o *Destination) FormatGiven() bool { return o.format != "" }

// ToFile is false for standard output.
func (o *Destination) ToFile() bool { return o.path != "" && o.path != "-" }

// ChosenFormat goes by --format, and then by the file's name.
func (o *Destination) ChosenFormat() (encode.Format, error) {
	format, choices := encode.Table, strings.Join(o.formats, ", ")
	if o.format != "" {
		format = encode.Format(strings.ToLower(o.format))
	} else if o.ToFile() {
		var known bool
		if format, known = encode.FormatOfPath(o.path); !known {
			return "", cli.UsageErrorf("the name %q implies no format; add %s with one of %s",
				o.path, formatOption, choices)
		}
	}
	if !slices.Contains(o.formats, string(format)) {
		return "", cli.UsageErrorf("%s cannot write the format %q; choose one of %s", o.cmd.Name(), format, choices)
	}
	if format == encode.Parquet && o.width() > 0 {
		return "", cli.UsageErrorf("Parquet is binary, and not for a terminal; add %s",
			outputOption.With("FILE.parquet"))
	}
	return format, nil
}

// RowLimit returns the --limit that was given, or else a screenful for a table on standard output.
func (o *Destination) RowLimit(format encode.Format, given int) int {
	if !o.cmd.Flags().Changed("limit") && format == encode.Table && !o.ToFile() {
		return tableRows
	}
	return given
}

// NameLimit returns how many vertices of a connector are worth naming, or 0 for all.
func (o *Destination) NameLimit(store *kv.Store, format encode.Format) int {
	switch {
	case format != encode.Table || o.ToFile():
		return 0
	case o.width() > 0:
		return o.width() // more than can fit
	case o.cmd.Flags().Changed("limit") || store.Info().Vertices <= ManyVertices:
		return 0
	default:
		return tableNames
	}
}

// width returns the terminal columns of the destination, or 0.
func (o *Destination) width() int {
	if o.ToFile() {
		return 0
	}
	return terminal.Width(o.cmd.OutOrStdout())
}

// Write calls produce with the destination and its width in terminal columns, or 0.
func (o *Destination) Write(produce func(w io.Writer, width int) error) error {
	if o.ToFile() {
		return encode.ToFile(o.path, func(w io.Writer) error { return produce(w, 0) })
	}
	return produce(o.cmd.OutOrStdout(), o.width())
}

// Export calls write, which writes connectors through package export, and says so if they went to a file.
// It calls clearMeter before anything may show.
func (o *Destination) Export(
	format encode.Format, clearMeter func(), write func(io.Writer, export.Options) (export.Result, error),
) (result export.Result, err error) {
	err = o.Write(func(w io.Writer, width int) (err error) {
		opts := export.Options{Format: export.Format(format), Width: width}
		result, err = write(clearingWriter{w, sync.OnceFunc(clearMeter)}, opts)
		return err
	})
	if clearMeter(); err == nil && o.ToFile() {
		o.sayWritten(terminal.Counted(result.Rows, "connector"))
	}
	o.written = result.Rows
	return result, err
}

func (o *Destination) sayWritten(rows string) {
	terminal.TellAs(o.cmd, diagnostic.Notef("written", "Wrote %s to %s.", rows, o.path), "%s")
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

// Meter returns a function that shows the progress of a stage, which may read the store several times, and one
// that clears the meter away. Where the rows go to a terminal, no progress is shown after that.
func (o *Destination) Meter(stage string) (show func(done float64), clearAway func()) {
	m, round, last, ended := terminal.NewMeter(o.cmd.ErrOrStderr()), 1, 0.0, false
	show = func(done float64) {
		if done < last {
			round++
		}
		if last = done; !ended {
			m.Show(done, fmt.Sprintf("%s, round %d, %.0f%% read", stage, round, 100*done))
		}
	}
	return show, func() {
		m.Clear()
		ended = o.width() > 0
	}
}

// SayMore tells of the rows that a limit left out, such as "104 more": at the end of a table on
// standard output, and in a note for any other destination.
func (o *Destination) SayMore(amount string) error {
	switch format, _ := o.ChosenFormat(); {
	case format == encode.Table && !o.ToFile():
		_, err := fmt.Fprintf(o.cmd.OutOrStdout(), "... and %s; --limit 0 shows all.\n", amount)
		return err
	case format == encode.SVG && o.written == encode.MaxPictures:
		o.sayCut("a picture holds only %d rows, and there are %s", o.written, amount)
	default:
		o.sayCut("the default limit kept only the first %s, and there are %s; %s writes all",
			terminal.Counted(o.written, "row"), amount, limitOption.With(0))
	}
	return nil
}

func (o *Destination) sayCut(format string, args ...any) {
	terminal.TellAs(o.cmd, diagnostic.Notef("rows-cut", format, args...), "Note: %s.")
}
