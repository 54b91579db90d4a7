package ingest

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/audit"
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/gather"
	"github.com/cooma/cooma/internal/surprise"
)

// finish joins the files, builds the instance, audits it, and reshapes it as the options ask.
func (r *reading) finish(ctx context.Context) (*graph.Graph, error) {
	edges, items, err := r.join()
	if err != nil {
		return nil, err
	}
	steps := int64(-1)
	step := func() {
		steps++
		r.progress("building the graph", steps, gather.Steps)
	}
	step()
	built, err := r.collector.Build(ctx, edges.Pile, items.Pile, r.opts.ItemsAbsent, step)
	if err != nil {
		return nil, text.Locate(err, edges.Name, 0)
	}
	r.describe(edges.Pile, items.Pile, &built)

	c := audit.Case{Edges: edges, Items: items, Joined: r.items.inputs != nil, Built: &built, Holders: built.Holders()}
	if err := c.Check(); err != nil {
		return nil, err
	}
	if c.Holders, err = r.reshape(&built, items.Pile, c.Holders); err != nil {
		return nil, text.Locate(err, items.Name, 0)
	}
	c.CheckYield()
	r.report.Warnings = append(r.report.Warnings, c.Warnings...)
	r.report.Glimpse = glimpse(&built, c.Holders)
	if note := surprise.IsolatedNote(built.VertexNames.Len(), r.report.Glimpse.Linked); note != "" {
		r.report.Notes = append(r.report.Notes, note)
	}
	return flat.Public[graph.Graph](&built), nil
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
	var names []string
	var rivals []*collect.Pile
	for _, source := range sources {
		rivals = append(rivals, syntax.Filter(source.Piles, func(p *collect.Pile) bool { return p != source.Chosen })...)
		names = append(names, r.inputs()[source.Origin].name)
	}
	first := files[0]
	return audit.Side{
		Pile: collect.Union(sources), Rivals: rivals, Name: strings.Join(slices.Compact(names), " + "), Spelling: s.spelling,
		Layout: string(first.Report.Layout), Columns: first.Report.Columns, Filtered: len(s.format.Where) > 0,
		IfStrangers: first.Locate(first.Report.IfStrangers),
		Confirmed:   s.format.Layout != "" || s.format.Columns != nil || s == r.items && r.opts.ListSeparator != "",
		Guessed:     slices.ContainsFunc(s.inputs, func(in *input) bool { return in.first.format == nil }),
	}
}

// remarkOn tells what the join did to each file of a side.
func (r *reading) remarkOn(s *side, other audit.Side) {
	sources := r.collector.Sources(s.role)
	for _, source := range sources {
		in, pile := r.inputs()[source.Origin], source.Chosen
		if pile.Kind != "" {
			in.first.Report.Identifier = pile.Kind
			in.note("vertices are named by " + pile.Kind + ", as none of its other identifiers matches the other file better")
		}
		if pile.Unnamed > 0 {
			in.removals = append(in.removals, text.Removal{Rule: "the lack of an identifier in " + string(s.role), Unit: "row", Count: pile.Unnamed})
		}
		// The audit sees only the union, in which one file that joins nothing may not stand out.
		if len(sources) > 1 && pile.Shared(other.Pile) == 0 {
			in.warn("it shares no vertex with " + text.Printable(other.Name) + ": " + audit.Explain(pile, other.Pile, s.spelling, other.Spelling))
		}
	}
	if s.spelling.Strip != nil && !slices.ContainsFunc(sources, func(source *collect.Source) bool { return source.Chosen.Stripped }) {
		s.inputs[0].warn(fmt.Sprintf("%s-strip %s matches none of its vertices", s.role, text.ShellWord(s.spelling.Strip.String())))
	}
}

// describe reports on the files, and on the instance as they give it.
func (r *reading) describe(edges, items *collect.Pile, built *flat.Graph) {
	report := &r.report
	report.Edges, report.MoreEdges = describe(r.edges.inputs)
	report.Items, report.MoreItems = describe(r.items.inputs)
	report.Loops = edges.Loops
	report.RepeatedEdges = edges.Pairs - edges.Loops - len(built.Adjacency.Values)/2
	report.RepeatedItems = items.Pairs - len(built.Holdings.Values)
	if r.items.inputs != nil {
		report.OnlyInEdges, report.OnlyInItems = edges.Len()-edges.Shared(items), items.Len()-items.Shared(edges)
		report.SomeOnlyInEdges, report.SomeOnlyInItems = edges.Unshared(items, 3), items.Unshared(edges, 3)
	}
	for _, in := range r.inputs() {
		in.addTo(report)
	}
	if len(r.opts.ItemsMissing) > 0 {
		report.remove(Removal{"--items-missing", "value", items.Missing})
	}
}
