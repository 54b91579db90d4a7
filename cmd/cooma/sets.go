package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/output"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/miners/robin"
	"github.com/cooma/cooma/kv"
)

func newSetsCommand() *cobra.Command {
	var t robin.Thresholds
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "sets STORE --min-edges N --min-items N --min-subgraphs N",
		Short: "Find separate subgraphs that share the same items (ROBIN's ISS sets)",
		Long: `For a set of items, take the components of the vertices that hold them all, and keep
those with enough edges. They are an ISS set when those items are all that they share.
The answer is whole, whatever thresholds the store was mined with.`,
		Example: "  cooma sets run.cooma --min-edges 30 --min-items 3 --min-subgraphs 4",
	}, "STORE")
	flags := cmd.Flags()
	flags.IntVar(&t.MinEdges, "min-edges", 1, "the fewest edges in a subgraph")
	flags.IntVar(&t.MinItems, "min-items", 1, "the fewest items that the subgraphs share")
	flags.IntVar(&t.MinSubgraphs, "min-subgraphs", 1, "the fewest subgraphs in a set")
	out := output.AddFlags(cmd, encode.Format.HoldsRecords)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if min(t.MinEdges, t.MinItems, t.MinSubgraphs) < 0 {
			return cli.UsageErrorf("--min-edges, --min-items and --min-subgraphs cannot be negative")
		}
		format, err := out.ChosenFormat()
		if err != nil {
			return err
		}
		store, err := kv.Open(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		defer cli.CloseQuietly(store)
		g, err := store.Graph()
		if err != nil {
			return err
		}
		if !store.Info().Complete {
			cmd.PrintErrln("Note: the store is unfinished. Sets come from its instance, so they are whole all the same.")
		}
		view, err := store.View()
		if err != nil {
			return err
		}
		defer view.Close()
		return writeSets(cmd, g, view, t, format, out)
	}
	return cmd
}

func writeSets(cmd *cobra.Command, g *graph.Graph, view *kv.View, t robin.Thresholds, format encode.Format, out *output.Destination) error {
	meter, found, done := terminal.NewMeter(cmd.ErrOrStderr()), 0, 0.0
	if !out.ToFile() && terminal.Width(cmd.OutOrStdout()) > 0 {
		meter.DropBar() // it would draw over the rows
	}
	progress := func(fraction float64) {
		done = fraction
		meter.Show(done, terminal.Counted(found, "set"))
	}
	labels := []output.LabelColumn{{Name: "item_labels", Of: 0, Kind: &view.Items}, {Name: "subgraph_labels", Of: 1, Kind: &view.Vertices}}
	err := out.WriteRecords(format, []string{"items", "subgraphs"}, labels, func(add func(...encode.Cell) error) error {
		return robin.Sets(cmd.Context(), flat.Of(g), t, func(set robin.Set) error {
			if found++; found%256 == 0 {
				progress(done)
			}
			items, subgraphs := setCells(set, g.ItemName, g.VertexName)
			itemLabels, subgraphLabels := items, subgraphs
			if view.Items.Labelled() || view.Vertices.Labelled() {
				itemLabels, subgraphLabels = setCells(set, view.Items.Label, view.Vertices.Label)
			}
			return cmp.Or(add(items, subgraphs, itemLabels, subgraphLabels), view.Err())
		}, progress)
	})
	if meter.Clear(); err == nil {
		cmd.PrintErrf("Found %s.\n", terminal.Counted(found, "ISS set"))
	}
	return err
}

func setCells(set robin.Set, itemText, vertexText func(uint32) string) (items, subgraphs encode.Cell) {
	groups := make([][]string, len(set.Subgraphs))
	for i, vertices := range set.Subgraphs {
		groups[i] = encode.Named(vertices, vertexText)
	}
	return encode.List(encode.Named(set.Items, itemText)), encode.Lists(groups)
}
