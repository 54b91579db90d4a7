package ingest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// checkMatch refuses two files that name different vertices, and warns when they share few.
func (r *reading) checkMatch(g *graph.Graph, report *Report) error {
	var counts [(collect.InEdges | collect.InItems) + 1]int
	for _, o := range r.Origins {
		counts[o]++
	}
	report.OnlyInEdges, report.OnlyInItems = counts[collect.InEdges], counts[collect.InItems]
	shared, itemFile := counts[collect.InEdges|collect.InItems], text.Printable(r.items.Name)
	if i := slices.IndexFunc(r.FirstNames[collect.InEdges], func(name string) bool { return name[0] == '#' }); i >= 0 {
		r.edges.Warn("lines that begin with # are comments, yet " + text.Excerpt(r.FirstNames[collect.InEdges][i]) + " is a vertex: quote it where it begins a line")
	}
	switch {
	case report.OnlyInEdges == 0:
		return nil
	case shared+report.OnlyInItems == 0:
		return text.ErrorAt(0, "none of its vertices appear in %s, which lists no vertex: check that file", itemFile)
	case shared == 0:
		return text.ErrorAt(0, "none of its %d vertices appear in %s: %s", report.OnlyInEdges, itemFile, r.explainMismatch(g))
	case r.ListedEdges == 0 && itemsAreVertices(g) && !table.IsNumber(g.ItemName(0)) && r.items.Forced.Layout == "":
		return text.ErrorAt(0, "no edge joins two vertices of %s, whose items, such as %s, are vertices: the files seem swapped. "+
			"Exchange --edges and --items, or confirm with --items-layout %s", itemFile, text.Excerpt(g.ItemName(0)), r.items.Report.Layout)
	case shared <= report.OnlyInEdges:
		r.edges.Warn(fmt.Sprintf("only %d of its %d vertices appear in %s: %s", shared, shared+report.OnlyInEdges, itemFile, r.explainMismatch(g)))
	default:
		if cause, ok := r.findMisspelling(slips); ok {
			r.edges.Warn("some of its vertices nearly match those of " + itemFile + ": " + cause)
		}
	}
	return nil
}

func itemsAreVertices(g *graph.Graph) bool {
	tried, found := min(g.NumItems(), collect.KeptNames), 0
	for item := range tried {
		if _, ok := g.Vertex(g.ItemName(uint32(item))); ok {
			found++
		}
	}
	return found > 1 && 2*found > tried
}

// namesOnlyIn returns some of the vertices that one file names and the other does not.
func (r *reading) namesOnlyIn(file collect.Origin) []string {
	return slices.DeleteFunc(slices.Clone(r.FirstNames[file]), func(name string) bool {
		return r.Origins[r.Builder.Vertex(name)] != file
	})
}

// misspelling is a way in which two files come to spell one vertex differently.
type misspelling struct {
	cause string
	fold  func(string) string
}

// slips may touch a few names and leave the rest alone.
var slips = []misspelling{
	{"the letter case differs", strings.ToLower},
	{"the numbers are written differently", func(name string) string {
		if value, err := strconv.ParseFloat(name, 64); err == nil && math.Abs(value) < 1<<53 {
			return strconv.FormatFloat(value, 'g', -1, 64)
		}
		return name
	}},
	{"the quotes, spaces or punctuation differ", func(name string) string { return strings.Join(table.Words(name), "") }},
}

var addedPrefix = misspelling{"the prefixes differ", func(name string) string {
	return name[max(0, strings.IndexAny(name, table.Digits)):]
}}

func (r *reading) findMisspelling(kinds []misspelling) (cause string, found bool) {
	ours, theirs := r.namesOnlyIn(collect.InEdges), r.namesOnlyIn(collect.InItems)
	for _, m := range kinds {
		spelling := map[string]string{}
		for _, name := range theirs {
			spelling[m.fold(name)] = name
		}
		for _, name := range ours {
			if other, ok := spelling[m.fold(name)]; ok {
				return fmt.Sprintf("%s (%s here, %s there); names must match exactly", m.cause, text.Excerpt(name), text.Excerpt(other)), true
			}
		}
	}
	return "", false
}

func (r *reading) explainMismatch(g *graph.Graph) string {
	if cause, ok := r.findMisspelling(slices.Concat(slips, []misspelling{addedPrefix})); ok {
		return cause
	}
	ours := r.namesOnlyIn(collect.InEdges)
	shown := fmt.Sprintf("it has %s, and that file has %s", text.Examples(ours), text.Examples(r.FirstNames[collect.InItems]))
	if slices.ContainsFunc(ours, func(name string) bool { _, ok := g.Item(name); return ok && !table.IsNumber(name) }) {
		return shown + " with these as items; if its columns are swapped, use --items-columns 2,1"
	}
	return shown + "; the files may be swapped or unrelated, or need --edges-columns or --items-columns"
}
