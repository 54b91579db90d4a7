package main

import (
	"regexp"
	"strings"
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

func TestTheFirstScreenOfHelpServesABeginner(t *testing.T) {
	screen := strings.Split(string(cooma(t, "mine", "--help")), "\n")[:24]
	for _, line := range screen {
		if len(line) > 90 {
			t.Errorf("too wide: %s", line)
		}
	}
	for _, part := range []string{"cooma top", "  --edges FILE", "  --items FILE", "  --dry-run", "  --min-size", "  --with-item name"} {
		if !strings.Contains(strings.Join(screen, "\n"), part) {
			t.Errorf("it lacks %q", part)
		}
	}
}
