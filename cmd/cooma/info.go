package main

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

func newInfoCommand() *cobra.Command {
	var asJSON bool
	cmd := cli.WithArguments(&cobra.Command{
		Use:     "info STORE",
		Short:   "Describe a store, even while it is mined",
		Long:    "Show a store's instance, options, progress, totals and sizes, as of its last checkpoint.",
		Example: "  cooma info run.cooma --json",
		RunE: func(cmd *cobra.Command, args []string) error {
			info, err := kv.Stat(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if asJSON {
				return encode.WriteJSON(cmd.OutOrStdout(), info)
			}
			var text bytes.Buffer
			describeStore(&text, args[0], info)
			drawHistogram(&text, encode.Histogram(info.Sizes))
			_, err = text.WriteTo(cmd.OutOrStdout())
			return err
		},
	}, "STORE")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

var ruleMeanings = map[checkpoint.Connectivity]string{
	checkpoint.Strong:    "strong: inside a connector, each vertex has a directed path to each other",
	checkpoint.TwoEdge:   "2-edge: a connector stays connected without any one edge",
	checkpoint.TwoVertex: "2-vertex: a connector stays connected without any one vertex",
}

func describeStore(w io.Writer, dir string, info kv.Info) {
	state := "unfinished; to go on: " + terminal.CommandLine("resume", dir)
	if info.Complete {
		state = "complete"
	} else if info.Running {
		state = "a run is in progress"
	}
	progress := ""
	if info.Done > 0 {
		progress = terminal.Outlook(info.Done, info.SecondsLeft)
	}
	absent := ""
	if info.ItemsAbsent {
		absent = "absent (--items-absent): a connector shares those that none of its vertices has"
	}
	direction := ""
	if info.Directed {
		direction = "kept; an edge is a pair of vertices with an arc in one direction or both"
	}
	comma := func(n int) string { return humanize.Comma(int64(n)) }
	counts := func(vertices, edges, items int64, item string) string {
		return fmt.Sprintf("%s vertices, %s, %s",
			humanize.Comma(vertices), terminal.Counted(edges, "edge"), terminal.Counted(items, item))
	}
	for _, row := range [][2]string{
		{"Store", fmt.Sprintf("%s (format %d)", encode.Printable(dir), info.Format)},
		{"State", state},
		{"Progress", progress},
		{"Input", terminal.ShellWords(info.Input)},
		{"Instance", counts(int64(info.Vertices), int64(info.Edges), int64(info.Items), "item")},
		{"Direction", direction},
		{"Items", absent},
		{"Rule", ruleMeanings[checkpoint.Connectivity(info.Connected)]},
		{"Options", terminal.ShellWords(terminal.Options(info))},
		{"Blocks", comma(info.BlocksDone) + " of " + comma(info.Blocks) + " done"},
		{"Connectors", humanize.Comma(info.Connectors)},
		{"Their sums", counts(info.VertexSum, info.EdgeSum, info.ItemSum, "shared item")},
	} {
		if row[1] != "" {
			fmt.Fprintf(w, "%-11s %s\n", row[0], row[1])
		}
	}
}

const histogramWidth = 44

// drawHistogram scales its bars by logarithm, since counts span many orders of magnitude.
func drawHistogram(w io.Writer, bins []encode.Bin) {
	if len(bins) == 0 {
		return
	}
	most := int64(1)
	for _, bin := range bins {
		most = max(most, bin.Connectors)
	}
	fmt.Fprintf(w, "\n%15s %14s  %s\n", "size", "connectors", "(log scale)")
	for _, bin := range bins {
		sizes := strconv.Itoa(bin.Least)
		if bin.Most > bin.Least {
			sizes += "-" + strconv.Itoa(bin.Most)
		}
		length := math.Ceil(histogramWidth * (math.Log1p(float64(bin.Connectors)) / math.Log1p(float64(most))))
		row := fmt.Sprintf("%15s %14s  %s", sizes, humanize.Comma(bin.Connectors), strings.Repeat("█", int(length)))
		fmt.Fprintln(w, strings.TrimRight(row, " "))
	}
}
