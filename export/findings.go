package export

import (
	"context"
	"io"
	"slices"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// Findings writes the significant connectors of an association on this store, as [kv.Association.Findings] yields them.
// It adds the columns p, cases, controls and direction. The formats for programs also get log10_p,
// since programs read a p below about 1e-308 as 0.
func Findings(
	ctx context.Context, w io.Writer, store *kv.Store, association *kv.Association, filter kv.Filter, opts Options,
) (Result, error) {
	if opts.Format == HTML {
		return reported(report.Findings(ctx, w, store, association, filter, opts.report()))
	}
	columns := []encode.Column{
		{Name: "p", Like: encode.Numeral("1", "1")},
		{Name: "cases", Like: encode.Int(0)},
		{Name: "controls", Like: encode.Int(0)},
		{Name: "direction", Like: encode.Text("")},
	}
	if !slices.Contains([]encode.Format{encode.Table, encode.GMT, encode.DOT, encode.SVG}, opts.format()) {
		columns = append(columns, encode.Column{Name: "log10_p", Like: encode.Float(0)})
	}
	return write(w, store, func(yield func(*encode.Row, error) bool) {
		var row encode.Row
		for found, err := range association.Findings(ctx, opts.toRead(filter)) {
			row = encode.Row{Row: found.Row(), Extra: appendFinding(row.Extra[:0], found)[:len(columns)]}
			if !yield(&row, err) {
				return
			}
		}
	}, columns, filter.Limit, opts)
}

func appendFinding(cells []encode.Cell, found kv.Finding) []encode.Cell {
	direction := "controls"
	if found.InCases {
		direction = "cases"
	}
	p := encode.Numeral(encode.Scientific(found.Log10P, 12), encode.Scientific(found.Log10P, 2))
	return append(cells, p, encode.Int(found.Cases), encode.Int(found.Controls),
		encode.Text(direction), encode.Float(found.Log10P))
}
