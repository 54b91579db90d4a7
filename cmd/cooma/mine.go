package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/input"
	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// mining is the flags of mine.
type mining struct {
	files          ingest.Options
	opts           checkpoint.Options
	expect         input.Expected
	planShards     int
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
  cooma mine pairs.cooma --from run.cooma --min-items 2   # needs no files
  # What do the genes in hits.txt have in common?
  cooma mine hits.cooma --edges ppi.tsv --items go.gaf --items hits.txt --with-item hits`,
		RunE: func(cmd *cobra.Command, args []string) error { return m.run(cmd, args[0]) },
	}, "STORE")
	input.AddFlags(cmd, &m.files)
	cli.AddJobFlags(cmd, &m.opts)
	cmd.Flags().BoolVar(&m.dryRun, "dry-run", false, "say what the files hold, and write nothing")
	cmd.Flags().BoolVar(&m.asJSON, "json", false,
		"print what was read, the warnings and the store's info as one JSON object")
	cmd.Flags().BoolVar(&m.opts.Overwrite, "overwrite", false,
		"replace a store of another job, once the input has been read")
	cmd.Flags().IntVar(&m.planShards, "plan-shards", 0,
		"only store the instance, for `N` shards that then start --from it")
	cli.CompleteWith(cmd, "plan-shards")
	input.AddExpectFlag(cmd, &m.expect)
	cli.AddRunFlags(cmd, &m.opts.RunOptions)
	return cmd
}

func (m *mining) run(cmd *cobra.Command, dir string) error {
	opts, err := m.options(cmd)
	if err != nil {
		return err
	}
	if err := m.refuseEarly(cmd.Context(), dir, opts); err != nil {
		return err
	}
	process.PrepareMemory(opts.Memory)
	run := terminal.NewRun(cmd, dir, &opts.RunOptions)
	g, report, err := input.Read(cmd, m.files, run.Meter)
	if err != nil {
		if cmd.Context().Err() != nil {
			terminal.TellAs(cmd, diagnostic.Notef("stopped-unsaved",
				"Stopped while reading, with nothing written. To go on, run the same cooma mine again."), "%s")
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
	if m.dryRun {
		return m.printPlan(cmd, g, opts, outcome)
	}
	if opts.TimeLimit > 0 {
		opts.TimeLimit = max(opts.TimeLimit-run.Meter.Elapsed(), 1)
	}
	mine := checkpoint.Mine
	if run.PlanOnly = m.planShards > 0; run.PlanOnly {
		mine = checkpoint.PlanShards
	}
	info, err := mine(cmd.Context(), dir, g, opts)
	if err = run.Close(info, err); !m.asJSON || err != nil && !errors.Is(err, checkpoint.ErrLimit) {
		return err
	}
	outcome.Info, outcome.Report.Instance = &info, info.Instance
	outcome.Add(run.Warnings...)
	return cmp.Or(encode.WriteJSON(cmd.OutOrStdout(), outcome), err)
}

// options completes the job from the flags that are not its own.
func (m *mining) options(cmd *cobra.Command) (checkpoint.Options, error) {
	opts := m.opts
	opts.From, opts.Input = m.files.From, input.Arguments(cmd)
	m.files.Directed = opts.Connected == checkpoint.Strong
	if cmd.Flags().Changed("plan-shards") {
		if m.planShards < 1 || cmd.Flags().Changed("shard") {
			return opts, cli.UsageErrorf(
				"%s takes the number of shards, from 1, and no %s: that goes to each shard's own run",
				diagnostic.Option("plan-shards"), diagnostic.Option("shard"))
		}
		opts.Shards = m.planShards
	}
	// A store that is only there to start shards from will be deleted, so they record its input as theirs.
	if fromAlone := len(opts.Input) == 2 && opts.From != ""; fromAlone && opts.Shards > 1 {
		if source, err := kv.Stat(cmd.Context(), opts.From); err == nil && source.Shards > 1 {
			opts.Input = source.Input
		}
	}
	return opts, nil
}

// refuseEarly makes, before a long read, those checks that need no graph.
func (m *mining) refuseEarly(ctx context.Context, dir string, opts checkpoint.Options) error {
	inputs := slices.Concat([]string{m.files.From, m.files.Edges, m.files.Items}, m.files.MoreEdges, m.files.MoreItems)
	if opts.Overwrite && slices.ContainsFunc(inputs, func(path string) bool { return disk.Same(dir, path) }) {
		return cli.UsageError{Cause: diagnostic.Errorf("store-is-input",
			"%s is also the input, so %s cannot replace it; mine into a new folder",
			dir, diagnostic.Option("overwrite"))}
	}
	if err := cli.CheckJob(ctx, opts); err != nil || m.dryRun {
		return err
	}
	info, err := kv.Stat(ctx, dir)
	switch {
	case info.Running:
		return diagnostic.Errorf("store-busy",
			"%s is busy: a run is writing to it; wait for that to end, or stop it", dir)
	case errors.Is(err, fs.ErrNotExist), opts.Overwrite && errors.Is(err, kv.ErrDamaged):
		return nil
	}
	return err
}

// printPlan ends a dry run.
func (m *mining) printPlan(cmd *cobra.Command, g *graph.Graph, opts checkpoint.Options, outcome input.Outcome) error {
	cover, err := checkpoint.Plan(cmd.Context(), g, opts)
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
	if plan += ". This was a dry run: nothing is written."; m.asJSON {
		terminal.TellAs(cmd, diagnostic.Notef("dry-run", "%s", plan), "%s")
		return encode.WriteJSON(cmd.OutOrStdout(), outcome)
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), plan)
	return err
}
