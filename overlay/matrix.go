package overlay

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
)

// matrix is what a frame needs when it is too wide for one word: the columns
// that hold each vertex, as a row of bits, and scratch memory.
type matrix struct {
	order  []uint32 // the column at each position of a row: excluded ones, then candidates smallest first
	height int      // words in a row
	rows   []uint64

	rest       bitrow.Set       // of the candidate in hand
	component  bitrow.Component // the last that was taken from it
	edges      int
	held, live bitrow.Set // positions that hold all of it, and those that cut it

	ranks             []uint64
	scratch           bitrow.Set
	renumbered, place []uint32
}

func (m *matrix) row(v uint32) bitrow.Set { return m.rows[int(v)*m.height:][:m.height] }

// search finds the subtree of the frame at this depth, whose vertices share this many items.
func (w *worker) search(depth, items int) {
	f := w.frames[depth]
	reachable := items
	for _, weight := range f.weights[f.excluded:] {
		reachable += int(weight)
	}
	switch {
	case reachable < w.minItems:
	case len(f.vertices) <= w.tuning.WordWidth:
		w.searchWord(f, items)
	default:
		if f.arrange(w.leastSize, nil); items+1 >= w.minItems || f.dropEdgesBelowBound(w.minItems-items) {
			w.searchMatrix(depth, items)
		}
	}
}

// arrange orders the columns and builds the rows. Taking small candidates first
// leaves the large ones few later columns to be cut by, and few failures.
// Given the columns' ids, it takes candidates in the order of those instead.
func (f *frame) arrange(leastSize int, ids []uint32) {
	f.ranks = f.ranks[:0]
	excluded := 0
	for c := range f.weights {
		switch size := f.column(c).Count(); {
		case size < leastSize:
		case c < f.excluded:
			f.ranks = append(f.ranks, uint64(c))
			excluded++
		case ids != nil:
			f.ranks = append(f.ranks, uint64(ids[c])<<32|uint64(c))
		default:
			f.ranks = append(f.ranks, uint64(size)<<32|uint64(c))
		}
	}
	slices.Sort(f.ranks[excluded:])
	f.excluded = excluded
	f.order, f.height = sorted.Resized(f.order, len(f.ranks)), bitrow.WordsFor(len(f.ranks))
	f.rows = sorted.Resized(f.rows, len(f.vertices)*f.height)
	for position, rank := range f.ranks {
		f.order[position] = uint32(rank)
	}
	var s bitrow.Square
	for k := range f.height {
		for at := range f.width {
			s.Load(f.columns[at:], f.width, bitrow.WordOf(f.order, k))
			rows := f.rows[at<<6*f.height+k:]
			for i := range bitrow.WordOf(f.vertices, at) {
				rows[i*f.height] = s[i&63]
			}
		}
	}
	f.held, f.live = sorted.Resized(f.held, f.height), sorted.Resized(f.live, f.height)
	f.renumbered, f.place = sorted.Resized(f.renumbered, len(f.order)), sorted.Resized(f.place, len(f.vertices))
}

func (w *worker) searchMatrix(depth, items int) {
	f := w.frames[depth]
	for at := f.excluded; at < len(f.order); at++ {
		for f.overlay(at, w.MinDegree); w.nextChild(f, at); {
			shared, size := items+f.heldWeight(at), len(f.component.Members)
			w.emit(f.component.IDs, f.edges, shared)
			// A task gets back the edges that the bound has dropped, and must still exclude what holds them.
			byEdges := f.edges <= sparseDegree*size && w.minItems == 1 && size <= 64
			if size > w.leastSize && f.findLive(at, w.leastSize, byEdges) {
				f.restrict(w.frameAt(depth+1), at)
				w.search(depth+1, shared)
			}
			if w.mustYield(size / 16) {
				w.pushRestOfMatrix(f, at)
				return
			}
		}
	}
}

// overlay leaves in f.rest the core of the candidate at a position.
func (f *frame) overlay(at, minDegree int) {
	f.rest = append(f.rest[:0], f.column(int(f.order[at]))...)
	f.keepCore(minDegree)
}

// nextChild takes components from f.rest until one is a new connector, and lists it.
func (w *worker) nextChild(f *frame, at int) bool {
	for f.component.Take(f.rest, f.adjacency) {
		if len(f.component.Members) >= w.leastSize && !f.heldBefore(at) {
			if f.edges = f.component.List(f.vertices, f.adjacency, f.lowerEnds); sorted.Subset(w.Anchors, f.component.IDs) {
				return true
			}
		}
	}
	return false
}

// heldBefore reports whether a position before at holds the whole component.
// If none does, it leaves those that do in f.held.
func (f *frame) heldBefore(at int) bool {
	rows, height, members := f.rows, f.height, f.component.Members
	first, second := f.row(members[0]), f.row(members[len(members)-1])
	// Late positions are the large sets, so they are the likeliest to hold it.
	for k := height - 1; k >= 0; k-- {
		word := first[k] & second[k]
		for i := 1; i < len(members)-1 && word != 0; i++ {
			word &= rows[int(members[i])*height+k]
		}
		if word != 0 && k<<6|bits.TrailingZeros64(word) < at {
			return true
		}
		f.held[k] = word
	}
	return false
}

func (f *frame) heldWeight(at int) (items int) {
	for position := range f.held[at>>6:].All() {
		items += int(f.weights[f.order[at&^63+position]])
	}
	return items
}

// pushRestOfMatrix queues what the frame has left, part way through position at.
func (w *worker) pushRestOfMatrix(f *frame, at int) {
	whole := make(bitrow.Set, f.width)
	for v := range f.vertices {
		whole.Set(v)
	}
	var done []byte
	for _, c := range f.order[:at] {
		done = appendDone(done, f.column(int(c)), whole)
	}
	finished := slices.Clone(f.column(int(f.order[at])))
	for k := range finished {
		finished[k] &^= f.rest[k]
	}
	w.push(w.label, f.vertices, appendDone(done, finished, whole))
}
