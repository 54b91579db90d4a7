package table

import (
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Plain is a table read for its cells, which are no part of a graph.
type Plain struct {
	*Table
	detect.Choice
}

// OpenPlain detects the separator and the header. Of the evidence, known tells the names
// that some column holds, and headings are those that the caller looks for.
func OpenPlain(f *File, known func(name string) bool, headings []string) (*Plain, error) {
	t, err := SampleTable(f, true)
	if err != nil {
		return nil, err
	}
	p := &Plain{Table: t}
	if t.plan, p.Choice, err = detect.Plain(t.sample(), known, headings); err != nil {
		return nil, err
	}
	t.describe()
	return p, nil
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
			return text.ErrorAt(l.Number, "%s has more cells than the header has: quote a cell that holds the separator, or set %s-separator",
				text.Excerpt(l.Text), p.Role)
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
