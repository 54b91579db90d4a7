package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/internal/diagnostic"
)

// UsageError is a fault in the command line.
type UsageError struct{ Cause error }

func (e UsageError) Error() string { return e.Cause.Error() }

// Unwrap returns the cause.
func (e UsageError) Unwrap() error { return e.Cause }

// UsageErrorf makes one.
func UsageErrorf(format string, args ...any) error {
	return UsageError{diagnostic.Errorf("usage", format, args...)}
}

// CompleteWith has a shell offer these choices for a flag, and no files.
func CompleteWith(cmd *cobra.Command, flag string, choices ...string) {
	cobra.CheckErr(
		cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)),
	)
}

// WithArguments makes cmd take exactly the named arguments, of which the first is a store.
func WithArguments(cmd *cobra.Command, names ...string) *cobra.Command {
	cmd.Args = func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s is missing: the form is %s", names[len(args)], cmd.UseLine())
		case len(args) > len(names):
			return fmt.Errorf("%q is one argument too many: the form is %s", args[len(names)], cmd.UseLine())
		case args[0] == "":
			return fmt.Errorf("%s is empty", names[0])
		}
		return nil
	}
	cmd.ValidArgsFunction = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	return cmd
}
