package table

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Plain is a table read for its cells, which are no part of a graph.
type Plain struct {
	*Table
	// Chosen are the columns that the user named, or nil.
	Chosen []int
}

// OpenPlain detects the separator and the header. Of the evidence, known tells the names
// that some column holds, and headings are those that the caller looks for.
func OpenPlain(f *File, known func(name string) bool, headings []string) (*Plain, error) {
	t, err := SampleTable(f, true)
	if err != nil {
		return nil, err
	}
	p := &Plain{Table: t}
	if p.Chosen, err = t.study.Plain(known, headings); err != nil {
		return nil, err
	}
	isRead := func(column int) bool { return p.Chosen == nil || slices.Contains(p.Chosen, column) }
	if err := t.Typed.CheckColumns(isRead); err != nil {
		return nil, err
	}
	t.plan = &t.study.Plan
	t.describe()
	return p, nil
}

// Columns describes the top of the table.
func (p *Plain) Columns() *columns.Table { return p.study.Table() }

// TakeFirstRow makes it the header, for a caller that knows better, and describes the table again.
func (p *Plain) TakeFirstRow() *columns.Table {
	p.study.TakeFirstRow()
	return p.Columns()
}

// Pick returns a row's cells in the chosen columns. If none were chosen, it fills the row to the table's width.
func (p *Plain) Pick(r columns.Row) []string {
	if p.Chosen == nil {
		width := max(len(p.plan.Header.Cells), p.plan.Columns)
		return append(r.Cells, make([]string, max(0, width-len(r.Cells)))...)
	}
	picked := make([]string, len(p.Chosen))
	for i, column := range p.Chosen {
		picked[i] = r.Cell(column)
	}
	return picked
}

// Headings returns those of the chosen columns or of all, or nil if there is no header.
func (p *Plain) Headings() []string {
	if p.plan.Header.Cells == nil || p.Chosen == nil {
		return p.plan.Header.Cells
	}
	return p.Pick(p.plan.Header)
}

// Joined returns the places, among the cells that Pick gives, of the columns that hold the known names.
func (p *Plain) Joined() (places []int) {
	top := p.Columns()
	among := top.All
	if p.Chosen != nil {
		among = top.At(p.Chosen...)
	}
	for _, c := range top.Joined(among) {
		places = append(places, slices.Index(among, c))
	}
	return places
}

// Each visits the rows below the header, until visit fails.
func (p *Plain) Each(visit func(columns.Row) error) error {
	plan := p.plan
	headings := len(plan.Header.Cells)
	reader := plan.RowsOf(p.lines)
	for l, ok := reader.Next(); ok; l, ok = reader.Next() {
		if !plan.IsRow(l) {
			continue
		}
		c := plan.CellsOf(l)
		row := columns.Row{Line: l, Cells: c.Take(text.MaxColumns)}
		if headings > 0 && len(row.Cells) > headings && p.Chosen == nil {
			return text.Errorf(l.Number, "too-many-cells", "%s has more cells than the header has: "+
				"quote a cell that holds the separator, or set %s", text.Excerpt(l.Text), p.Role.Of("separator"))
		}
		if err := checkMargin(plan, l); err != nil {
			return text.Locate(err, "", l.Number)
		}
		if err := visit(row); err != nil {
			return text.Locate(err, "", l.Number)
		}
	}
	return reader.Err
}
