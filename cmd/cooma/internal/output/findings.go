package output

import (
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// FindingTable turns findings into rows.
type FindingTable struct {
	Columns []encode.Column
	withLog bool
	last    encode.Row
}

// NewFindingTable adds the logarithm of p for programs, which read a p below about 1e-308 as 0.
func NewFindingTable(format encode.Format) *FindingTable {
	t := &FindingTable{withLog: format != encode.Table && format != encode.SVG && format != encode.DOT && format != encode.HTML}
	t.Columns = []encode.Column{
		{Name: "p", Like: encode.Numeral("1", "1")},
		{Name: "cases", Like: encode.Int(0)}, {Name: "controls", Like: encode.Int(0)}, {Name: "direction", Like: encode.Text("")},
	}
	if t.withLog {
		t.Columns = append(t.Columns, encode.Column{Name: "log10_p", Like: encode.Float(0)})
	}
	return t
}

// Row lasts until the next.
func (t *FindingTable) Row(found kv.Finding) *encode.Row {
	direction := "controls"
	if found.InCases {
		direction = "cases"
	}
	p := encode.Numeral(terminal.Scientific(found.Log10P, 12), terminal.Scientific(found.Log10P, 2))
	t.last.Connector = found.Connector
	t.last.Extra = append(t.last.Extra[:0], p, encode.Int(found.Cases), encode.Int(found.Controls), encode.Text(direction))
	if t.withLog {
		t.last.Extra = append(t.last.Extra, encode.Float(found.Log10P))
	}
	return &t.last
}
