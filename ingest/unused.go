package ingest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// refuseUnusedOptions refuses those to which the files' formats give no meaning.
func (r *reading) refuseUnusedOptions() error {
	o, first := r.opts, r.edges.inputs[0].first
	some := func(test func(*file) bool) bool {
		return slices.ContainsFunc(r.edges.inputs, func(in *input) bool { return test(in.first) })
	}
	hasAttributes := func(f *file) bool { return f.holdsNodes() && f.format != format.Store }
	switch {
	case r.items.inputs == nil && !some(func(f *file) bool { return f.own != nil }):
		return diagnostic.Errorf("no-items", "only a store, GraphML, GEXF, GML and node-link JSON hold both "+
			"edges and items: name the item file with %s", itemsOption).At(first.Name, 0)
	case r.items.inputs == nil && (o.ItemsAbove != nil || o.ItemsFirstVertex != nil):
		return unusedf("%s and %s do not apply to this layout: drop them, and choose rows with %s",
			itemsOption.Of("above"), firstVertexOption, itemsOption.Of("where")).At(first.Name, 0)
	case r.items.inputs == nil && (r.items.spelling.Changes() || o.Aliases != ""):
		return unusedf("it holds the items too, so there are no names to join: drop %s, %s and %s",
			itemsOption.Of("strip"), itemsOption.Of("offset"), aliasesOption).At(first.Name, 0)
	case len(o.attributes()) > 0 && !some(func(f *file) bool { return f.own != nil && hasAttributes(f) }):
		return unusedf("%s picks the items among a graph file's node attributes: "+
			"drop it or %s, or give that file to %[2]s too",
			diagnostic.Option("attribute"), itemsOption)
	case o.VertexAttribute != "" && !some(hasAttributes):
		return unusedf("%s is for GraphML, GEXF, GML and node-link JSON: drop it, or pick a table's columns with %s",
			diagnostic.Option("vertex-attribute"), edgesOption.Of("columns"))
	case o.Edges == o.Items && first.Sheet != "" && o.EdgeFormat.Sheet == "" && o.ItemFormat.Sheet == "" &&
		o.ItemFormat.Columns == nil:
		return diagnostic.Errorf("unclear-sheet", "it is given for both edges and items: "+
			"name their sheets with %s and %s",
			edgesOption.Of("sheet"), itemsOption.Of("sheet")).At(first.Name, 0)
	}
	return nil
}

func unusedf(format string, args ...any) *Diagnostic {
	return diagnostic.Errorf("unused-option", format, args...)
}

// refuseUnapplied fails for a condition, or a choice of columns, that applies to none of several files.
func (s *side) refuseUnapplied(files []*table.File) error {
	var known []string
	for _, f := range files {
		if f.Report.Header != nil {
			known = append(known, fmt.Sprintf("; %s has %s", diagnostic.Printable(f.Name),
				text.Several(f.Report.Header, 20)))
		}
	}
	refuse := func(setting string, value ...string) error {
		return unusedf("%s applies to none of the files: give it a heading, or a number from 1%s",
			s.role.Of(setting).With(value), strings.Join(known, ""))
	}
	for _, condition := range s.format.Where {
		if syntax.Every(files, func(f *table.File) bool { return slices.Contains(f.Report.Unapplied, condition) }) {
			return refuse("where", condition)
		}
	}
	if syntax.Every(files, func(f *table.File) bool { return f.Report.ColumnsUnapplied }) {
		return refuse("columns", s.format.Columns...)
	}
	return nil
}
