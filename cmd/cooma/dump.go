package main

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// dumpFile is one of the files that dump can write.
type dumpFile struct {
	flag    diagnostic.Option
	holds   string
	formats []export.Format // the first is the default for standard output
	write   func(context.Context, io.Writer, *kv.Store, export.Format) error

	path   string
	format export.Format
}

func newDumpCommand() *cobra.Command {
	tables := []export.Format{export.CSV, export.TSV, export.Parquet}
	edges := &dumpFile{flag: "edges", holds: "edges", formats: tables, write: export.DumpEdges}
	items := &dumpFile{flag: "items", holds: "items", formats: tables, write: export.DumpItems}
	whole := &dumpFile{flag: "output", holds: "graph", formats: []export.Format{export.GraphML}}
	whole.write = func(ctx context.Context, w io.Writer, store *kv.Store, _ export.Format) error {
		return export.DumpGraph(ctx, w, store)
	}
	var format string
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "dump STORE",
		Short: "Write the graph that a store was mined from",
		Long: `Write a store's edges and items as two tables, or as one GraphML file. Mining
them gives the same instance again. A file's name gives its format, it is
compressed if it ends in .gz or .zst, and - is standard output.`,
		Example: `  cooma dump run.cooma --edges edges.csv --items items.csv
  cooma dump run.cooma --output graph.graphml`,
		RunE: func(cmd *cobra.Command, args []string) error {
			files := slices.DeleteFunc([]*dumpFile{edges, items, whole}, func(f *dumpFile) bool { return f.path == "" })
			if err := chooseDumpFormats(cmd, files, export.Format(strings.ToLower(format))); err != nil {
				return err
			}
			return runDump(cmd, args[0], files)
		},
	}, "STORE")
	flags := cmd.Flags()
	flags.StringVar(&edges.path, "edges", "", "write the edges to this `FILE`: .csv, .tsv or .parquet")
	flags.StringVar(&items.path, "items", "", "write each vertex's items to this `FILE`: .csv, .tsv or .parquet")
	flags.StringVarP(&whole.path, "output", "o", "", "write both to this .graphml `FILE`")
	cli.AddChoice(cmd, &format, "format", "the `FORMAT`, whatever the files' names", "csv", "tsv", "parquet", "graphml")
	cli.MarkFiles(cmd, "edges", "items", "output")
	return cmd
}

// chooseDumpFormats goes by the format that was given, and then by each file's name.
func chooseDumpFormats(cmd *cobra.Command, files []*dumpFile, given export.Format) error {
	const edges, items, output diagnostic.Option = "edges", "items", "output"
	if len(files) == 0 {
		return cli.UsageErrorf("name the files to write: %s and %s, or %s",
			edges.With("edges.csv"), items.With("items.csv"), output.With("graph.graphml"))
	}
	for i, f := range files {
		if f.format = given; given == "" && f.path == "-" {
			f.format = f.formats[0]
		} else if given == "" {
			f.format, _ = export.FormatOfPath(f.path)
		}
		samePath := func(other *dumpFile) bool { return filepath.Clean(other.path) == filepath.Clean(f.path) }
		switch {
		case slices.ContainsFunc(files[:i], samePath):
			return cli.UsageErrorf("%q is named twice: give %s a file of its own", f.path, f.flag)
		case !slices.Contains(f.formats, f.format):
			return cli.UsageErrorf("cannot tell how to write %q: "+
				"%s and %s take .csv, .tsv or .parquet, and %s takes .graphml; rename it, or add %s",
				f.path, edges, items, output, diagnostic.Option("format").With(f.formats[0]))
		case f.format == export.Parquet && f.path == "-" && terminal.Width(cmd.OutOrStdout()) > 0:
			return cli.UsageErrorf("Parquet is binary, and not for a terminal; give %s a file", f.flag)
		}
	}
	return nil
}

func runDump(cmd *cobra.Command, dir string, files []*dumpFile) error {
	store, err := cli.OpenInstance(cmd, dir)
	if err != nil {
		return err
	}
	defer cli.CloseQuietly(store)
	for _, f := range files {
		write := func(w io.Writer) error { return f.write(cmd.Context(), w, store, f.format) }
		if f.path == "-" {
			err = write(cmd.OutOrStdout())
		} else if err = encode.ToFile(f.path, write); err == nil {
			terminal.TellAs(cmd, diagnostic.Notef("written", "Wrote the %s to %s.", f.holds, f.path), "%s")
		}
		if err != nil {
			return err
		}
	}
	return nil
}
