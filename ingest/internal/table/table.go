package table

import (
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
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
	t.study = detect.NewStudy(t.sample())
	return t, t.lines.Err
}

func (t *Table) sample() detect.Sample {
	s := detect.Sample{
		Role: t.Role, Forced: t.Forced, Suggested: t.Suggested, Schema: t.Schema, Typed: t.Typed,
		IsSheet: t.Sheet != "", Lines: t.lines.Replay(),
		Comment: t.lines.Comment, Whole: t.lines.Text != nil && t.lines.SampledAll(),
	}
	if t.Like != nil {
		s.Like = t.Like.plan
	}
	return s
}

// Evidence is what the other files tell of a table's vertices.
type Evidence struct {
	// Edges, for an item file, are edge files that are sampled and not yet read. Partial says that they have further
	// parts.
	Edges   []*Table
	Partial bool
	// Nodes are the first of the graph files among the edges, each as its id and the attributes that could name it.
	Nodes [][]string
	// Has, if not nil, knows further vertices: for an edge file, all that the item files name.
	Has func(name string) bool
}

// Read detects the table and reads it.
func (t *Table) Read(c *collect.Collector, e Evidence) (err error) {
	if t.Role == text.EdgeRole {
		t.plan, err = t.study.Edges(e.Has)
	} else {
		edges := detect.EdgeFiles{Partial: e.Partial, Nodes: e.Nodes, Has: e.Has}
		for _, other := range e.Edges {
			edges.Tables = append(edges.Tables, other.study)
		}
		t.plan, err = t.study.Items(edges)
	}
	if err != nil {
		return err
	}
	t.describe()
	return t.apply(c)
}

// ConfirmJoin refuses an item file whose reading the join contradicts. It is given the number of vertices that the
// item files list, and of those that only one side has.
func (f *File) ConfirmJoin(listed, unshared int) error {
	return f.Locate(f.study.Table().ConfirmVertices(listed, unshared))
}

// Sampled returns the cells at the top of the column with a heading, once the table is read. It is nil if none has it.
func (t *Table) Sampled(heading string) []string {
	if top := t.study.Table(); top != nil && top.Headed(heading) != nil {
		return top.Column(top.Headed(heading)[0]).Values
	}
	return nil
}

// describe puts the plan into the report.
func (t *Table) describe() {
	p, report := t.plan, &t.Report
	if t.Schema == nil {
		report.Layout = p.Layout
	}
	report.Separator, report.ListSeparator = text.SeparatorName(p.Separator), text.SeparatorName(p.List.Separator)
	report.ByIndex = p.ByIndex
	report.Titles, report.Attribute, report.ColumnsUnapplied = p.Titles, p.Attribute, p.ColumnsUnapplied
	if p.Header.Text != "" || t.Typed != nil {
		for _, heading := range syntax.First(p.Header.Cells, columns.SampleCells) {
			report.Header = append(report.Header, strings.Clone(heading))
		}
	}
	if p.ReadsTwoColumns() && (p.Columns > 2 || p.Head > 0) && p.Head != detect.Unnamed {
		report.Columns = []int{p.Margin + p.Head + 1, p.Margin + p.Tail + 1}
	}
	for _, d := range p.Diagnostics {
		t.Tell(d)
	}
}

func checkMargin(p *detect.Plan, l text.Line) error {
	if p.Margin == 0 {
		return nil
	}
	c := l.Split(p.Separator)
	if len(c.Take(p.Margin)) > 0 {
		return text.Errorf(0, "row-out-of-line",
			"%s begins in a column that is empty above: align it with the other rows",
			text.Excerpt(l.Text))
	}
	return nil
}
