package main

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
)

func newResumeCommand() *cobra.Command {
	var opts checkpoint.RunOptions
	cmd := withArguments(&cobra.Command{
		Use:     "resume STORE",
		Short:   "Go on with a run that was stopped",
		Long:    "Go on from the store's last checkpoint. No input file is needed, and workers and memory may differ.",
		Example: "  cooma resume run.cooma --time-limit 8h",
		RunE: func(cmd *cobra.Command, args []string) error {
			report := newRunReport(cmd, args[0], &opts)
			return report.close(checkpoint.Resume(cmd.Context(), args[0], opts))
		},
	}, "STORE")
	addRunFlags(cmd, &opts)
	return cmd
}
