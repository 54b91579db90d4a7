package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/input"
	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/diagnostic"
)

func newEstimateCommand() *cobra.Command {
	var (
		files  ingest.Options
		opts   checkpoint.Options
		seed   uint64
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "estimate --edges FILE --items FILE",
		Short: "Say how many connectors mine would find, and what that would take",
		Long: `Print the connectors, the size of the store, the memory and the time that mine is
expected to take with the same flags, and with larger --min-size; where that would
not help, also with larger --min-items and smaller --max-size. A short search is
counted, and a long one sampled. Nothing is written. A run needs about twice the
store's size on disk.`,
		Example: `  cooma estimate --edges friends.csv --items genres.json --min-items 2
  cooma estimate --from run.cooma --connected 2-edge`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := cli.CheckJob(cmd.Context(), opts); err != nil {
				return err
			}
			files.Directed = opts.Connected == checkpoint.Strong
			process.PrepareMemory(opts.Memory)
			meter := terminal.NewMeter(cmd.ErrOrStderr())
			g, _, err := input.Read(cmd, files, meter)
			if err != nil {
				return err
			}
			reading := meter.Elapsed().Seconds()
			if opts.TimeLimit > 0 {
				opts.TimeLimit = max(opts.TimeLimit-meter.Elapsed(), 1)
			}
			stop := meter.Await("sampling the search")
			forecasts, err := checkpoint.Estimate(cmd.Context(), g, opts, seed)
			if stop(); errors.Is(err, checkpoint.ErrLimit) {
				terminal.TellAs(cmd, diagnostic.Warningf("stopped-at-limit",
					"The sampling stopped at %s, before it had even a rough answer. Allow it more.",
					diagnostic.Option("time-limit")), "%s")
			}
			if err != nil {
				return err
			}
			for i := range forecasts {
				s := &forecasts[i].Seconds
				s.Low, s.Expected, s.High = s.Low+reading, s.Expected+reading, s.High+reading
			}
			if opts.Algorithm == checkpoint.COPINE {
				terminal.Tell(cmd, diagnostic.Notef("times-of-extcooma",
					"the times are those of extcooma. copine mostly takes several times as long."))
			}
			if asJSON {
				return terminal.WriteForecastJSON(cmd.OutOrStdout(), forecasts)
			}
			return terminal.WriteForecasts(cmd.OutOrStdout(), forecasts)
		},
	}
	input.AddFlags(cmd, &files)
	cli.AddJobFlags(cmd, &opts)
	cli.AddRunFlags(cmd, &opts.RunOptions)
	cmd.Flags().Uint64Var(&seed, "seed", 1, "of the sample; the same seed gives the same counts")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}
