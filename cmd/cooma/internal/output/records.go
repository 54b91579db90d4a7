package output

import (
	"io"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// LabelColumn is a column that holds the labels of another.
type LabelColumn struct {
	Name string
	Of   int // the place of that column
	Kind *kv.Names
}

// WriteRecords writes the rows that fill gives to add: a cell for each column, and then one for each column of labels.
// Where the store has such labels, a table shows them in place of the names, and the other formats add them.
func (o *Destination) WriteRecords(
	format encode.Format, columns []string, labels []LabelColumn, fill func(add func(...encode.Cell) error) error,
) error {
	picks := make([]int, len(columns)) // the cell that each column shows
	for i := range picks {
		picks[i] = i
	}
	own := len(columns)
	for i, l := range labels {
		switch {
		case !l.Kind.Labelled():
		case format == encode.Table:
			picks[l.Of] = own + i
		default:
			columns, picks = append(columns, l.Name), append(picks, own+i)
		}
	}
	return o.Write(func(w io.Writer, width int) error {
		records, row := encode.NewRecords(w, format, columns, width), make([]encode.Cell, len(picks))
		err := fill(func(cells ...encode.Cell) error {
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
