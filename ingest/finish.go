package ingest

import (
	"context"
	"fmt"
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/gather"
)

// finish builds the instance from the kinds of identifier that the files share, checks it, and reports.
func (r *reading) finish(ctx context.Context) (*graph.Graph, Report, error) {
	edges, items := r.collector.Choose()
	steps := int64(-1)
	step := func() {
		steps++
		r.progress("building the graph", steps, gather.Steps)
	}
	step()
	built, err := r.collector.Build(ctx, edges, items, step)
	if err != nil {
		return nil, Report{}, r.edges.Locate(err)
	}
	report := Report{
		Loops:         edges.Tally().Loops,
		RepeatedEdges: edges.Tally().Pairs - edges.Tally().Loops - len(built.Neighbours.Values)/2,
		RepeatedItems: items.Tally().Pairs - len(built.Items.Values),
	}
	r.edges.noteKind(edges)
	if !r.alone {
		r.items.noteKind(items)
		m := match{r.edges, r.items, edges, items, &built}
		if err := m.check(&report); err != nil {
			return nil, Report{}, r.edges.Locate(err)
		}
	}
	if len(r.opts.ItemsMissing) > 0 {
		r.items.Removals = append(r.items.Removals, text.Removal{Rule: "--items-missing", Unit: "value", Count: items.Tally().Missing})
	}
	holders := r.dropCommonItems(&built)
	r.warnOfDoubts(&built, holders)

	report.Edges = r.edges.addTo(&report)
	if items := r.items.addTo(&report); !r.alone {
		report.Items = items
	}
	return (*graph.Graph)(built.Graph()), report, nil
}

// noteKind tells which of a format's several identifiers was taken.
func (in input) noteKind(chosen *collect.Reading) {
	if chosen.Kind != "" {
		in.Report.Identifier = chosen.Kind
		in.Note("vertices are named by " + chosen.Kind + ", as none of its other identifiers matches the other file better")
	}
	if unnamed := chosen.Tally().Unnamed; unnamed > 0 {
		in.Removals = append(in.Removals, text.Removal{Rule: "the lack of an identifier in " + string(in.Role), Unit: "row", Count: unnamed})
	}
}

// dropCommonItems applies MaxHolders, and returns the number of holders of each item that is left.
func (r *reading) dropCommonItems(built *flat.Instance) []int {
	holders := built.Holders()
	if r.opts.MaxHolders == 0 {
		return holders
	}
	var kept []uint32
	for item, n := range holders {
		if n <= r.opts.MaxHolders {
			kept = append(kept, uint32(item))
		}
	}
	r.items.Removals = append(r.items.Removals, text.Removal{Rule: fmt.Sprint("--max-holders ", r.opts.MaxHolders), Unit: "item", Count: len(holders) - len(kept)})
	built.KeepItems(kept)
	return slices.DeleteFunc(holders, func(n int) bool { return n > r.opts.MaxHolders })
}
