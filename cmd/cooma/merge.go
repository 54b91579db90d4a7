package main

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
)

func newMergeCommand() *cobra.Command {
	var opts checkpoint.RunOptions
	cmd := &cobra.Command{
		Use:   "merge STORE SHARD...",
		Short: "Join the finished shards of a job into one store",
		Long: `Join all the shards that mine --shard made into the folder STORE. The shards are
only read. If the merge is stopped in any way, the same command resumes it.`,
		Example:           "  cooma merge all.cooma shards/*",
		Args:              cobra.MinimumNArgs(2),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			process.PrepareMemory(opts.Memory)
			report := terminal.NewRun(cmd, args[0], &opts)
			report.Again = terminal.CommandLine("merge", args...)
			return report.Close(checkpoint.Merge(cmd.Context(), args[0], args[1:], opts))
		},
	}
	cli.AddResourceFlags(cmd, &opts)
	return cmd
}
