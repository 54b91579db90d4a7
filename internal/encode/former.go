package encode

import (
	"cmp"
	"io"
	"iter"

	"github.com/cooma/cooma/kv"
)

// Rows is the former [Scored], for rows without ids.
func Rows(connectors iter.Seq2[kv.Connector, error], order kv.Sort) (iter.Seq2[*Row, error], []Column) {
	return Scored(func(yield func(kv.Row, error) bool) {
		for c, err := range connectors {
			if !yield(kv.Row{Connector: c}, err) {
				return
			}
		}
	}, order)
}

// Stored is the former export.Rows, for rows without ids.
func Stored(w io.Writer, view *kv.View, layout Layout, rows iter.Seq2[*Row, error]) (written int64, err error) {
	layout.Graph, layout.VertexLabels, layout.ItemLabels = view, view.Vertices.Labelled(), view.Items.Labelled()
	written, err = Connectors(w, layout, func(yield func(*Row, error) bool) {
		for row, err := range rows {
			row.VertexIDs = nil
			for _, name := range row.Vertices {
				v, _ := view.Vertices.Find(name)
				row.VertexIDs = append(row.VertexIDs, v)
			}
			if !yield(row, err) {
				return
			}
		}
	})
	return written, cmp.Or(view.Err(), err)
}
