package terminal

import (
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/testkit/oracle"
)

func TestADiskShortageIsToldOnceWithASizeThatFits(t *testing.T) {
	forecasts, err := checkpoint.Estimate(t.Context(), oracle.Exponential(60), checkpoint.Options{MinItems: 1}, 1)
	if err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	cmd := new(cobra.Command)
	cmd.SetErr(&stderr)
	run := NewRun(cmd, t.TempDir(), new(checkpoint.RunOptions))
	run.checkDisk(forecasts[len(forecasts)-1:])
	run.checkDisk(forecasts)
	run.checkDisk(forecasts[1:])
	want := regexp.MustCompile(`^warning: .* about \d.\de1[78] connectors.* --min-size 5\d would fit[^\n]*\n$`)
	if !want.MatchString(stderr.String()) {
		t.Errorf("want one warning, got %q", &stderr)
	}
	if warning := diskShortage(forecasts, 10).Text.ForCommand(); !strings.Contains(warning, "Try --min-items") {
		t.Error(warning)
	}
}
