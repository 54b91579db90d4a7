package ingest

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/audit"
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/gather"
	"github.com/cooma/cooma/internal/surprise"
)

// finish joins the files, builds the instance, audits it, and concludes.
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
	built, err := r.collector.Build(ctx, edges.Pile, items.Pile, r.opts.ItemsAbsent, step)
	if err != nil {
		return nil, text.Locate(err, edges.Name, 0)
	}
	g := &built
	r.describe(edges.Pile, items.Pile, g)
	r.reportDirection(r.collector.Pairs)

	c := &audit.Case{Edges: edges, Items: items, Joined: r.items.inputs != nil, Built: g, Holders: g.Holders()}
	if err := cmp.Or(r.confirmJoin(items.Len()), c.Check()); err != nil {
		return nil, err
	}
	// A graph file lists all its nodes, with or without items.
	listsAll := r.items.inputs == nil && len(r.opts.ItemFormat.Where) == 0 && !r.items.isExact()
	return g, r.conclude(c, func(v uint32) bool { return listsAll || items.Gives(g.VertexName(v)) })
}

// confirmJoin lets detection check, against all the vertices, a choice of columns that the tops of the files left open.
func (r *reading) confirmJoin(listed int) error {
	if r.items.inputs == nil {
		return nil
	}
	return r.items.inputs[0].first.ConfirmJoin(listed, r.report.OnlyInEdges+r.report.OnlyInItems)
}

// conclude reshapes the graph as the options ask, and reports on what is left to be mined.
func (r *reading) conclude(c *audit.Case, listed func(v uint32) bool) error {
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

// join settles the names under which the files meet.
func (r *reading) join() (edges, items audit.Side, err error) {
	r.collector.Choose()
	edges = r.auditSide(r.edges)
	if r.aliases != nil {
		if err := r.rename(edges.Pile, collect.Union(r.collector.Sources(text.ItemRole))); err != nil {
			return edges, items, err
		}
	}
	items = r.auditSide(r.items)
	r.remarkOn(r.edges, items)
	r.remarkOn(r.items, edges)
	return edges, items, nil
}

// auditSide tells the audit what it needs to know of a side's files. Its advice is for the first.
func (r *reading) auditSide(s *side) audit.Side {
	sources, files := r.collector.Sources(s.role), r.filesOf(s.role)
	var rivals []*collect.Pile
	for _, source := range sources {
		rivals = append(rivals, syntax.Filter(source.Piles, func(p *collect.Pile) bool { return p != source.Chosen })...)
	}
	first := files[0]
	return audit.Side{
		Pile: collect.Union(sources), Rivals: rivals, Name: r.nameOf(s), Spelling: s.spelling,
		Layout: string(first.Report.Layout), Columns: first.Report.Columns, Filtered: len(s.format.Where) > 0,
		ByIndex: first.Report.ByIndex, Exact: s.isExact(),
		Confirmed: s.format.Layout != "" || s.format.Columns != nil || s.isExact() ||
			s == r.items && r.opts.ListSeparator != "",
		Guessed: slices.ContainsFunc(s.inputs, func(in *input) bool { return in.first.format == nil }),
	}
}

// nameOf names all the inputs that gave a side its pairs.
func (r *reading) nameOf(s *side) string {
	var names []string
	for _, source := range r.collector.Sources(s.role) {
		names = append(names, r.inputs()[source.Origin].name)
	}
	return strings.Join(slices.Compact(names), " + ")
}

// isExact reports whether programs wrote all of a side's names just as they are meant.
func (s *side) isExact() bool {
	return !slices.ContainsFunc(s.declared, func(d declaration) bool { return !d.Exact })
}

// remarkOn tells what the join did to each file of a side.
func (r *reading) remarkOn(s *side, other audit.Side) {
	sources := r.collector.Sources(s.role)
	for _, source := range sources {
		in, pile := r.inputs()[source.Origin], source.Chosen
		if pile.Kind != "" {
			in.first.Report.Identifier = pile.Kind
			in.tell(diagnostic.Notef("identifier-chosen",
				"vertices are named by %s, as none of its other identifiers matches the other file better", pile.Kind))
		}
		if pile.Unnamed > 0 {
			rule := diagnostic.Textf("the lack of an identifier in %s", s.role.Option())
			in.omissions = append(in.omissions, text.Omission{Rule: rule, Unit: "row", Count: pile.Unnamed})
		}
		// The audit sees only the union, in which one file that joins nothing may not stand out.
		if len(sources) > 1 && pile.Shared(other.Pile) == 0 {
			in.tell(diagnostic.Warningf("file-joins-nothing", "it shares no vertex with %s: %s",
				text.Printable(other.Name), audit.Explain(pile, other.Pile, s.spelling, other.Spelling)))
		}
	}
	if s.spelling.Strip != nil && !slices.ContainsFunc(sources, func(source *collect.Source) bool { return source.Chosen.Stripped }) {
		s.inputs[0].tell(diagnostic.Warningf("strip-matches-nothing", "%s matches none of its vertices",
			s.role.Of("strip").With(s.spelling.Strip)))
	}
}

// describe reports on the files, and on the instance as they give it.
func (r *reading) describe(edges, items *collect.Pile, built *flat.Graph) {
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
