package main

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/kv"
)

func newCommunitiesCommand() *cobra.Command {
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "communities STORE",
		Short: "List the tight groups, with what each shares",
		Long: `List the most cohesive connectors, without near-copies of those above them.

Cohesion runs from 0 to 1. It is the share of a group's edge ends that stay
inside it, times the square root of its density. A row needs --min-cohesion, or
else a surprise above 0. Below 0, the items that it shares may be chance.
A table shows the first 20 rows; the data formats hold all.

Use top for items that beat chance, and communities for tight groups.`,
		Example: `  cooma communities run.cooma
  cooma communities run.cooma --any-vertex @hits.txt
  cooma communities run.cooma --output groups.gmt
  cooma communities run.cooma --output report.html`,
	}, "STORE")
	newQuery(cmd, kv.Communities())
	return cmd
}
