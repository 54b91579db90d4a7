package encode

import (
	"cmp"
	"context"
	"io"
	"iter"
	"sync"

	"github.com/cooma/cooma/kv"
)

// Scored returns the rows of a filter with the cells of their scores, and the columns of those.
func Scored(rows iter.Seq2[kv.Row, error], filter kv.Filter) (iter.Seq2[*Row, error], []Column) {
	columns := scoreColumns(filter)
	return func(yield func(*Row, error) bool) {
		var row Row
		for from, err := range rows {
			row.Row = from
			if row.setScores(&row.Connector, len(columns)); !yield(&row, err) {
				return
			}
		}
	}, columns
}

// The vertices and items that one core writes at a time. A batch of Parquet is a row group.
const (
	textBatch    = 1 << 15
	parquetBatch = 1 << 20
	// A core that has formatted this many bytes of its batch waits for its turn to write them.
	batchBytes = 4 << 20
)

// Query writes the connectors of a filter on all cores, in a format that [Format.Streams]. The bytes do not depend
// on the number of cores. It reports whether the filter's limit left rows out.
func Query(
	ctx context.Context, w io.Writer, store *kv.Store, filter kv.Filter, f Format,
) (written int64, more bool, err error) {
	batch := textBatch
	if f == Parquet {
		batch = parquetBatch
	}
	return queryInBatches(ctx, w, store, filter, f, batch)
}

func queryInBatches(
	ctx context.Context, w io.Writer, store *kv.Store, filter kv.Filter, f Format, batch int,
) (written int64, more bool, err error) {
	view, err := store.View()
	if err != nil {
		return 0, false, err
	}
	defer view.Close()
	layout := Layout{Format: f, Extra: scoreColumns(filter)}.Of(store, view)
	d, err := newDocument(w, layout)
	if err != nil {
		return 0, false, err
	}
	// All cores read the labels of one view, so that they are held once and cannot change halfway.
	var labels sync.Mutex
	newWorker := func(own *kv.View, awaitTurn func() error) func(int64, iter.Seq[*kv.Row]) error {
		l := layout.Of(store, own)
		l.VertexLabels, l.ItemLabels = layout.VertexLabels, layout.ItemLabels
		l.names[vertexNames], l.names[shownVertices] = namesAndLabels(&own.Vertices, &view.Vertices, &labels)
		l.names[itemNames], l.names[shownItems] = namesAndLabels(&own.Items, &view.Items, &labels)
		enc := d.newEncoder(l, buffer{out: turnWriter{d.out, awaitTurn}, limit: batchBytes})
		var row Row
		return func(number int64, rows iter.Seq[*kv.Row]) error {
			for from := range rows {
				row.VertexIDs, row.ItemIDs = from.VertexIDs, from.ItemIDs
				row.Edges, row.Omitted = from.Edges, from.Omitted
				row.setScores(&from.Connector, len(l.Extra))
				if number++; enc.write(&row, number) != nil {
					break
				}
			}
			return enc.flush()
		}
	}
	written, more, err = store.InBatches(ctx, filter, batch, newWorker)
	if err = cmp.Or(view.Err(), err); err == nil {
		err = d.close()
	}
	return written, more, err
}

func namesAndLabels(own, shared *kv.Names, lock *sync.Mutex) (names, labels *Names) {
	names, labels = &Names{Count: own.Len(), Name: own.Name}, &Names{Count: own.Len(), Name: own.Name}
	if labels.mayRepeat = shared.Labelled(); shared.Labelled() {
		labels.Name = func(id uint32) string {
			lock.Lock()
			defer lock.Unlock()
			return shared.Label(id)
		}
	}
	return names, labels
}

// turnWriter writes only when all the earlier batches are written.
type turnWriter struct {
	to        io.Writer
	awaitTurn func() error
}

func (w turnWriter) Write(p []byte) (int, error) {
	if err := w.awaitTurn(); err != nil {
		return 0, err
	}
	return w.to.Write(p)
}
