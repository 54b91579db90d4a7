package table

import (
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Table is a file of rows and cells, whose top has been sampled. A file of another kind has an empty sample.
type Table struct {
	*File
	lines *text.LineReader
}

// SampleTable reads the top of a file, unless it is of a named format that is no table.
func SampleTable(f *File, isTable bool) (*Table, error) {
	t := &Table{File: f, lines: &text.LineReader{}}
	if isTable {
		t.lines = &text.LineReader{Text: f.Text, Skip: f.Forced.Skip}
		if f.Schema != nil {
			t.lines.Skip, t.lines.Mark = max(f.Forced.Skip, f.Schema.Skip()), f.Schema.Comment
		}
		t.lines.Sample()
	}
	return t, t.lines.Err
}

func (t *Table) sample() detect.Sample {
	s := detect.Sample{
		Role: t.Role, Forced: t.Forced, Suggested: t.Suggested, Schema: t.Schema, Typed: t.Typed, Tabbed: t.Sheet != "",
		Lines: t.lines.Replay(), Comment: t.lines.Comment, Whole: t.lines.Text != nil && t.lines.SampledAll(),
	}
	if t.Like != nil {
		s.Like = t.Like.plan
	}
	return s
}

// Evidence is what the other files tell of a table's vertices.
type Evidence struct {
	// Edges, for an item file, are edge files that are sampled and not yet read. Partial says that they have further parts.
	Edges   []*Table
	Partial bool
	// Has, if not nil, knows further vertices: for an edge file, all that the item files name.
	Has func(name string) bool
}

// Read detects the table and reads it.
func (t *Table) Read(c *collect.Collector, e Evidence) (err error) {
	if t.Role == text.EdgeRole {
		t.plan, err = detect.Edges(t.sample(), e.Has)
	} else {
		var edges []detect.Sample
		for i, other := range e.Edges {
			edges = append(edges, other.sample())
			edges[i].Whole = edges[i].Whole && !e.Partial
		}
		t.plan, err = detect.Items(t.sample(), edges, e.Has)
	}
	if err != nil {
		return err
	}
	t.describe()
	return t.apply(c, e.Has)
}

// describe puts the plan into the report.
func (t *Table) describe() {
	p, report := t.plan, &t.Report
	if t.Schema == nil {
		report.Layout = p.Layout
	}
	report.Separator, report.ListSeparator = text.SeparatorName(p.Separator), text.SeparatorName(p.List.Separator)
	if t.Typed != nil {
		report.Separator = ""
	}
	report.IfStrangers = p.IfStrangers
	report.Titles, report.Attribute, report.ColumnsUnapplied = p.Titles, p.Attribute, p.ColumnsUnapplied
	if p.Header.Text != "" || t.Typed != nil {
		for _, heading := range p.Header.Cells[:min(len(p.Header.Cells), reportedHeadings)] {
			report.Header = append(report.Header, strings.Clone(heading))
		}
	}
	if p.ReadsTwoColumns() && (p.Columns > 2 || p.Head > 0) && p.Head != detect.Unnamed {
		report.Columns = []int{p.Margin + p.Head + 1, p.Margin + p.Tail + 1}
	}
	for _, note := range p.Notes {
		t.Note(note)
	}
	for _, warning := range p.Warnings {
		t.Warn(warning)
	}
}

const reportedHeadings = 2048

func checkMargin(p *detect.Plan, l text.Line) error {
	if p.Margin == 0 {
		return nil
	}
	c := l.Split(p.Separator)
	if len(c.Take(p.Margin)) > 0 {
		return text.ErrorAt(0, "%s begins in a column that is empty above: align it with the other rows", text.Excerpt(l.Text))
	}
	return nil
}
