package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/ingest"
)

// AddFormatFlags registers the flags that overrule detection for one file.
func AddFormatFlags(cmd *cobra.Command, file string, format *ingest.Format, layouts ...string) {
	of := " of --" + file
	AddChoice(cmd, (*string)(&format.Layout), file+"-layout", "the `LAYOUT`"+of, layouts...)
	AddChoice(cmd, (*string)(&format.Header), file+"-header", "`WHETHER` the first row"+of+" is a header", "yes", "no")
	AddChoice(cmd, &format.Separator, file+"-separator", "the `MARK` between the cells"+of,
		"comma", "semicolon", "tab", "space", "pipe")
	AddChoice(cmd, &format.Encoding, file+"-encoding", "the encoding"+of+", by any web `NAME`",
		"utf-8", "utf-16le", "windows-1252", "shift_jis")
	cmd.Flags().StringSliceVar(&format.Columns, file+"-columns", nil,
		"the two columns `A,B`"+of+" to read, by heading or by number from 1")
	cmd.Flags().IntVar(&format.Skip, file+"-skip", 0, "pass over the first `N` lines"+of)
	cmd.Flags().StringVar(&format.Sheet, file+"-sheet", "",
		"the `SHEET`"+of+" in a workbook, by name or by number from 1")
	for _, name := range []string{"-skip", "-sheet", "-columns"} {
		CompleteWith(cmd, file+name)
	}
}

// AddChoice registers a flag that has a few usual values.
func AddChoice(cmd *cobra.Command, value *string, name, usage string, choices ...string) {
	cmd.Flags().StringVar(value, name, "", usage+": "+strings.Join(choices, ", "))
	CompleteWith(cmd, name, choices...)
}
