package input

import (
	"cmp"
	"math"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
)

// Read reads the input with progress, and tells what was understood of it.
func Read(cmd *cobra.Command, input ingest.Options, m *terminal.Meter) (*graph.Graph, ingest.Report, error) {
	input.Progress = func(p ingest.Progress) {
		m.Show(min(float64(p.Done)/float64(cmp.Or(p.Total, math.MaxInt64)), 1), p.Stage)
	}
	g, understood, err := ingest.Read(cmd.Context(), input)
	if m.Clear(); err == nil {
		printReport(cmd, g, understood, input.DropIsolated)
	}
	return g, understood, err
}
