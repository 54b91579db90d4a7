package main

import (
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/output"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

func newRecommendCommand() *cobra.Command {
	var limit uint
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "recommend STORE VERTEX",
		Short: "Suggest items that the connectors next to a vertex share",
		Long: `List the items that VERTEX lacks and that a connector next to it shares, each with
the connector that scores best for it. The score is neighbours x (1 + held): the
vertex's neighbours in the connector, and the connector's items that it holds.
Only stored connectors count, under whatever thresholds and rule they were mined.
In a directed graph, an arc in either direction makes a neighbour.`,
		Example: "  cooma recommend run.cooma 42 --format jsonl",
	}, "STORE", "VERTEX")
	cmd.Flags().UintVar(&limit, "limit", 0, "the most rows; 0 for all")
	out := output.AddFlags(cmd, encode.Format.HoldsRecords)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		format, err := out.ChosenFormat()
		if err != nil {
			return err
		}
		store, err := cli.OpenStore(cmd, args[0])
		if err != nil {
			return err
		}
		defer cli.CloseQuietly(store)
		view, err := store.View()
		if err != nil {
			return err
		}
		defer view.Close()
		all, err := view.Recommend(cmd.Context(), args[1], out.NameLimit(store, format))
		if err != nil {
			return err
		}
		if len(all) == 0 {
			const none = "No connector next to %q shares an item that it lacks%s."
			terminal.TellAs(cmd, diagnostic.Notef("no-match", none, args[1], terminal.AmongStored(store.Info())), "%s")
		}
		return writeRecommendations(view, all, out.RowLimit(format, int(min(limit, math.MaxInt32))), format, out)
	}
	return cmd
}

func writeRecommendations(
	view *kv.View, all []kv.Recommendation, limit int, format encode.Format, out *output.Destination,
) error {
	shown := all
	if limit > 0 && limit < len(all) {
		shown = all[:limit]
	}
	columns := []string{"item", "score", "neighbours", "held", "vertices", "items"}
	labels := []output.LabelColumn{
		{Name: "item_label", Of: 0, Kind: &view.Items},
		{Name: "vertex_labels", Of: 4, Kind: &view.Vertices},
		{Name: "item_labels", Of: 5, Kind: &view.Items},
	}
	err := out.WriteRecords(format, columns, labels, func(add func(...encode.Cell) error) error {
		for _, r := range shown {
			c := &r.Connector
			err := add(encode.Text(r.Item), encode.Int(r.Score), encode.Int(r.Neighbours), encode.Int(r.Held),
				encode.ListStart(c.Vertices, c.Omitted), encode.List(c.Items),
				encode.Text(encode.ShownItems(c)[slices.Index(c.Items, r.Item)]),
				encode.ListStart(encode.ShownVertices(c), c.Omitted), encode.List(encode.ShownItems(c)))
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && len(shown) < len(all) && format == encode.Table && !out.ToFile() {
		return out.SayMore(humanize.Comma(int64(len(all)-len(shown))) + " more")
	}
	return err
}
