package cli

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const fileAnnotation = "cooma_file"

// MarkFiles records that the values of these flags are paths.
func MarkFiles(cmd *cobra.Command, flags ...string) {
	for _, flag := range flags {
		cobra.CheckErr(cmd.Flags().SetAnnotation(flag, fileAnnotation, nil))
	}
}

// NamesFile reports whether a flag was marked with [MarkFiles].
func NamesFile(f *pflag.Flag) bool {
	_, marked := f.Annotations[fileAnnotation]
	return marked
}

// KeepEveryFile makes each flag of these commands that takes one file refuse a second, which would replace the first in
// silence.
func KeepEveryFile(commands ...*cobra.Command) {
	for _, cmd := range commands {
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if NamesFile(f) && f.Value.Type() == "string" {
				f.Value = oneFile{f.Value, f}
			}
		})
		KeepEveryFile(cmd.Commands()...)
	}
}

type oneFile struct {
	pflag.Value
	flag *pflag.Flag
}

func (o oneFile) Set(path string) error {
	if o.flag.Changed && path != o.String() {
		return fmt.Errorf("it takes one file, and already has %q: give it once", o.String())
	}
	return o.Value.Set(path)
}
