// Command cooma finds the connectors of a graph, stores them and answers queries on them.
package main

import (
	"context"
	"errors"
	"os"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/kv"
)

const (
	statusFailed = 1
	statusUsage  = 2
	statusLimit  = 3
)

func main() { os.Exit(execute()) }

func execute() int {
	process.HeedLimits()
	defer process.ProfileIfAsked()()
	ctx := process.UntilSignal()
	root := newRootCommand()
	// Cobra checks the command line before it calls this.
	understood := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := cmd.ValidateRequiredFlags()
		understood = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !understood {
		terminal.TellUsage(cmd, err)
		return statusUsage
	}
	status, untold := outcome(ctx, err)
	if untold != nil {
		terminal.TellAs(root, diagnostic.Of(untold), "cooma: %s")
	}
	return status
}

// outcome maps an error to an exit status, and to what is left to say.
func outcome(ctx context.Context, err error) (status int, untold error) {
	var (
		usage    cli.UsageError
		unread   *ingest.Error
		short    *memory.ShortError
		signaled process.SignalError
	)
	switch {
	case err == nil, errors.Is(err, syscall.EPIPE):
		return 0, nil
	case errors.As(err, &short):
		return statusFailed, short
	case errors.Is(err, checkpoint.ErrLimit):
		return statusLimit, nil
	case errors.As(context.Cause(ctx), &signaled) && (errors.Is(err, context.Canceled) || errors.Is(err, signaled)):
		return signaled.Status(), nil
	case errors.As(err, &usage), errors.As(err, &unread), errors.Is(err, checkpoint.ErrOptions),
		errors.Is(err, kv.ErrNotStore), errors.Is(err, kv.ErrMismatch), errors.Is(err, kv.ErrFilter):
		return statusUsage, err
	}
	return statusFailed, err
}

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "cooma",
		Short: "Find the connected groups of a graph that share items",
		Long: `cooma finds every connector of a graph whose vertices carry items: a connected
group that no neighbour can join without shrinking the items that they all share.
It keeps them in a store, a folder that can be resumed and queried by itself.

Exit status: 0 done, 1 failed, 2 bad usage or input, 3 stopped at a limit,
130 or 143 stopped by a signal. A stopped run can be resumed.`,
		Example: `  cooma mine run.cooma --edges edges.csv --items items.csv
  cooma top run.cooma
  cooma communities run.cooma`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newEstimateCommand(), newMineCommand(), newResumeCommand(), newInfoCommand(),
		newTopCommand(), newCommunitiesCommand(), newQueryCommand(), newDiffCommand(),
		newLabelCommand(), newServeCommand(), newAssociateCommand(), newRecommendCommand(), newSetsCommand(),
		newDumpCommand(), newVerifyCommand(), newMergeCommand(), newGenerateCommand(),
	)
	cli.KeepEveryFile(root)
	terminal.AddMessagesFlag(root)
	return root
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v0.1.0-dev"
}
