package ingest

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/audit"
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// join chooses each file's kind of identifier, and applies the aliases.
func (r *reading) join() (edges, items audit.Side, err error) {
	r.collector.Choose()
	edges = r.auditSide(r.edges)
	if r.aliases != nil {
		if err := r.rename(edges.PairSet, collect.Union(r.collector.Sources(text.ItemRole))); err != nil {
			return edges, items, err
		}
	}
	items = r.auditSide(r.items)
	r.reportJoin(r.edges, items)
	r.reportJoin(r.items, edges)
	return edges, items, nil
}

// auditSide tells the audit what it needs to know of a side's files. Its advice is for the first.
func (r *reading) auditSide(s *side) audit.Side {
	sources, files := r.collector.Sources(s.role), r.filesOf(s.role)
	var rivals []*collect.PairSet
	for _, source := range sources {
		rivals = append(rivals, syntax.Without(source.PairSets, source.Chosen)...)
	}
	first := files[0]
	return audit.Side{
		PairSet: collect.Union(sources), Rivals: rivals, Name: r.nameOf(s), Spelling: s.spelling,
		Layout: string(first.Report.Layout), Columns: first.Report.Columns, Filtered: len(s.format.Where) > 0,
		ByIndex: first.Report.ByIndex, Exact: s.isExact(),
		Confirmed: s.format.Layout != "" || s.format.Columns != nil || s.isExact() ||
			s == r.items && r.opts.ListSeparator != "",
		Guessed:     slices.ContainsFunc(s.inputs, func(in *input) bool { return in.first.format == nil }),
		HasComments: slices.ContainsFunc(s.inputs, func(in *input) bool { return in.first.hasComments() }),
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

// reportJoin tells what the join did to each file of a side.
func (r *reading) reportJoin(s *side, other audit.Side) {
	sources := r.collector.Sources(s.role)
	for _, source := range sources {
		in, pairs := r.inputs()[source.Origin], source.Chosen
		if pairs.Kind != "" {
			in.first.Report.Identifier = pairs.Kind
			in.tell(diagnostic.Notef("identifier-chosen",
				"vertices are named by %s, as none of its other identifiers matches the other file better", pairs.Kind))
		}
		if pairs.Unnamed > 0 {
			rule := diagnostic.Textf("the lack of an identifier in %s", s.role.Option())
			in.omissions = append(in.omissions, text.Omission{Rule: rule, Unit: "row", Count: pairs.Unnamed})
		}
		// The audit sees only the union, in which one file that joins nothing may not stand out.
		if len(sources) > 1 && pairs.Shared(other.PairSet) == 0 {
			in.tell(diagnostic.Warningf("file-joins-nothing", "it shares no vertex with %s: %s",
				diagnostic.Printable(other.Name), audit.Explain(pairs, other.PairSet, s.spelling, other.Spelling)))
		}
	}
	stripped := func(source *collect.Source) bool { return source.Chosen.Stripped }
	if s.spelling.Strip != nil && !slices.ContainsFunc(sources, stripped) {
		s.inputs[0].tell(diagnostic.Warningf("strip-matches-nothing", "%s matches none of its vertices",
			s.role.Of("strip").With(s.spelling.Strip)))
	}
}
