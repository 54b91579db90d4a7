package ingest

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// aliasTable is the file of Options.Aliases.
type aliasTable struct {
	*collect.Aliases
	headings []string
}

func (r *reading) readAliases(ctx context.Context) error {
	if r.opts.Aliases == "" {
		return nil
	}
	r.aliases = &aliasTable{Aliases: r.collector.Aliases(r.edges.spelling, r.items.spelling)}
	opts, first := TableOptions{Path: r.opts.Aliases, Flag: "--aliases", Format: r.opts.AliasFormat}, true
	// Nothing is known yet that tells a header from a row. As a row, a true header joins nothing, so doubts of it do not matter.
	warnings, err := ReadTable(ctx, opts, func(_ int, headings, cells []string) error {
		if first && headings != nil {
			if r.aliases.headings = headings; opts.Format.Header != WithHeader {
				r.aliases.Add(headings)
			}
		}
		first = false
		r.aliases.Add(cells)
		return nil
	})
	r.report.Warnings = slices.DeleteFunc(warnings, func(w string) bool { return strings.Contains(w, "--aliases-header") })
	return err
}

// rename takes the item files' vertices through the table.
func (r *reading) rename(edges, items *collect.Pile) error {
	joins := r.contenders(r.aliases.Joins(edges, items))
	if len(joins) == 0 {
		return text.Locate(text.ErrorAt(0, "none of its rows joins a vertex of the item file, such as %s, to one of the edge file, such as %s: "+
			"check the table and --aliases-columns, or make the names agree with --items-strip or --edges-strip",
			text.Examples(items.Unshared(new(collect.Pile), 3)), text.Examples(edges.Unshared(new(collect.Pile), 3))), r.opts.Aliases, 0)
	}
	renaming := joins[0].Renaming()
	if slices.ContainsFunc(joins[1:], func(j collect.Join) bool { return !maps.Equal(j.Renaming(), renaming) }) {
		var flags []string
		for _, j := range joins[:min(len(joins), 4)] {
			flags = append(flags, fmt.Sprintf("--aliases-columns %s (%d vertices)", text.ShellWord(r.aliasColumn(j.From)+","+r.aliasColumn(j.To)), j.Reached))
		}
		return text.Locate(text.ErrorAt(0, "cannot tell which of its columns join the files: name that of the item file and then that of the edge file, with %s",
			strings.Join(flags, " or ")), r.opts.Aliases, 0)
	}
	o := r.collector.Rename(renaming)
	r.report.Aliases = &AliasReport{
		Name: r.opts.Aliases, From: r.aliasColumn(joins[0].From), To: r.aliasColumn(joins[0].To),
		Renamed: o.Renamed, Unknown: o.Unknown, Ambiguous: o.Ambiguous, SomeUnknown: o.SomeUnknown, SomeAmbiguous: o.SomeAmbiguous,
	}
	return nil
}

// contenders returns those of the joins, which come best first, that the evidence cannot tell apart.
func (r *reading) contenders(joins []collect.Join) []collect.Join {
	if len(joins) == 0 {
		return nil
	}
	best := joins[0].Reached
	if r.opts.AliasFormat.Columns != nil {
		// The user's order holds, unless it is plainly the wrong way round.
		return joins[max(0, slices.IndexFunc(joins, func(j collect.Join) bool { return j.From == 0 && 2*j.Reached >= best })):][:1]
	}
	joins = slices.DeleteFunc(joins, func(j collect.Join) bool { return 10*j.Reached < 9*best })
	// A column that only counts the rows loses, and then headings break a tie.
	merit := func(j collect.Join) int { return r.aliasMerit(j.From, r.items) + r.aliasMerit(j.To, r.edges) }
	most := merit(slices.MaxFunc(joins, func(a, b collect.Join) int { return merit(a) - merit(b) }))
	return slices.DeleteFunc(joins, func(j collect.Join) bool { return merit(j) < most })
}

func (r *reading) aliasMerit(column int, s *side) (merit int) {
	if r.aliases.Counts(column) {
		merit = -3
	}
	heads := func(heading string) bool { return strings.EqualFold(heading, r.aliasColumn(column)) }
	if slices.ContainsFunc(s.inputs, func(in *input) bool { return slices.ContainsFunc(in.first.Report.Header, heads) }) {
		merit++
	}
	return merit
}

// aliasColumn names a column as --aliases-columns does.
func (r *reading) aliasColumn(column int) string {
	if chosen := r.opts.AliasFormat.Columns; chosen != nil {
		return chosen[column]
	}
	if headings := r.aliases.headings; column < len(headings) {
		heading := headings[column]
		if heading != "" && !syntax.IsNumber(heading) && !strings.ContainsAny(heading, `,"`) && slices.Index(headings, heading) == column {
			return heading
		}
	}
	return strconv.Itoa(column + 1)
}
