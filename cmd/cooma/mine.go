package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/input"
	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// mining is the flags of mine.
type mining struct {
	files          ingest.Options
	opts           checkpoint.Options
	expect         input.Expected
	dryRun, asJSON bool
}

func newMineCommand() *cobra.Command {
	var m mining
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "mine STORE --edges FILE --items FILE",
		Short: "Find a graph's connectors and keep them in a store",
		Long: `Find the connected groups of vertices that share items, and keep them in the
folder STORE. Formats are detected, and - is standard input. If the run is
stopped in any way, the same command resumes it.`,
		Example: `  cooma mine run.cooma --edges friends.csv --items genres.json
  cooma top run.cooma     # then: the groups that chance explains worst
  # What do the genes in hits.txt have in common?
  cooma mine hits.cooma --edges ppi.tsv --items go.gaf --items hits.txt --with-item hits`,
		RunE: func(cmd *cobra.Command, args []string) error { return m.run(cmd, args[0]) },
	}, "STORE")
	input.AddFlags(cmd, &m.files)
	cli.AddJobFlags(cmd, &m.opts)
	cmd.Flags().BoolVar(&m.dryRun, "dry-run", false, "say what the files hold, and write nothing")
	cmd.Flags().BoolVar(&m.asJSON, "json", false, "print what was read, the warnings and the store's info as one JSON object")
	input.AddExpectFlag(cmd, &m.expect)
	cli.AddRunFlags(cmd, &m.opts.RunOptions)
	return cmd
}

func (m *mining) run(cmd *cobra.Command, dir string) error {
	opts := m.opts
	if err := refuseEarly(cmd.Context(), dir, opts, m.dryRun); err != nil {
		return err
	}
	process.PrepareMemory(opts.Memory)
	run := terminal.NewRun(cmd, dir, &opts.RunOptions)
	g, report, err := input.Read(cmd, m.files, run.Meter)
	if err != nil {
		if cmd.Context().Err() != nil {
			cmd.PrintErrln("Stopped while reading, with nothing written. To go on, run the same cooma mine again.")
		}
		return err
	}
	digest, err := m.expect.Check(cmd, g, m.dryRun)
	if err != nil {
		return err
	}
	var outcome input.Outcome
	if m.asJSON { // its examples keep the graph's names alive
		outcome = input.NewOutcome(g, report, digest)
	}
	switch {
	case m.dryRun && m.asJSON:
		if err := printPlan(cmd.Context(), cmd.ErrOrStderr(), g, opts); err != nil {
			return err
		}
		return encode.WriteJSON(cmd.OutOrStdout(), outcome)
	case m.dryRun:
		return printPlan(cmd.Context(), cmd.OutOrStdout(), g, opts)
	}
	opts.Input = input.Arguments(cmd)
	if opts.TimeLimit > 0 {
		opts.TimeLimit = max(opts.TimeLimit-run.Meter.Elapsed(), 1)
	}
	info, err := checkpoint.Mine(cmd.Context(), dir, g, opts)
	if err = run.Close(info, err); !m.asJSON || err != nil && !errors.Is(err, checkpoint.ErrLimit) {
		return err
	}
	outcome.Info, outcome.Report.Instance, outcome.Warnings = &info, info.Instance, append(outcome.Warnings, run.Warnings...)
	return cmp.Or(encode.WriteJSON(cmd.OutOrStdout(), outcome), err)
}

// refuseEarly makes, before a long read, those of Mine's checks that need no graph.
func refuseEarly(ctx context.Context, dir string, opts checkpoint.Options, dryRun bool) error {
	if err := cli.CheckJob(ctx, opts); err != nil || dryRun {
		return err
	}
	info, err := kv.Stat(ctx, dir)
	switch {
	case info.Running:
		return fmt.Errorf("%s is busy: a run is writing to it; wait for that to end, or stop it", dir)
	case errors.Is(err, fs.ErrNotExist):
		return nil
	}
	return err
}

func printPlan(ctx context.Context, w io.Writer, g *graph.Graph, opts checkpoint.Options) error {
	cover, err := checkpoint.Plan(ctx, g, opts)
	if err != nil {
		return err
	}
	plan := terminal.Counted(cover.BaseConnectors, "base connector") + " in " + terminal.Counted(cover.Blocks, "block")
	switch cover.Algorithm {
	case checkpoint.COPINE:
		plan = terminal.Counted(cover.Blocks, "block") + ", one for each start vertex"
	case checkpoint.Grow:
		plan = terminal.Counted(cover.Blocks, "block") + " of vertices to grow connectors from"
	}
	_, err = fmt.Fprintf(w, "%s. This was a dry run: nothing is written.\n", plan)
	return err
}
