package input

import (
	"fmt"
	"io"
	"strings"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
)

// printReport tells what was understood of the input.
func printReport(w io.Writer, g *graph.Graph, report ingest.Report) {
	lines := []string{"edges: " + describeInputFile(report.Edges)}
	if report.Items.Name != "" {
		lines = append(lines, "items: "+describeInputFile(report.Items))
	}
	lines = append(lines, fmt.Sprintf("read: %s, %s, %s",
		terminal.Count(g.NumVertices(), "vertex", "vertices"), terminal.Count(g.NumEdges(), "edge", "edges"), terminal.Count(g.NumItems(), "item", "items")))
	lines = appendInputCounts(lines, "folded: ",
		terminal.Count(report.RepeatedEdges, "repeated or reversed edge", "repeated or reversed edges"),
		terminal.Count(report.Loops, "loop", "loops"),
		terminal.Count(report.RepeatedItems, "repeated item", "repeated items"))
	for _, removal := range report.Removed {
		plural := strings.Replace(removal.Unit+"s", "entrys", "entries", 1)
		lines = append(lines, fmt.Sprintf("removed: %s by %s", terminal.Count(removal.Count, removal.Unit, plural), removal.Rule))
	}
	inEdges, inItems := " only in the edge file"+inputExamples(report.SomeOnlyInEdges, report.OnlyInEdges), " only in the item file"+inputExamples(report.SomeOnlyInItems, report.OnlyInItems)
	lines = appendInputCounts(lines, "unmatched but kept: ",
		terminal.Count(report.OnlyInEdges, "vertex"+inEdges, "vertices"+inEdges),
		terminal.Count(report.OnlyInItems, "vertex"+inItems, "vertices"+inItems))
	for _, note := range report.Notes {
		lines = append(lines, "note: "+note)
	}
	for _, warning := range report.Warnings {
		lines = append(lines, "warning: "+warning)
	}
	_, _ = fmt.Fprintln(w, strings.Join(lines, "\n")) // a notice that cannot be shown is no reason to stop
}

func inputExamples(names []string, of int) string {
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

// appendInputCounts adds a line of the counts that are not zero, if there are any.
func appendInputCounts(lines []string, label string, counts ...string) []string {
	var shown []string
	for _, c := range counts {
		if !strings.HasPrefix(c, "0 ") {
			shown = append(shown, c)
		}
	}
	if shown == nil {
		return lines
	}
	return append(lines, label+strings.Join(shown, ", "))
}

func describeInputFile(file ingest.FileReport) string {
	facts := []string{"layout " + string(file.Layout)}
	add := func(applies bool, fact string) {
		if applies {
			facts = append(facts, fact)
		}
	}
	add(file.Compression != "", file.Compression)
	add(file.Encoding != "utf-8", file.Encoding)
	add(file.Sheet != "", fmt.Sprintf("sheet %q", file.Sheet))
	add(file.Separator != "" && file.Sheet == "", file.Separator+"-separated")
	add(file.ListSeparator != "", file.ListSeparator+"-separated lists")
	add(len(file.Titles) > 0, "title "+quoteInputNames(file.Titles))
	add(len(file.Header) > 0, "header "+quoteInputNames(file.Header))
	add(len(file.Header) == 0 && file.Separator != "", "no header")
	add(file.Identifier != "", fmt.Sprintf("vertices from %q", file.Identifier))
	add(file.Attribute != "", fmt.Sprintf("items from %q", file.Attribute))
	if len(file.Columns) == 2 {
		facts = append(facts, fmt.Sprintf("columns %d and %d", file.Columns[0], file.Columns[1]))
	}
	return fmt.Sprintf("%q: %s", file.Name, strings.Join(facts, ", "))
}

func quoteInputNames(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%.40q and more", names[:most])
	}
	return fmt.Sprintf("%.40q", names)
}
