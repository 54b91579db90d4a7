package grow

import (
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
)

// worker keeps a path of connectors, each inside the next, on stacks of its own. Each has fewer
// items than the one before, so the path is no longer than its root has items.
type worker struct {
	itemView
	host work.Host

	root   uint32
	frames []frame
	stacks
	marks marks
	steps int // since the last poll

	ascending    []uint32
	probe        []word
	lists        []holding
	newHubs      []uint32 // the hubs among the new members
	found        []contact
	indexer      *flat.Indexer
	contactCache contactCache
}

// stacks hold the parts of the frames, end to end.
type stacks struct {
	members []uint32
	trail   []uint32  // the vertices that are marked
	banned  []contact // of the frontier
	open    []contact // the candidates
	sets    []word    // the shared items
}

// heights are those of the stacks.
type heights struct{ members, trail, banned, open, sets int }

// frame is a connector on the path. Its members are the whole stack up to its own.
type frame struct {
	below      heights
	candidates int
	next, end  int // the candidates that are left to this task
	edges      int
	folded            // its items
	count      uint32 // of its items
	hash       uint64 // of its path, by which shards know it
	common     bool   // every shard goes through it
}

func (w *worker) top() *frame            { return &w.frames[len(w.frames)-1] }
func (w *worker) shared(f *frame) []word { return w.sets[f.below.sets:][:w.words] }

func (w *worker) Root(root int) {
	if root == 0 {
		w.EmitItemless(w.host)
		return
	}
	v := uint32(root - 1)
	if enter, emit := w.deal(pathHash(0, v)); enter && w.begin(v) {
		if emit {
			w.emit()
		}
		w.search()
	}
}

// search goes on from the top frame until the path is empty.
func (w *worker) search() {
	for len(w.frames) > 0 {
		f := w.top()
		if f.next == f.end {
			w.leave()
			continue
		}
		f.next++
		enter, emit := true, true
		if f.common {
			enter, emit = w.deal(pathHash(f.hash, uint32(f.next-1)))
		}
		if enter && w.enter(f.next-1) && emit {
			w.emit()
		}
		if w.steps >= w.tuning.Quantum/32 {
			w.handleSignal(w.host.Poll(w.steps))
			w.steps = 0
		}
	}
}

// vertices returns the top frame's, as the graph numbers them, ascending.
func (w *worker) vertices() []uint32 {
	const few = 8
	ids := sorted.Resized(w.ascending, len(w.members))
	for i, v := range w.members {
		id := w.ids[v]
		for j := 0; j < i && len(ids) <= few; j++ { // an insertion sort without branches
			ids[j], id = min(ids[j], id), max(ids[j], id)
		}
		ids[i] = id
	}
	if w.ascending = ids; len(ids) > few {
		slices.Sort(ids)
	}
	return ids
}

func (w *worker) emit() {
	if len(w.members) < w.MinSize {
		return
	}
	if vertices, f := w.vertices(), w.top(); w.Anchors == nil || w.Fits(vertices) {
		w.host.Emit(vertices, f.edges, int(f.count))
	}
}

// push begins a frame above the top one.
func (w *worker) push(hash uint64, edges int, count uint32) *frame {
	w.frames = append(w.frames, frame{})
	f := w.top()
	f.below = heights{len(w.members), len(w.trail), len(w.banned), len(w.open), len(w.sets)}
	f.edges, f.count, f.hash = edges, count, hash
	return f
}

// leave drops the top frame.
func (w *worker) leave() {
	below := &w.top().below
	for _, v := range w.members[below.members:] {
		w.marks.unset(v, inside)
	}
	for _, v := range w.trail[below.trail:] {
		w.marks.unset(v, met)
	}
	w.members, w.trail, w.sets = w.members[:below.members], w.trail[:below.trail], w.sets[:below.sets]
	w.banned, w.open, w.frames = w.banned[:below.banned], w.open[:below.open], w.frames[:len(w.frames)-1]
}

func (w *worker) unwind() {
	for len(w.frames) > 0 {
		w.leave()
	}
}
