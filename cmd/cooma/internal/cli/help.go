package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagGroups orders a long list of flags by purpose. A flag that none names is shown in the last.
var flagGroups = []struct{ title, names string }{
	{"To begin with", "edges items from dry-run min-size min-items with-vertex with-item"},
	{"To mine less", "max-size min-degree connected mutual max-holders drop-isolated"},
	{"Which rows and items count", "edges-where items-where items-above items-missing items-absent"},
	{"If the files name vertices differently", "edges-strip items-strip items-offset aliases aliases-columns"},
	{
		"Where the names stand",
		"edges-columns items-columns edges-sheet items-sheet aliases-sheet attribute vertex-attribute items-first-vertex",
	},
	{
		"If a file is misread",
		`edges-layout items-layout edges-header items-header aliases-header edges-separator items-separator aliases-separator
		list-separator edges-encoding items-encoding aliases-encoding edges-skip items-skip aliases-skip`,
	},
	{
		"How to run",
		"overwrite json expect-instance algorithm workers memory time-limit max-connectors checkpoint-every shard",
	},
	{"Other flags", ""},
}

// GroupHelp has a command's help show its flags in those groups, whenever they are added.
func GroupHelp(cmd *cobra.Command) {
	cmd.SetUsageFunc(func(cmd *cobra.Command) error {
		var usage strings.Builder
		fmt.Fprintf(&usage, "Usage:\n  %s\n", cmd.UseLine())
		if cmd.HasExample() {
			fmt.Fprintf(&usage, "\nExamples:\n%s\n", cmd.Example)
		}
		shown := map[string]bool{}
		for _, group := range flagGroups {
			members := pflag.NewFlagSet(group.title, pflag.ContinueOnError)
			members.SortFlags = false
			add := func(f *pflag.Flag) {
				if f != nil && !shown[f.Name] {
					shown[f.Name] = true
					members.AddFlag(f)
				}
			}
			for _, name := range strings.Fields(group.names) {
				add(cmd.Flags().Lookup(name))
			}
			if group.names == "" {
				cmd.Flags().VisitAll(add)
			}
			if members.HasAvailableFlags() {
				fmt.Fprintf(&usage, "\n%s:\n%s", group.title, members.FlagUsages())
			}
		}
		_, err := io.WriteString(cmd.OutOrStderr(), usage.String())
		return err
	})
}
