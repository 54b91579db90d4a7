package copine

import (
	"math"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
)

// worker runs the search on a stack of its own, since a path may be a million vertices long.
type worker struct {
	*miner
	host work.Host

	span
	least    uint32 // no lesser vertex may join
	frames   []frame
	marks    []mark
	excluded []uint32 // the marked vertices that are not on the path, oldest first
	items    []uint32 // the itemsets of the frames, end to end
	bits     []uint64 // the latest itemset, over the items of its vertex
	members  []uint32
}

// span is the part of one start vertex's search that a task owns.
type span struct {
	place
	endID  uint64 // thieves get ids from between id and this
	oldest int    // the loops of the frames below this one are other tasks'
}

type mark uint8

const (
	free mark = iota
	onPath
	excluded
)

// frame is a connected set: the vertices of the frames up to it. Its loop tries
// the neighbours of its last vertex, and then those that its parent has yet to try.
type frame struct {
	vertex          uint32
	next, resume    cursor // of its own loop, and of its parent's when it was made
	itemsAt, nItems int
	excludedAt      int
	// absorbed is set once a neighbour holds all its items. The set is then not
	// closed, and nor is anything grown from it without that neighbour.
	absorbed bool
}

// cursor is a place among the neighbours of one frame's vertex.
type cursor struct{ frame, at int32 }

func (w *worker) Root(root int) {
	if root == 0 {
		w.goal.EmitItemless(w.host)
	}
	v := uint32(root)
	if !w.goal.Owns(root) || (w.goal.Anchors != nil && v != w.goal.Anchors[0]) {
		return
	}
	w.span = span{place: place{start: uint64(v)}, endID: math.MaxUint64}
	w.begin(v)
	absorbs := func(u uint32) bool { return u < w.least && sorted.Subset(w.items, w.graph.Items(u)) }
	if len(w.items) >= w.minItems && !slices.ContainsFunc(w.graph.Neighbours(v), absorbs) {
		if w.narrow(w.items, v); !w.table.visit(v, w.place, w.bits) {
			w.search()
		}
	}
	w.unwind()
}

func (w *worker) begin(v uint32) {
	if w.least = v; w.goal.Anchors != nil {
		w.least = 0
	}
	w.items = w.goal.AppendUsable(w.items[:0], v)
	w.frames = append(w.frames, frame{vertex: v, resume: cursor{frame: -1}, nItems: len(w.items)})
	w.marks[v] = onPath
}

func (w *worker) search() {
	for len(w.frames) > w.oldest {
		v, ok := w.nextCandidate()
		switch {
		case !ok:
			if !w.top().absorbed {
				w.emitIfClosed()
			}
			v = w.leave()
		case w.try(v) && !w.table.visit(v, w.place, w.bits):
			w.enter(v)
			continue
		}
		if w.exclude(v); len(w.frames) > w.oldest && w.handleSignal(w.host.Poll(1), v) {
			break
		}
	}
}

func (w *worker) top() *frame { return &w.frames[len(w.frames)-1] }

func (w *worker) itemsOf(f *frame) []uint32 { return w.items[f.itemsAt : f.itemsAt+f.nItems] }

// nextCandidate advances the top frame's loop.
func (w *worker) nextCandidate() (uint32, bool) {
	f := w.top()
	for !f.absorbed && f.next.frame >= 0 {
		owner := &w.frames[f.next.frame]
		neighbours := w.graph.Neighbours(owner.vertex)
		for at := int(f.next.at); at < len(neighbours); at++ {
			if v := neighbours[at]; w.marks[v] == free && v >= w.least {
				f.next.at = int32(at + 1)
				return v, true
			}
		}
		f.next = owner.resume
	}
	return 0, false
}

// try leaves after the top frame's items those that v holds too, and reports whether they are enough.
func (w *worker) try(v uint32) bool {
	f := w.top()
	w.items = w.items[:f.itemsAt+f.nItems]
	n := w.narrow(w.itemsOf(f), v)
	f.absorbed = n == f.nItems
	return n >= w.minItems && w.goal.Enough(w.items[len(w.items)-n:])
}

// narrow appends to w.items those of the items that v holds, and sets their bits in w.bits.
func (w *worker) narrow(items []uint32, v uint32) int {
	held, before := w.graph.Items(v), len(w.items)
	w.bits = append(w.bits[:0], make([]uint64, len(held)/64+1)...)
	at := 0
	for _, item := range items {
		for at < len(held) && held[at] < item {
			at++
		}
		if at < len(held) && held[at] == item {
			w.items = append(w.items, item)
			w.bits[at>>6] |= 1 << (at & 63)
		}
	}
	return len(w.items) - before
}

// enter adds the vertex that was just tried.
func (w *worker) enter(v uint32) {
	parent := w.top()
	f := frame{
		vertex: v, next: cursor{frame: int32(len(w.frames))}, resume: parent.next,
		itemsAt: parent.itemsAt, nItems: parent.nItems, excludedAt: len(w.excluded),
	}
	if !parent.absorbed {
		f.itemsAt += parent.nItems
		f.nItems = len(w.items) - f.itemsAt
	}
	w.frames, w.marks[v] = append(w.frames, f), onPath
}

// leave drops the top frame and returns its vertex.
func (w *worker) leave() uint32 {
	f := w.top()
	for _, v := range w.excluded[f.excludedAt:] {
		w.marks[v] = free
	}
	w.marks[f.vertex] = free
	w.excluded, w.frames = w.excluded[:f.excludedAt], w.frames[:len(w.frames)-1]
	return f.vertex
}

func (w *worker) exclude(v uint32) {
	if len(w.frames) > 0 {
		w.excluded, w.marks[v] = append(w.excluded, v), excluded
	}
}

func (w *worker) unwind() {
	for len(w.frames) > 0 {
		w.leave()
	}
}

// emitIfClosed reports the top frame's set unless a neighbour holds all its
// items. The prunings let through some sets that are not closed.
func (w *worker) emitIfClosed() {
	if len(w.frames) < w.goal.MinSize || w.goal.TooLarge(len(w.frames)) {
		return
	}
	items, ends := w.itemsOf(w.top()), 0
	w.members = w.members[:0]
	for i := range w.frames {
		u := w.frames[i].vertex
		w.members = append(w.members, u)
		for _, v := range w.graph.Neighbours(u) {
			if w.marks[v] == onPath {
				ends++
			} else if sorted.Subset(items, w.graph.Items(v)) {
				return
			}
		}
	}
	if slices.Sort(w.members); w.goal.Fits(w.members) {
		w.host.Emit(w.members, ends/2, len(items))
	}
}
