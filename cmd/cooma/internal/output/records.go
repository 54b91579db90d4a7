package output

import (
	"io"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

// LabelColumn is a column that holds the labels of another.
type LabelColumn struct {
	Name string
	Of   int
	Kind *kv.Names
}

// WriteRecords writes the rows that fill gives to add: a cell for each column, and then one for each column of labels.
// Where the store has such labels, a table shows them in place of the names, and the other formats add them.
func (o *Destination) WriteRecords(format export.Format, columns []string, labels []LabelColumn, fill func(add func(...export.Cell) error) error) error {
	picks := make([]int, len(columns)) // the cell that each column shows
	for i := range picks {
		picks[i] = i
	}
	own := len(columns)
	for i, l := range labels {
		switch {
		case !l.Kind.Labelled():
		case format == export.Table:
			picks[l.Of] = own + i
		default:
			columns, picks = append(columns, l.Name), append(picks, own+i)
		}
	}
	return o.Write(func(w io.Writer, width int) error {
		records, row := export.NewRecords(w, format, columns, width), make([]export.Cell, len(picks))
		err := fill(func(cells ...export.Cell) error {
			for i, pick := range picks {
				row[i] = cells[pick]
			}
			return records.Write(row...)
		})
		if err != nil {
			return err
		}
		return records.Close()
	})
}
