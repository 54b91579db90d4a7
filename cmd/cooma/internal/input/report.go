package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/flat"
)

// printReport tells what was understood of the input, then the notes, and last the warnings.
func printReport(cmd *cobra.Command, g *graph.Graph, report ingest.Report, dropsIsolated bool) {
	size := fmt.Sprintf("read: %s, %s, %s", terminal.Count(g.NumVertices(), "vertex", "vertices"),
		terminal.Count(g.NumEdges(), "edge", "edges"), terminal.Count(g.NumItems(), "item", "items"))
	lines := append(describeFiles(report), size)
	if arcs := flat.Of(g).Arcs; arcs != nil {
		lines = append(lines, "directed: "+terminal.Count(len(arcs.Values), "arc", "arcs"))
	}
	lines = slices.Concat(lines, describeGlimpse(report.Glimpse), describeLosses(report, dropsIsolated))
	cmd.PrintErrln(strings.Join(lines, "\n"))
	for _, severity := range []diagnostic.Severity{diagnostic.Note, diagnostic.Warning} {
		for _, d := range report.Diagnostics {
			if d.Severity == severity {
				terminal.Tell(cmd, d)
			}
		}
	}
}

func describeFiles(report ingest.Report) (lines []string) {
	for _, file := range filesOf(report.Edges, report.MoreEdges) {
		lines = append(lines, "edges: "+describeFile(file))
	}
	for _, file := range filesOf(report.Items, report.MoreItems) {
		lines = append(lines, "items: "+describeFile(file))
	}
	if a := report.Aliases; a != nil {
		lines = append(lines, fmt.Sprintf("aliases: %q: from column %.40q to %.40q: "+
			"%s renamed, %d unknown%s, %d ambiguous%s",
			a.Name, a.From, a.To, terminal.Count(a.Renamed, "name", "names"),
			a.Unknown, examples(a.SomeUnknown, a.Unknown), a.Ambiguous, examples(a.SomeAmbiguous, a.Ambiguous)))
	}
	return lines
}

// irregularPlurals are those of the units that a rule may remove.
var irregularPlurals = map[string]string{"entry": "entries", "vertex": "vertices"}

// describeLosses tells what was folded, what was removed and what did not match.
func describeLosses(report ingest.Report, dropsIsolated bool) []string {
	lines := appendCounts(nil, "folded: ",
		count{report.RepeatedEdges, "repeated or reversed edge", "repeated or reversed edges"},
		count{report.Loops, "loop", "loops"},
		count{report.RepeatedItems, "repeated item", "repeated items"})
	unmatched := "unmatched but kept: "
	if dropsIsolated {
		unmatched = "unmatched: "
	}
	for _, removal := range report.Removed {
		plural := cmp.Or(irregularPlurals[removal.Unit], removal.Unit+"s")
		lines = append(lines, "removed: "+terminal.Count(removal.Count, removal.Unit, plural)+" by "+removal.Rule)
	}
	inEdges := " only in the edge file" + examples(report.SomeOnlyInEdges, report.OnlyInEdges)
	inItems := " only in the item file" + examples(report.SomeOnlyInItems, report.OnlyInItems)
	return appendCounts(lines, unmatched,
		count{report.OnlyInEdges, "vertex" + inEdges, "vertices" + inEdges},
		count{report.OnlyInItems, "vertex" + inItems, "vertices" + inItems})
}

func filesOf(first ingest.FileReport, more []ingest.FileReport) []ingest.FileReport {
	if first.Name == "" {
		return nil
	}
	return append([]ingest.FileReport{first}, more...)
}

func describeGlimpse(g ingest.Glimpse) (lines []string) {
	if g.Edge != nil {
		lines = append(lines, fmt.Sprintf("an edge: %.40q - %.40q", g.Edge[0], g.Edge[1]))
	}
	if g.Vertex != "" {
		var commonest []string
		for _, item := range g.Commonest {
			commonest = append(commonest, fmt.Sprintf("%.40q (%d)", item.Item, item.Holders))
		}
		held := terminal.Count(g.NumVertexItems, "item", "items") + examples(g.VertexItems, g.NumVertexItems)
		lines = append(lines, fmt.Sprintf("a vertex: %.40q holds %s", g.Vertex, held),
			"commonest items: "+strings.Join(commonest, ", "))
	}
	if g.Linked > 0 {
		lines = append(lines, fmt.Sprintf("with an item: %d of the %d vertices that have an edge (%d%%)",
			g.LinkedWithItems, g.Linked, 100*int64(g.LinkedWithItems)/int64(g.Linked)))
	}
	return lines
}

func examples(names []string, of int) string {
	var shown []string
	for _, name := range names {
		shown = append(shown, fmt.Sprintf("%.40q", name))
	}
	if shown == nil {
		return ""
	}
	if of > len(names) {
		shown = append(shown, "…")
	}
	return " (" + strings.Join(shown, ", ") + ")"
}

type count struct {
	n                int
	singular, plural string
}

// appendCounts adds a line of the counts that are not zero, if there are any.
func appendCounts(lines []string, label string, counts ...count) []string {
	var shown []string
	for _, c := range counts {
		if c.n != 0 {
			shown = append(shown, terminal.Count(c.n, c.singular, c.plural))
		}
	}
	if shown == nil {
		return lines
	}
	return append(lines, label+strings.Join(shown, ", "))
}

func describeFile(file ingest.FileReport) string {
	facts := []string{"layout " + string(file.Layout)}
	add := func(applies bool, fact string) {
		if applies {
			facts = append(facts, fact)
		}
	}
	add(file.Parts > 0, terminal.Count(file.Parts, "part", "parts"))
	add(file.Container != "", file.Container)
	add(file.Compression != "", file.Compression)
	add(file.Encoding != "utf-8" && file.Encoding != "", file.Encoding)
	add(file.Sheet != "", fmt.Sprintf("sheet %q", file.Sheet))
	add(file.Separator != "" && file.Sheet == "", file.Separator+"-separated")
	add(file.ListSeparator != "", file.ListSeparator+"-separated lists")
	add(len(file.Titles) > 0, "title "+quoteNames(file.Titles))
	add(len(file.Header) > 0, "header "+quoteNames(file.Header))
	add(len(file.Header) == 0 && file.Separator != "", "no header")
	add(file.Identifier != "", fmt.Sprintf("vertices from %q", file.Identifier))
	add(file.Attribute != "", fmt.Sprintf("items from %q", file.Attribute))
	if len(file.Columns) == 2 {
		facts = append(facts, fmt.Sprintf("columns %d and %d", file.Columns[0], file.Columns[1]))
	}
	return fmt.Sprintf("%q: %s", file.Name, strings.Join(facts, ", "))
}

func quoteNames(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%.40q and more", names[:most])
	}
	return fmt.Sprintf("%.40q", names)
}
