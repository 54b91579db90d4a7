package main

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
)

func newResumeCommand() *cobra.Command {
	var opts checkpoint.RunOptions
	cmd := cli.WithArguments(&cobra.Command{
		Use:     "resume STORE",
		Short:   "Go on with a run that was stopped",
		Long:    "Go on from the store's last checkpoint. No input file is needed, and workers and memory may differ.",
		Example: "  cooma resume run.cooma --time-limit 8h",
		RunE: func(cmd *cobra.Command, args []string) error {
			process.PrepareMemory(opts.Memory)
			report := terminal.NewRun(cmd, args[0], &opts)
			return report.Close(checkpoint.Resume(cmd.Context(), args[0], opts))
		},
	}, "STORE")
	cli.AddRunFlags(cmd, &opts)
	return cmd
}
