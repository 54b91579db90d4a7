package overlay

import "github.com/cooma/cooma/internal/sorted"

// loader is the room in which frames are made from the cover.
type loader struct {
	cutting  bitset   // of the dense base connectors
	ofDense  []uint32 // the frame's column for each of those
	ofSparse []uint32 // and for each entry of the tally
	ids      []uint32 // the base connector of each column after the done sets
	lesser   sorted.Lists
}

const noColumn = ^uint32(0)

// load makes f the frame of x, and reports whether it has a candidate.
func (w *worker) load(f *frame, x node, done [][]uint32) bool {
	l, later := &w.loader, w.firstAfter(x.label)
	l.cutting = w.dense.cutting(l.cutting, x.vertices)
	laterColumn := w.dense.firstFrom(later)
	if l.cutting.countFrom(laterColumn) == 0 && !w.twoHaveLater(x.vertices, later) {
		return false
	}
	w.tally.count(&w.cover, x.vertices, 0)
	l.ofDense, l.ofSparse = resized(l.ofDense, len(w.dense.ids)), resized(l.ofSparse, len(w.tally.ids))
	f.weights, l.ids = zeroed(f.weights, len(done)), l.ids[:0]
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
			f.column(c).set(int(place))
		}
	}
	w.fillColumns(f)
	w.induce(&l.lesser, x.in, x.places)
	for v := range f.vertices {
		row := f.neighbours(v)
		for _, u := range l.lesser.At(uint32(v)) {
			row.set(int(u))
			f.adjacency[int(u)*f.width+v>>6] |= 1 << (v & 63)
		}
	}
	return true
}

// twoHaveLater reports whether two of the vertices are in sparse base connectors numbered from first on.
func (c *cover) twoHaveLater(vertices []uint32, first uint32) bool {
	n := 0
	for _, v := range vertices {
		if list := c.sparse.At(v); len(list) > 0 && list[len(list)-1] >= first {
			if n++; n == 2 {
				return true
			}
		}
	}
	return false
}

// addColumns gives a column to each base connector numbered in [from, to) that may cut a set of this size.
func (w *worker) addColumns(f *frame, size int, from, to uint32) {
	l := &w.loader
	for entry, id := range w.tally.ids {
		if id < from || id >= to {
			continue
		}
		l.ofSparse[entry] = noColumn
		if n := int(w.tally.counts[entry]); n >= w.least && n < size {
			l.ofSparse[entry] = uint32(len(f.weights))
			f.weights, l.ids = append(f.weights, w.weight[id]), append(l.ids, id)
		}
	}
	for column := range l.cutting.all() {
		if id := w.dense.ids[column]; id >= from && id < to {
			l.ofDense[column] = uint32(len(f.weights))
			f.weights, l.ids = append(f.weights, w.dense.weights[column]), append(l.ids, id)
		}
	}
}

func (w *worker) fillColumns(f *frame) {
	l := &w.loader
	for _, h := range w.tally.hits {
		if c := l.ofSparse[h.entry]; c != noColumn {
			f.column(int(c)).set(int(h.place))
		}
	}
	spread(f.columns, w.dense.rows, f.vertices, l.cutting, l.ofDense)
}
