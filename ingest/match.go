package ingest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/graph"
)

// checkMatch refuses two files that name different vertices, and warns when they share few.
func (r *reading) checkMatch(g *graph.Graph, report *Report) error {
	var counts [(inEdges | inItems) + 1]int
	for _, o := range r.origins {
		counts[o]++
	}
	report.OnlyInEdges, report.OnlyInItems = counts[inEdges], counts[inItems]
	shared, itemFile := counts[inEdges|inItems], printable(r.items.report.Name)
	if i := slices.IndexFunc(r.firstNames[inEdges], func(name string) bool { return name[0] == '#' }); i >= 0 {
		r.edges.warn("lines that begin with # are comments, yet " + excerpt(r.firstNames[inEdges][i]) + " is a vertex: quote it where it begins a line")
	}
	switch {
	case report.OnlyInEdges == 0:
		return nil
	case shared+report.OnlyInItems == 0:
		return errorAt(0, "none of its vertices appear in %s, which lists no vertex: check that file", itemFile)
	case shared == 0:
		return errorAt(0, "none of its %d vertices appear in %s: %s", report.OnlyInEdges, itemFile, r.explainMismatch(g))
	case r.listedEdges == 0 && itemsAreVertices(g) && !isNumber(g.ItemName(0)) && r.items.forced.Layout == "":
		return errorAt(0, "no edge joins two vertices of %s, whose items, such as %s, are vertices: the files seem swapped. "+
			"Exchange --edges and --items, or confirm with --items-layout %s", itemFile, excerpt(g.ItemName(0)), r.items.report.Layout)
	case shared <= report.OnlyInEdges:
		r.edges.warn(fmt.Sprintf("only %d of its %d vertices appear in %s: %s", shared, shared+report.OnlyInEdges, itemFile, r.explainMismatch(g)))
	default:
		if cause, ok := r.findMisspelling(slips); ok {
			r.edges.warn("some of its vertices nearly match those of " + itemFile + ": " + cause)
		}
	}
	return nil
}

func itemsAreVertices(g *graph.Graph) bool {
	tried, found := min(g.NumItems(), keptNames), 0
	for item := range tried {
		if _, ok := g.Vertex(g.ItemName(uint32(item))); ok {
			found++
		}
	}
	return found > 1 && 2*found > tried
}

// namesOnlyIn returns some of the vertices that one file names and the other does not.
func (r *reading) namesOnlyIn(file origin) []string {
	return slices.DeleteFunc(slices.Clone(r.firstNames[file]), func(name string) bool {
		return r.origins[r.builder.Vertex(name)] != file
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
	{"the quotes, spaces or punctuation differ", func(name string) string { return strings.Join(words(name), "") }},
}

var addedPrefix = misspelling{"the prefixes differ", func(name string) string {
	return name[max(0, strings.IndexAny(name, digits)):]
}}

func (r *reading) findMisspelling(kinds []misspelling) (cause string, found bool) {
	ours, theirs := r.namesOnlyIn(inEdges), r.namesOnlyIn(inItems)
	for _, m := range kinds {
		spelling := map[string]string{}
		for _, name := range theirs {
			spelling[m.fold(name)] = name
		}
		for _, name := range ours {
			if other, ok := spelling[m.fold(name)]; ok {
				return fmt.Sprintf("%s (%s here, %s there); names must match exactly", m.cause, excerpt(name), excerpt(other)), true
			}
		}
	}
	return "", false
}

func (r *reading) explainMismatch(g *graph.Graph) string {
	if cause, ok := r.findMisspelling(slices.Concat(slips, []misspelling{addedPrefix})); ok {
		return cause
	}
	ours := r.namesOnlyIn(inEdges)
	shown := fmt.Sprintf("it has %s, and that file has %s", examples(ours), examples(r.firstNames[inItems]))
	if slices.ContainsFunc(ours, func(name string) bool { _, ok := g.Item(name); return ok && !isNumber(name) }) {
		return shown + " with these as items; if its columns are swapped, use --items-columns 2,1"
	}
	return shown + "; the files may be swapped or unrelated, or need --edges-columns or --items-columns"
}
