package overlay

import (
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
)

// worker overlays connectors in one of three ways, by their width: as roaring
// bitmaps (wide.go), as bit matrices (matrix.go) or as single words (word.go).
type worker struct {
	*miner
	host work.Host

	label    uint32 // of the connector whose frames are on the stack
	yielding bool   // the host has asked for all that is left to be pushed
	planning bool   // the host's signals must wait

	splitter splitter
	loader   loader
	frames   []*frame // by depth
	word     wordSearch
	holders  []uint32
}

// node is a connector that has yet to be overlaid on the blocks after its label.
type node struct {
	vertices     []uint32
	label        uint32
	edges, items int
}

func (w *worker) Root(root int) {
	w.yielding = false
	switch {
	case root == 0:
		if w.spec.MinItems == 0 && w.spec.Shard == 0 {
			work.EmitItemlessComponents(w.graph, w.minSize, w.host)
		}
		if w.spec.Shards > 1 {
			w.planShards()
		}
	case root <= w.singleBatches:
		if w.spec.Owns(root) {
			w.emitSingles(uint32(root-1) * singlesPerBatch)
		}
	default:
		if id := uint32(root - 1 - w.singleBatches); w.spec.Owns(root) && !w.planned(id) {
			w.keepBase(id, w.visit)
		}
	}
}

func (w *worker) Run(queued work.Task) error {
	w.yielding = false
	t, err := decodeTask(queued.Data, w.graph.NumVertices())
	if err != nil {
		return err
	}
	x := node{vertices: t.vertices.ToArray(), label: queued.Label}
	if len(t.done) == 0 && len(x.vertices) > w.tuning.MatrixWidth {
		w.overlayWide(x, t.vertices, w.visit)
		return nil
	}
	w.holders = w.common(w.holders[:0], x.vertices, 1)
	x.items = w.countItems(w.holders)
	w.finish(x, t.done)
	return nil
}

// emitSingles settles one batch of vertices. One is a connector when no
// neighbour holds all its items.
func (w *worker) emitSingles(first uint32) {
	for v := first; v < min(first+singlesPerBatch, uint32(w.graph.NumVertices())); v++ {
		held := w.holding.At(v)
		items := w.countItems(held)
		absorbs := func(u uint32) bool { return sorted.Subset(held, w.holding.At(u)) }
		if items >= w.minItems && !slices.ContainsFunc(w.neighbours.At(v), absorbs) {
			w.holders = append(w.holders[:0], v)
			w.host.Emit(w.holders, 0, items)
		}
	}
}

// keepBase passes a base connector on, unless an earlier one holds it.
func (w *worker) keepBase(id uint32, keep func(node)) {
	members := w.members.At(id)
	if len(members) < w.least {
		return
	}
	if w.holders = w.common(w.holders[:0], members, 1); w.holders[0] != id {
		return
	}
	x := node{vertices: members, label: w.block[id], edges: 1, items: w.countItems(w.holders)}
	if len(members) > 2 {
		w.splitter.split(members, 0, func(_ []uint32, edges int) { x.edges = edges })
	}
	keep(x)
}

// visit reports a new connector and sees to its subtree, now or through the queue.
func (w *worker) visit(x node) {
	w.emit(x.vertices, x.edges, x.items)
	switch {
	case len(x.vertices) <= w.least:
	case w.yielding || len(x.vertices) > w.tuning.MatrixWidth:
		w.push(x.label, x.vertices, nil)
	default:
		w.finish(x, nil)
	}
}

// finish searches the whole subtree of x in memory, except inside the done sets.
func (w *worker) finish(x node, done [][]uint32) {
	w.label = x.label
	if f := w.frameAt(0); w.loader.load(f, w.miner, x, done) {
		w.search(0, x.items)
	}
}

func (w *worker) emit(vertices []uint32, edges, items int) {
	if items >= w.minItems {
		w.host.Emit(vertices, edges, items)
	}
}

// mustYield reports whether to push what is left and return. Sharing is done in
// the same way as stopping: the worker then takes a task like any other.
func (w *worker) mustYield() bool {
	w.yielding = w.yielding || (!w.planning && w.host.Poll() != work.Continue)
	return w.yielding
}
