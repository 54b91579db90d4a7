package main

import (
	"regexp"
	"testing"

	"github.com/spf13/pflag"
)

func TestHelpShowsEveryFlagOnce(t *testing.T) {
	cmd := newMineCommand()
	cmd.Flags().Bool("ungrouped", false, "")
	help := cmd.UsageString()
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if shown := regexp.MustCompile(`(?m)^ +(-., )?--`+f.Name+` `).FindAllString(help, -1); len(shown) != 1 && !f.Hidden {
			t.Errorf("--%s is shown %d times", f.Name, len(shown))
		}
	})
}
