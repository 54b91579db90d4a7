package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/internal/surprise"
	"github.com/cooma/cooma/kv"
)

func newTopCommand() *cobra.Command {
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "top STORE",
		Short: "List the few connectors that chance explains worst",
		Long: `List the most surprising connectors, without near-copies of those above them.

Surprise is the bits by which a connector beats a shuffle of the item sets among
the vertices, less the bits that it takes to point it out. It is not a p-value.
Only rows above 0 bits are listed. Holders are the vertices of the whole graph
that hold all the shared items.

Use top for items that beat chance, and communities for tight groups.`,
		Example: `  cooma top run.cooma
  cooma top run.cooma --vertex TP53 --max-size 50
  cooma top run.cooma --output report.html
  cooma top run.cooma --limit 12 --output top.svg`,
	}, "STORE")
	newQuery(cmd, kv.Top())
	return cmd
}

// explainEmpty says why top or communities listed nothing, and what to try.
func (q *query) explainEmpty(ctx context.Context, store *kv.Store, dir string) error {
	_, scoresTooLow, err := report.WhyEmpty(ctx, store, q.filter)
	if err != nil {
		return err
	}
	var lines []*diagnostic.Diagnostic
	switch info, among := store.Info(), terminal.AmongStored(store.Info()); {
	case scoresTooLow && q.filter.Surprising:
		lines = terminal.NoSurprise(info, dir)
	case scoresTooLow:
		lines = terminal.NoCommunity(info, dir, q.filter.MinCohesion)
	case info.Connectors == 0 && report.Caveats(info) == nil:
		lines = append(lines, diagnostic.Notef("empty-store", "The store holds no connector. "+
			"Check that the two files name the same vertices, or mine with lower thresholds."))
	case q.filter.MinSize > 2 && !q.cmd.Flags().Changed("min-size"):
		lines = append(lines, diagnostic.Notef("no-match",
			"No connector of %d or more vertices matches%s. Try fewer filters, or %s.",
			q.filter.MinSize, among, diagnostic.Option("min-size").With(2)))
	default:
		lines = append(lines, diagnostic.Notef("no-match", "No connector matches%s. Try fewer filters.", among))
	}
	summarise(q.cmd, q.out, lines...)
	return nil
}

// noteIsolated says if many vertices have no edge, and if a vertex of the filter has none.
func (q *query) noteIsolated(store *kv.Store) error {
	isolated, err := store.Isolated()
	if err != nil || isolated == 0 {
		return err
	}
	if note := surprise.NoteOnIsolated(store.Info().Vertices, isolated); note != nil {
		summariseAs(q.cmd, q.out, note, "Note: %s.")
	}
	view, err := store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	for _, name := range q.filter.Vertices {
		// The query itself refuses a name that is unknown.
		if v, err := view.Vertices.Resolve(name); err == nil && len(view.Neighbours(v)) == 0 && view.Err() == nil {
			q.namesIsolated = true
			note := diagnostic.Notef("isolated-vertex", "%q has no edge, so it is in no connector with another vertex", name)
			summariseAs(q.cmd, q.out, note, "Note: %s.")
		}
	}
	return view.Err()
}
