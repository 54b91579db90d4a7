package overlay

import (
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
)

// loader is the scratch memory for making frames from the cover.
type loader struct {
	cutting  bitrow.Set // of the dense base connectors
	ofDense  []uint32   // the frame's column for each of those
	ofSparse []uint32   // and for each entry of the counter
	ids      []uint32   // the base connector of each column after the done sets
	lesser   flat.Lists
}

const noColumn = ^uint32(0)

// load makes f the frame of x, and reports whether it has a candidate.
func (w *worker) load(f *frame, x node, done [][]uint32) bool {
	l, later := &w.loader, w.FirstAfter(x.label)
	l.cutting = w.Dense().Cutting(l.cutting, x.vertices)
	laterColumn := w.Dense().FirstFrom(later)
	if l.cutting.CountFrom(laterColumn) == 0 && !w.TwoHaveLater(x.vertices, later) {
		return false
	}
	w.counter.Count(w.Cover, x.vertices, 0, later)
	l.ofDense = sorted.Resized(l.ofDense, len(w.Dense().IDs))
	l.ofSparse = sorted.Resized(l.ofSparse, len(w.counter.IDs))
	f.weights, l.ids = sorted.Zeroed(f.weights, len(done)), l.ids[:0]
	w.addColumns(f, len(x.vertices), 0, later)
	f.excluded = len(f.weights)
	w.addColumns(f, len(x.vertices), later, noColumn)
	if len(f.weights) == f.excluded {
		return false
	}
	f.vertices = append(f.vertices[:0], x.vertices...)
	f.reset(len(f.weights))
	for c, set := range done {
		for _, place := range set {
			f.column(c).Set(int(place))
		}
	}
	w.fillColumns(f)
	w.Induce(&l.lesser, x.in, x.places)
	for v := range f.vertices {
		for _, u := range l.lesser.At(uint32(v)) {
			f.addEdge(int(u), v)
		}
	}
	return true
}

// addColumns gives a column to each base connector numbered in [from, to) that may cut a set of this size.
func (w *worker) addColumns(f *frame, size int, from, to uint32) {
	l := &w.loader
	for entry, id := range w.counter.IDs {
		if id < from || id >= to {
			continue
		}
		l.ofSparse[entry] = noColumn
		if n := int(w.counter.Counts[entry]); n >= w.leastSize && n < size {
			l.ofSparse[entry] = uint32(len(f.weights))
			f.weights, l.ids = append(f.weights, w.Weight(id)), append(l.ids, id)
		}
	}
	for column := range l.cutting.All() {
		if id := w.Dense().IDs[column]; id >= from && id < to {
			l.ofDense[column] = uint32(len(f.weights))
			f.weights, l.ids = append(f.weights, w.Dense().Weights[column]), append(l.ids, id)
		}
	}
}

func (w *worker) fillColumns(f *frame) {
	l := &w.loader
	for _, h := range w.counter.Hits {
		if c := l.ofSparse[h.Entry]; c != noColumn {
			f.column(int(c)).Set(int(h.Place))
		}
	}
	bitrow.Spread(f.columns, w.Dense().Rows, f.vertices, l.cutting, l.ofDense)
}
