package main

import (
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

func newRecommendCommand() *cobra.Command {
	var limit uint
	cmd := withArguments(&cobra.Command{
		Use:   "recommend STORE VERTEX",
		Short: "Suggest items that the connectors next to a vertex share",
		Long: `List the items that VERTEX lacks and that a connector next to it shares, each with
the connector that scores best for it. The score is neighbours x (1 + held): the
vertex's neighbours in the connector, and the connector's items that it holds.`,
		Example: "  cooma recommend run.cooma 42 --format jsonl",
	}, "STORE", "VERTEX")
	cmd.Flags().UintVar(&limit, "limit", 0, "the most rows; 0 for all")
	out := addOutputFlags(cmd, export.Format.HoldsRecords)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		format, err := out.chosenFormat()
		if err != nil {
			return err
		}
		store, err := openStore(cmd, args[0])
		if err != nil {
			return err
		}
		defer closeQuietly(store)
		view, err := store.View()
		if err != nil {
			return err
		}
		defer view.Close()
		all, err := view.Recommend(cmd.Context(), args[1], out.nameLimit(store, format))
		if err != nil {
			return err
		}
		if len(all) == 0 {
			cmd.PrintErrf("No connector next to %q shares an item that it lacks.\n", args[1])
		}
		return writeRecommendations(view, all, out.rowLimit(format, int(limit)), format, out)
	}
	return cmd
}

func writeRecommendations(view *kv.View, all []kv.Recommendation, limit int, format export.Format, out *output) error {
	shown := all
	if limit > 0 && limit < len(all) {
		shown = all[:limit]
	}
	columns := []string{"item", "score", "neighbours", "held", "vertices", "items"}
	labels := []labelColumn{{"item_label", 0, &view.Items}, {"vertex_labels", 4, &view.Vertices}, {"item_labels", 5, &view.Items}}
	err := out.writeRecords(format, columns, labels, func(add func(...export.Cell) error) error {
		for _, r := range shown {
			c := &r.Connector
			err := add(export.Text(r.Item), export.Int(r.Score), export.Int(r.Neighbours), export.Int(r.Held),
				export.ListStart(c.Vertices, c.Omitted), export.List(c.Items),
				export.Text(export.ShownItems(c)[slices.Index(c.Items, r.Item)]), export.ListStart(export.ShownVertices(c), c.Omitted), export.List(export.ShownItems(c)))
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && len(shown) < len(all) && format == export.Table && !out.toFile() {
		return out.sayMore(humanize.Comma(int64(len(all)-len(shown))) + " more")
	}
	return err
}
