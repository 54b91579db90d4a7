package output

import (
	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/kv"
)

// FindingTable turns findings into rows.
type FindingTable struct {
	Columns []export.Column
	withLog bool
	last    export.Row
}

// NewFindingTable adds the logarithm of p for programs, which read a p below about 1e-308 as 0.
func NewFindingTable(format export.Format) *FindingTable {
	t := &FindingTable{withLog: format != export.Table && format != export.SVG && format != export.DOT && format != export.HTML}
	t.Columns = []export.Column{
		{Name: "p", Like: export.Numeral("1", "1")},
		{Name: "cases", Like: export.Int(0)}, {Name: "controls", Like: export.Int(0)}, {Name: "direction", Like: export.Text("")},
	}
	if t.withLog {
		t.Columns = append(t.Columns, export.Column{Name: "log10_p", Like: export.Float(0)})
	}
	return t
}

// Row lasts until the next.
func (t *FindingTable) Row(found kv.Finding) *export.Row {
	direction := "controls"
	if found.InCases {
		direction = "cases"
	}
	p := export.Numeral(terminal.Scientific(found.Log10P, 12), terminal.Scientific(found.Log10P, 2))
	t.last.Connector = found.Connector
	t.last.Extra = append(t.last.Extra[:0], p, export.Int(found.Cases), export.Int(found.Controls), export.Text(direction))
	if t.withLog {
		t.last.Extra = append(t.last.Extra, export.Float(found.Log10P))
	}
	return &t.last
}
