package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// NamesFile reports whether a flag's help calls its value a file.
func NamesFile(f *pflag.Flag) bool {
	name, _ := pflag.UnquoteUsage(f)
	return strings.EqualFold(name, "file")
}

// KeepEveryFile makes each flag of these commands that takes one file refuse a second, which would replace the first in silence.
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
