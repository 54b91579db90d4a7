package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/encode"
)

func newVerifyCommand() *cobra.Command {
	return cli.WithArguments(&cobra.Command{
		Use:   "verify STORE",
		Short: "Check every record of a store",
		Long: `Check each connector against the definition and the stored graph, and the totals
and the index against the connectors. A damaged store gives exit status 1.`,
		Example: "  cooma verify run.cooma",
		RunE: func(cmd *cobra.Command, args []string) error {
			store, err := cli.OpenStore(cmd, args[0])
			if err != nil {
				return err
			}
			defer cli.CloseQuietly(store)
			total, meter := store.Info().Connectors, terminal.NewMeter(cmd.ErrOrStderr())
			err = store.Verify(cmd.Context(), func(checked int64) {
				done := float64(checked) / float64(max(total, checked, 1))
				meter.Show(done, terminal.Counted(checked, "connector")+" checked")
			})
			if meter.Clear(); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s is sound: %s checked.\n",
				encode.Printable(args[0]), terminal.Counted(total, "connector"))
			return err
		},
	}, "STORE")
}
