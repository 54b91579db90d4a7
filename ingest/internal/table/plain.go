package table

import "github.com/cooma/cooma/ingest/internal/text"

// Plain is a table read for its cells, which are no part of a graph.
type Plain struct {
	*Table
	columns []int // that the user chose; nil for all
}

// OpenPlain detects the separator and the header. Of the evidence, known tells the names
// that the first column holds, and headings are those that the caller looks for.
func OpenPlain(f *File, known func(name string) bool, headings []string) (*Plain, error) {
	t, err := SampleTable(f, true)
	if err != nil {
		return nil, err
	}
	t.expected = headings
	best, bestScore, names := t.separators[0], 0, NameSet{}
	for _, separator := range t.separators {
		score := 0
		for name := range t.plausibleNames(separator, 1) {
			if known != nil && known(name) {
				names.add(name)
				score++
			}
		}
		if score > bestScore {
			best, bestScore = separator, score
		}
	}
	t.useSeparator(best)
	if err := t.findHeader(names); err != nil {
		return nil, err
	}
	p := &Plain{Table: t}
	if p.columns, err = t.forcedColumns(); err != nil {
		return nil, err
	}
	t.describe(plan{reach: allCells})
	return p, nil
}

// Headings returns those of the columns that are read, or nil if there is no header.
func (p *Plain) Headings() []string {
	if p.header.cells == nil {
		return nil
	}
	return p.choose(p.Report.Header)
}

func (p *Plain) choose(cells []string) []string {
	if p.columns == nil {
		return cells
	}
	chosen := make([]string, len(p.columns))
	for i, column := range p.columns {
		chosen[i] = row{cells: cells}.cell(column)
	}
	return chosen
}

// Each visits the rows below the header, until visit fails.
func (p *Plain) Each(visit func(line int, cells []string) error) error {
	width := max(len(p.header.cells), p.rows.width())
	reader := p.rowsOf(p.lines, p.separator)
	for l, ok := reader.Next(); ok; l, ok = reader.Next() {
		if l.Number <= p.top || p.repeatsHeader(l) {
			continue
		}
		c := p.cellsOf(l)
		cells := c.Take(text.MaxColumns)
		if p.header.cells != nil && len(cells) > len(p.header.cells) && p.columns == nil {
			return text.ErrorAt(l.Number, "%s has more cells than the header has: quote a cell that holds the separator, or set %s-separator",
				text.Excerpt(l.Text), p.Role)
		}
		for len(cells) < width {
			cells = append(cells, "")
		}
		if err := p.checkMargin(l); err != nil {
			return text.Locate(err, "", l.Number)
		}
		if err := visit(l.Number, p.choose(cells)); err != nil {
			return err
		}
	}
	return reader.Err
}

// Join returns the columns, among those that are read, that hold the known names best.
func (p *Plain) Join(known func(name string) bool) (best []int) {
	most := 1
	for at := range max(len(p.columns), p.rows.width()) {
		column := at
		if p.columns != nil && at >= len(p.columns) {
			break
		} else if p.columns != nil {
			column = p.columns[at]
		}
		if n := len(setOf(Filter(p.rows.column(column), known))); n > most {
			best, most = []int{at}, n
		} else if n == most {
			best = append(best, at)
		}
	}
	return best
}
