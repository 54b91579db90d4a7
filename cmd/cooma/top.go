package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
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
that hold all the shared items.`,
		Example: `  cooma top run.cooma
  cooma top run.cooma --vertex TP53 --max-size 50
  cooma top run.cooma --output report.html
  cooma top run.cooma --limit 12 --output top.svg`,
	}, "STORE")
	addQueryFlags(cmd, kv.Top())
	return cmd
}

// explainNoSurprise says why top listed nothing, and what to try.
func explainNoSurprise(ctx context.Context, cmd *cobra.Command, store *kv.Store, dir string, filter kv.Filter) error {
	filter.Surprising, filter.MaxOverlap, filter.Progress, filter.Sort, filter.Limit = false, nil, nil, kv.BySize, 1
	matches, err := store.Count(ctx, filter)
	switch {
	case err != nil:
		return err
	case store.Info().Connectors == 0 && terminal.Caveats(store.Info()) == nil:
		cmd.PrintErrln("The store holds no connector. Check that the two files name the same vertices, or mine with lower thresholds.")
	case matches == 0:
		cmd.PrintErrf("No connector matches%s. Try fewer filters.\n", terminal.AmongStored(store.Info()))
	default:
		cmd.PrintErrf("No matching connector scores above 0 bits%s: shuffling the item sets among the vertices could give groups like these.\n"+
			"A small graph seldom holds enough evidence. In a large one, try fewer filters, more specific items or only the stronger edges.\n"+
			"To see the best all the same: %s --sort surprise --max-overlap 0.5\n", terminal.AmongStored(store.Info()), terminal.CommandLine("query", dir))
	}
	return nil
}

// noteIsolated tells of the vertices that have no edge: those that were asked for, and all, if they are many.
func (q *query) noteIsolated(store *kv.Store) error {
	isolated, err := store.Isolated()
	if err != nil || isolated == 0 {
		return err
	}
	var notes []string
	if note := surprise.IsolatedNote(store.Info().Vertices, store.Info().Vertices-isolated); note != "" {
		notes = append(notes, note)
	}
	view, err := store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	for _, name := range q.filter.Vertices {
		// The query itself refuses a name that is unknown.
		if v, err := view.Vertices.Resolve(name); err == nil && len(view.Neighbours(v)) == 0 && view.Err() == nil {
			q.lonely, notes = true, append(notes, fmt.Sprintf("%q has no edge, so it is in no connector with another vertex", name))
		}
	}
	for _, note := range notes {
		q.out.Summary = append(q.out.Summary, "Note: "+note+".")
		q.cmd.PrintErrf("Note: %s.\n", note)
	}
	return view.Err()
}
