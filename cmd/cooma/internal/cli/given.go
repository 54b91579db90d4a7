package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// GivenFlags returns, as arguments, those of the flags that the user gave whose names are wanted.
func GivenFlags(cmd *cobra.Command, wanted func(name string) bool) (words []string) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		list, repeatable := flag.Value.(pflag.SliceValue)
		switch {
		case !wanted(flag.Name):
		case flag.Value.Type() == "stringSlice":
			list := flag.Value.String() // as CSV, which the flag reads, in brackets
			words = append(words, "--"+flag.Name, list[1:len(list)-1])
		case repeatable:
			for _, value := range list.GetSlice() {
				words = append(words, "--"+flag.Name, value)
			}
		case flag.NoOptDefVal != "":
			words = append(words, "--"+flag.Name+"="+flag.Value.String())
		default:
			words = append(words, "--"+flag.Name, flag.Value.String())
		}
	})
	return words
}
