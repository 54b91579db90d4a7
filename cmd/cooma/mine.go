package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/input"
	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/kv"
)

func newMineCommand() *cobra.Command {
	var (
		files  ingest.Options
		opts   checkpoint.Options
		dryRun bool
		expect input.Expected
	)
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "mine STORE --edges FILE --items FILE",
		Short: "Find a graph's connectors and keep them in a store",
		Long: `Find every connector and keep them in the folder STORE. The layout of each file
is detected. If the run is stopped in any way, the same command resumes it.`,
		Example: `  cooma mine run.cooma --edges friends.csv --items genres.json --min-size 5
  cooma mine run.cooma --edges network.graphml --dry-run`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := refuseEarly(cmd.Context(), args[0], opts, dryRun); err != nil {
				return err
			}
			process.PrepareMemory(opts.Memory)
			report := terminal.NewRun(cmd, args[0], &opts.RunOptions)
			g, err := input.Read(cmd, files, report.Meter)
			if err != nil {
				if cmd.Context().Err() != nil {
					cmd.PrintErrln("Stopped while reading, with nothing written. To go on, run the same cooma mine again.")
				}
				return err
			}
			if err := expect.Check(cmd, g, dryRun); err != nil {
				return err
			}
			if dryRun {
				return printPlan(cmd, g, opts)
			}
			opts.Input = input.Arguments(cmd)
			if opts.TimeLimit > 0 {
				opts.TimeLimit = max(opts.TimeLimit-report.Meter.Elapsed(), 1)
			}
			return report.Close(checkpoint.Mine(cmd.Context(), args[0], g, opts))
		},
	}, "STORE")
	input.AddFlags(cmd, &files)
	cli.AddJobFlags(cmd, &opts)
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "say what the files hold and how much work is ahead; write nothing")
	input.AddExpectFlag(cmd, &expect)
	cli.AddRunFlags(cmd, &opts.RunOptions)
	return cmd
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

func printPlan(cmd *cobra.Command, g *graph.Graph, opts checkpoint.Options) error {
	cover, err := checkpoint.Plan(cmd.Context(), g, opts)
	if err != nil {
		return err
	}
	plan := terminal.Counted(cover.BaseConnectors, "base connector") + " in " + terminal.Counted(cover.Blocks, "block")
	if opts.Algorithm == checkpoint.COPINE {
		plan = terminal.Counted(cover.Blocks, "block") + ", one for each start vertex"
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s. This was a dry run: nothing is written.\n", plan)
	return err
}
