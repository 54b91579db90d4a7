package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/output"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
	"github.com/cooma/cooma/overlay"
)

func newSetsCommand() *cobra.Command {
	var opts overlay.SetOptions
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "sets STORE --min-edges N --min-items N --min-subgraphs N",
		Short: "Find separate subgraphs that share the same items (ROBIN's ISS sets)",
		Long: `For a set of items, take the components of the vertices that hold them all, and keep
those with enough edges. They are an ISS set when those items are all that they share.
The answer is whole, whatever thresholds the store was mined with.`,
		Example: "  cooma sets run.cooma --min-edges 30 --min-items 3 --min-subgraphs 4",
	}, "STORE")
	flags := cmd.Flags()
	flags.IntVar(&opts.MinEdges, "min-edges", 1, "the fewest edges in a subgraph")
	flags.IntVar(&opts.MinItems, "min-items", 1, "the fewest items that the subgraphs share")
	flags.IntVar(&opts.MinSubgraphs, "min-subgraphs", 1, "the fewest subgraphs in a set")
	out := output.AddFlags(cmd, encode.Format.HoldsRecords)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if min(opts.MinEdges, opts.MinItems, opts.MinSubgraphs) < 0 {
			return cli.UsageErrorf("%s, %s and %s cannot be negative",
				diagnostic.Option("min-edges"), diagnostic.Option("min-items"), diagnostic.Option("min-subgraphs"))
		}
		format, err := out.ChosenFormat()
		if err != nil {
			return err
		}
		store, err := cli.OpenStore(cmd, args[0])
		if err != nil {
			return err
		}
		defer cli.CloseQuietly(store)
		g, err := store.Graph()
		if err != nil {
			return err
		}
		explainSets(cmd, store.Info())
		view, err := store.View()
		if err != nil {
			return err
		}
		defer view.Close()
		return writeSets(cmd, g, view, opts, format, out)
	}
	return cmd
}

// explainSets says what of the store has no bearing on its sets.
func explainSets(cmd *cobra.Command, info kv.Info) {
	if !info.Complete {
		terminal.Tell(cmd, diagnostic.Notef("sets-of-unfinished-store",
			"sets come from the store's graph, so they are whole although the store is unfinished."))
	}
	if info.Connected != "" {
		terminal.Tell(cmd, diagnostic.Notef("sets-ignore-rule",
			"%s does not apply to sets. Their subgraphs are connected in the ordinary way, in either direction.",
			diagnostic.Option("connected").With(info.Connected)))
	}
}

func writeSets(
	cmd *cobra.Command, g *graph.Graph, view *kv.View, opts overlay.SetOptions,
	format encode.Format, out *output.Destination,
) error {
	meter, found, done := terminal.NewMeter(cmd.ErrOrStderr()), 0, 0.0
	if !out.ToFile() && terminal.Width(cmd.OutOrStdout()) > 0 {
		meter.DropBar() // it would draw over the rows
	}
	opts.Progress = func(fraction float64) {
		done = fraction
		meter.Show(done, terminal.Counted(found, "set"))
	}
	labels := []output.LabelColumn{
		{Name: "item_labels", Of: 0, Kind: &view.Items},
		{Name: "subgraph_labels", Of: 1, Kind: &view.Vertices},
	}
	err := out.WriteRecords(format, []string{"items", "subgraphs"}, labels, func(add func(...encode.Cell) error) error {
		for set, err := range overlay.Sets(cmd.Context(), g, opts) {
			if err != nil {
				return err
			}
			if found++; found%256 == 0 {
				opts.Progress(done)
			}
			items, subgraphs := setCells(set, g.ItemName, g.VertexName)
			itemLabels, subgraphLabels := items, subgraphs
			if view.Items.Labelled() || view.Vertices.Labelled() {
				itemLabels, subgraphLabels = setCells(set, view.Items.Label, view.Vertices.Label)
			}
			if err := cmp.Or(add(items, subgraphs, itemLabels, subgraphLabels), view.Err()); err != nil {
				return err
			}
		}
		return nil
	})
	if meter.Clear(); err == nil {
		terminal.TellAs(cmd, diagnostic.Notef("done", "Found %s.", terminal.Counted(found, "ISS set")), "%s")
	}
	return err
}

func setCells(set overlay.Set, itemText, vertexText func(uint32) string) (items, subgraphs encode.Cell) {
	groups := make([][]string, len(set.Subgraphs))
	for i, vertices := range set.Subgraphs {
		groups[i] = encode.Named(vertices, vertexText)
	}
	return encode.List(encode.Named(set.Items, itemText)), encode.Lists(groups)
}
