package ingest

import (
	"cmp"
	"context"

	"github.com/cooma/cooma/ingest/internal/audit"
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/gather"
	"github.com/cooma/cooma/internal/surprise"
)

// finish joins the files, builds the graph, audits it and reshapes it.
func (r *reading) finish(ctx context.Context) (*flat.Graph, error) {
	edges, items, err := r.join()
	if err != nil {
		return nil, err
	}
	r.noteMerges()
	steps := int64(-1)
	step := func() {
		steps++
		r.progress("building the graph", steps, gather.Steps)
	}
	step()
	r.collector.Directed, r.collector.Mutual = r.opts.Directed, r.opts.Mutual
	built, err := r.collector.Build(ctx, edges.PairSet, items.PairSet, r.opts.ItemsAbsent, step)
	if err != nil {
		return nil, text.Locate(err, edges.Name, 0)
	}
	g := &built
	r.reportCounts(edges.PairSet, items.PairSet, g)
	r.reportDirection(r.collector.Pairs)

	c := &audit.Case{Edges: edges, Items: items, Joined: r.items.inputs != nil, Built: g, Holders: g.Holders()}
	if err := cmp.Or(r.confirmJoin(items.Len()), c.Check()); err != nil {
		return nil, err
	}
	// A graph file lists all its nodes, with or without items.
	listsAll := r.items.inputs == nil && len(r.opts.ItemFormat.Where) == 0 && !r.items.isExact()
	return g, r.reshapeAndReport(c, func(v uint32) bool { return listsAll || items.Gives(g.VertexName(v)) })
}

// confirmJoin lets detection check, against all the vertices, a choice of columns that the tops of the files left open.
func (r *reading) confirmJoin(listed int) error {
	if r.items.inputs == nil {
		return nil
	}
	return r.items.inputs[0].first.ConfirmJoin(listed, r.report.OnlyInEdges+r.report.OnlyInItems)
}

// reshapeAndReport reshapes the graph as the options ask, and reports on what is left to be mined.
func (r *reading) reshapeAndReport(c *audit.Case, listed func(v uint32) bool) error {
	g, o := c.Built, r.opts
	if err := r.reshape(g, listed); err != nil {
		return text.Locate(err, c.Items.Name, 0)
	}
	if c.Holders == nil || o.ItemsAbsent || o.DropIsolated || o.MaxHolders > 0 {
		c.Holders = g.Holders()
	}
	c.CheckYield()
	r.report.tell(c.Warnings...)
	r.report.Glimpse = glimpse(g, c.Holders)
	if note := surprise.NoteOnIsolated(g.NumVertices(), g.NumVertices()-r.report.Glimpse.Linked); note != nil {
		r.report.tell(note)
	}
	return nil
}

// reportCounts reports on the files, and on the graph before it is reshaped.
func (r *reading) reportCounts(edges, items *collect.PairSet, built *flat.Graph) {
	report := &r.report
	report.Edges, report.MoreEdges = describe(r.edges.inputs)
	report.Items, report.MoreItems = describe(r.items.inputs)
	report.Loops = edges.Loops
	distinct := built.NumEdges()
	if built.Arcs != nil {
		distinct = len(built.Arcs.Values)
	}
	if r.opts.Mutual {
		distinct += r.collector.Pairs.OneWay
	}
	report.RepeatedEdges = max(0, edges.Pairs-edges.Loops-distinct)
	report.RepeatedItems = items.Pairs - len(built.Holdings.Values)
	if r.items.inputs != nil {
		report.OnlyInEdges, report.OnlyInItems = edges.Len()-edges.Shared(items), items.Len()-items.Shared(edges)
		report.SomeOnlyInEdges, report.SomeOnlyInItems = edges.Unshared(items, 3), items.Unshared(edges, 3)
	}
	for _, in := range r.inputs() {
		in.addTo(report)
	}
	report.tell(table.UnseenValues(r.filesOf(text.EdgeRole))...)
	report.tell(table.UnseenValues(r.filesOf(text.ItemRole))...)
	if len(r.opts.ItemsMissing) > 0 {
		report.remove(text.Omission{Rule: itemsOption.Of("missing").With(), Unit: "value", Count: items.Missing})
	}
}
