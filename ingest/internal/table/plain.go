package table

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/detect"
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
	t.plan = &t.study.Plan
	t.describe()
	return p, nil
}

// Columns describes the top of the table.
func (p *Plain) Columns() *columns.Table { return p.study.Table() }

// TakeFirstRow makes it the header, for a caller that knows better.
func (p *Plain) TakeFirstRow() { p.study.TakeFirstRow() }

// Joined returns the places, among the cells that are read, of the columns that hold the known names.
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

// Headings returns those of the columns that are read, or nil if there is no header.
func (p *Plain) Headings() []string {
	if p.plan.Header.Cells == nil {
		return nil
	}
	return p.choose(p.plan.Header.Cells)
}

func (p *Plain) choose(cells []string) []string {
	if p.Chosen == nil {
		return cells
	}
	chosen := make([]string, len(p.Chosen))
	for i, column := range p.Chosen {
		chosen[i] = detect.Row{Cells: cells}.Cell(column)
	}
	return chosen
}

// Each visits the rows below the header, until visit fails.
func (p *Plain) Each(visit func(line int, cells []string) error) error {
	plan := p.plan
	headings := len(plan.Header.Cells)
	reader := plan.RowsOf(p.lines)
	for l, ok := reader.Next(); ok; l, ok = reader.Next() {
		if !plan.IsRow(l) {
			continue
		}
		c := plan.CellsOf(l)
		cells := c.Take(text.MaxColumns)
		if headings > 0 && len(cells) > headings && p.Chosen == nil {
			return text.Errorf(l.Number, "too-many-cells", "%s has more cells than the header has: "+
				"quote a cell that holds the separator, or set %s", text.Excerpt(l.Text), p.Role.Of("separator"))
		}
		for len(cells) < max(headings, plan.Columns) {
			cells = append(cells, "")
		}
		if err := checkMargin(plan, l); err != nil {
			return text.Locate(err, "", l.Number)
		}
		if err := visit(l.Number, p.choose(cells)); err != nil {
			return err
		}
	}
	return reader.Err
}
