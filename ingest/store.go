package ingest

import (
	"context"

	"github.com/cooma/cooma/ingest/internal/audit"
	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/gather"
)

func (r *reading) isStore(path string) bool {
	return r.opts.Readers[path] == nil && format.IsStore(path)
}

// isOneStore reports whether one store gives all edges and items, under the names that it has.
func (r *reading) isOneStore() bool {
	o := r.opts
	chooses := func(f Format) bool { return len(f.Where) > 0 || len(f.Columns) > 0 }
	return len(r.inputs()) == 1 && r.edges.inputs[0].first.format == format.Store &&
		!r.edges.spelling.Changes() && len(o.ItemsMissing) == 0 && !chooses(o.EdgeFormat) && !chooses(o.ItemFormat)
}

// takeStore uses the arrays of that store as they are, so that no name is looked up or sorted.
func (r *reading) takeStore(ctx context.Context) (*flat.Graph, error) {
	f := r.edges.inputs[0].first
	r.progress("reading edges", 0, 0)
	g, err := format.LoadStore(ctx, f.Name)
	if err != nil {
		return nil, err
	}
	if err := r.declare(f, format.TraitsOf(g)); err != nil {
		return nil, f.Locate(err)
	}
	var pairs gather.PairCounts
	if r.opts.Mutual && g.Arcs != nil {
		pairs.OneWay = g.KeepMutual()
	}
	if !r.opts.Directed {
		g.Arcs = nil
	}
	r.report.Edges, _ = describe(r.edges.inputs)
	r.reportDirection(pairs)
	side := audit.Side{Name: f.Name, Exact: true}
	holdsItem := func(v uint32) bool { return len(g.Items(v)) > 0 }
	return g, r.reshapeAndReport(&audit.Case{Edges: side, Items: side, Built: g}, holdsItem)
}
