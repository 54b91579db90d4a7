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

	rest, component bitrow.Set // of the candidate in hand
	members, ids    []uint32   // the component, in the frame's numbers and in the graph's
	edges           int
	held, live      bitrow.Set // positions that hold all of it, and those that cut it

	ranks             []uint64
	once              bitrow.Set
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
	f.component, f.place = sorted.Resized(f.component, f.width), sorted.Resized(f.place, len(f.vertices))
	f.held, f.live = sorted.Resized(f.held, f.height), sorted.Resized(f.live, f.height)
	f.once = sorted.Resized(f.once, f.height)
	f.renumbered, f.members = sorted.Resized(f.renumbered, len(f.order)), sorted.Resized(f.members, len(f.vertices))
}

func (w *worker) searchMatrix(depth, items int) {
	f := w.frames[depth]
	for at := f.excluded; at < len(f.order); at++ {
		for f.overlay(at, w.MinDegree); w.nextChild(f, at); {
			shared := items + f.heldWeight(at)
			w.emit(f.ids, f.edges, shared)
			// A task gets back the edges that the bound has dropped, and must still exclude what holds them.
			byEdges := f.edges <= sparseDegree*len(f.members) && w.minItems == 1 && len(f.members) <= 64
			if len(f.members) > w.leastSize && f.findLive(at, w.leastSize, byEdges) {
				f.restrict(w.frameAt(depth+1), at)
				w.search(depth+1, shared)
			}
			if w.mustYield(len(f.members) / 16) {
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
	for f.nextComponent() {
		if len(f.members) >= w.leastSize && !f.heldBefore(at) {
			if f.edges = f.listComponent(); sorted.Subset(w.Anchors, f.ids) {
				return true
			}
		}
	}
	return false
}

// nextComponent moves one component of f.rest to f.component and f.members. It drops the single vertices before it.
func (f *frame) nextComponent() bool {
	rest, first := f.rest, f.firstLinked()
	if first < 0 {
		return false
	}
	component, width := f.component[:len(rest)], len(rest)
	copy(component, rest)
	members := f.members[:len(f.vertices)]
	members[0] = uint32(first)
	rest.Unset(first)
	from, n := 0, 1
	for from < n {
		frontier := members[from:n]
		from = n
		for k, unseen := range rest {
			if unseen == 0 {
				continue
			}
			near, words := uint64(0), f.adjacency[k:]
			for _, v := range frontier {
				near |= words[int(v)*width]
			}
			rest[k] = unseen &^ near
			for near &= unseen; near != 0; near &= near - 1 {
				members[n] = uint32(k<<6 | bits.TrailingZeros64(near))
				n++
			}
		}
	}
	for k := range component {
		component[k] &^= rest[k]
	}
	f.members = members[:n]
	return true
}

// firstLinked drops vertices from f.rest up to the first that has a neighbour there, and returns that, or -1.
func (f *frame) firstLinked() int {
	rest := f.rest
	for k := range rest {
		for ; rest[k] != 0; rest[k] &= rest[k] - 1 {
			v, near := k<<6|bits.TrailingZeros64(rest[k]), uint64(0)
			for i, word := range f.neighbours(v)[:len(rest)] {
				near |= word & rest[i]
			}
			if near != 0 {
				return v
			}
		}
	}
	return -1
}

// heldBefore reports whether a position before at holds the whole component.
// If none does, it leaves those that do in f.held.
func (f *frame) heldBefore(at int) bool {
	rows, height, members := f.rows, f.height, f.members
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

// listComponent sorts f.members, fills f.ids and returns the component's edges.
func (f *frame) listComponent() (edges int) {
	members, ids, n := f.members, sorted.Resized(f.ids, len(f.members)), 0
	for at, all := range f.component {
		for word := all; word != 0; word &= word - 1 {
			v := at<<6 | bits.TrailingZeros64(word)
			members[n], ids[n] = uint32(v), f.vertices[v]
			n++
		}
		// Each edge is counted from its lesser end.
		later := f.component[at+1:]
		for lowerEnds := all & f.lowerEnds[at]; lowerEnds != 0; lowerEnds &= lowerEnds - 1 {
			row := f.adjacency[(at<<6|bits.TrailingZeros64(lowerEnds))*f.width+at:][:len(later)+1]
			edges += bits.OnesCount64(row[0] & all & (lowerEnds ^ -lowerEnds))
			for k, others := range later {
				edges += bits.OnesCount64(row[k+1] & others)
			}
		}
	}
	f.ids = ids
	return edges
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
