package ingest

import (
	"context"
	"maps"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/sorted"
)

// aliasTable is the file of Options.Aliases.
type aliasTable struct {
	*collect.Aliases
	// name spells one of its columns as an option would.
	name func(column int) string
}

func (r *reading) readAliases(ctx context.Context) error {
	o := r.opts
	if o.Aliases == "" {
		return nil
	}
	r.aliases = &aliasTable{Aliases: r.collector.Aliases(r.edges.spelling, r.items.spelling)}
	opts := TableOptions{Path: o.Aliases, Reader: o.Readers[o.Aliases], Flag: "aliases", Format: o.AliasFormat}
	warnings, err := readPlain(ctx, opts, func(t *table.Plain) error {
		// Nothing is known yet that tells a header from a row. A true header joins nothing, so it is taken as both.
		if headings := t.Headings(); headings != nil && o.AliasFormat.Header != WithHeader {
			r.aliases.Add(headings)
		}
		if r.aliases.name = t.Columns().Reference; t.Chosen != nil {
			r.aliases.name = func(column int) string { return o.AliasFormat.Columns[column] }
		}
		return t.Each(func(row columns.Row) error {
			r.aliases.Add(t.Pick(row))
			return nil
		})
	})
	r.report.tell(syntax.Filter(warnings, func(d *Diagnostic) bool { return d.Code != detect.HeaderUnclear })...)
	return err
}

// rename takes the item files' vertices through the table.
func (r *reading) rename(edges, items *collect.PairSet) error {
	joins := r.likeliestJoins(r.aliases.Joins(edges, items))
	if len(joins) == 0 {
		examples := func(p *collect.PairSet) string { return text.Examples(p.Unshared(new(collect.PairSet), 3)) }
		return diagnostic.Errorf("aliases-join-nothing",
			"none of its rows joins a vertex of the item file, such as %s, "+
				"to one of the edge file, such as %s: check the table and %s, or make the names agree with %s or %s",
			examples(items), examples(edges), aliasesOption.Of("columns"),
			itemsOption.Of("strip"), edgesOption.Of("strip")).At(r.opts.Aliases, 0)
	}
	name, renaming := r.aliases.name, joins[0].Renaming()
	if syntax.Some(joins[1:], func(j collect.Join) bool { return !maps.Equal(j.Renaming(), renaming) }) {
		var remedies []diagnostic.Text
		for _, j := range syntax.First(joins, 4) {
			option := aliasesOption.Of("columns").With(name(j.From), name(j.To))
			remedies = append(remedies, diagnostic.Textf("%s (%d vertices)", option, j.Reached))
		}
		return diagnostic.Errorf("alias-columns-unclear",
			"cannot tell which of its columns join the files: name that of the item file and then that of the "+
				"edge file, with %s", diagnostic.Join(remedies, " or ")).At(r.opts.Aliases, 0)
	}
	if m := items.MergedByRenaming(renaming); m.Vertices > 0 {
		r.report.tell(mergeNote(diagnostic.Plain("it"), m).At(r.opts.Aliases, 0))
	}
	o := r.collector.Rename(renaming)
	r.report.Aliases = &AliasReport{
		Name: r.opts.Aliases, From: name(joins[0].From), To: name(joins[0].To), Renamed: o.Renamed,
		Unknown: o.Unknown, Ambiguous: o.Ambiguous, SomeUnknown: o.SomeUnknown, SomeAmbiguous: o.SomeAmbiguous,
	}
	return nil
}

// likeliestJoins returns those of the joins, which come best first, that the evidence cannot tell apart.
func (r *reading) likeliestJoins(joins []collect.Join) (likeliest []collect.Join) {
	var ways []columns.AliasColumns
	for at, j := range joins {
		way := columns.AliasColumns{At: at, From: j.From, Reached: j.Reached}
		for column, s := range map[int]*side{j.From: r.items, j.To: r.edges} {
			way.Counters += sorted.Bit(r.aliases.Counts(column))
			way.Headed += sorted.Bit(s.hasHeading(r.aliases.name(column)))
		}
		ways = append(ways, way)
	}
	for _, way := range columns.Aliases(ways, r.opts.AliasFormat.Columns != nil) {
		likeliest = append(likeliest, joins[way.At])
	}
	return likeliest
}

func (s *side) hasHeading(heading string) bool {
	return syntax.Some(s.inputs, func(in *input) bool {
		return syntax.Some(in.first.Report.Header,
			func(other string) bool { return columns.SameHeading(heading, other) })
	})
}
