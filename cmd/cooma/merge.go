package main

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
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
			report := newRunReport(cmd, args[0], &opts)
			report.again = commandLine("merge", args...)
			return report.close(checkpoint.Merge(cmd.Context(), args[0], args[1:], opts))
		},
	}
	addResourceFlags(cmd, &opts)
	return cmd
}
