package overlay

import (
	"slices"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/bitrow"
	"github.com/cooma/cooma/overlay/internal/cover"
	"github.com/cooma/cooma/overlay/internal/region"
)

// worker overlays connectors in one of three ways, by their width: as lists of
// neighbours (wide.go), as bit matrices (matrix.go) or as single words (word.go).
type worker struct {
	*miner
	host work.Host

	label         uint32 // of the connector whose frames are on the stack
	yielding      bool   // the host has asked for all that is left to be pushed
	ignoreSignals bool   // while a part of the search cannot be put aside
	planning      bool

	region.Splitter
	counter cover.Counter
	loader  loader
	wide    []*wideLevel // by depth
	depth   int          // of wide, in use
	frames  []*frame     // by depth
	word    wordSearch
	holders []uint32
	top     []uint32 // the vertices of the root or the task in hand, if that is a bitmap
	read    int      // how far readAhead has come in the members of the base connectors
	bound   bound
}

func (w *worker) Root(root int) {
	w.yielding = false
	switch {
	case root == 0:
		if w.emitItemless(); w.Shards > 1 {
			w.runPlanPart()
		}
	case root <= w.singleBatches:
		if w.Owns(root) {
			w.emitSingles(uint32(root-1) * singlesPerBatch)
		}
	case root >= w.firstBaseRoot:
		if id := uint32(root - w.firstBaseRoot); w.Owns(root) && !w.planned(id) {
			w.keepBase(id, w.visit)
		}
	}
}

func (w *worker) Run(queued work.Task) error {
	w.yielding = false
	t, err := decodeTask(queued.Data, w.Vertices())
	if err != nil {
		return err
	}
	w.top = bitrow.List(w.top, t.vertices)
	x := w.inWhole(w.top, queued.Block)
	x.bitmap = t.vertices
	w.holders = w.Common(w.holders, x.vertices, 1)
	x.items = w.CountItems(w.holders)
	w.finish(x, t.done)
	return nil
}

func (w *worker) emitItemless() {
	for _, x := range w.itemless {
		w.host.Emit(x.vertices, x.edges, 0)
	}
}

func (w *worker) emitSingles(first uint32) {
	for v := first; v < min(first+singlesPerBatch, uint32(w.Vertices())); v++ {
		if items := w.SingleItems(v); items > 0 {
			w.holders = append(w.holders[:0], v)
			w.host.Emit(w.holders, 0, items)
		}
	}
}

// keepBase passes a base connector on, unless an earlier one holds it.
func (w *worker) keepBase(id uint32, keep func(node)) {
	members, bitmap := w.Base(&w.top, id)
	x := w.inWhole(members, w.Block(id))
	if x.bitmap = bitmap; len(x.vertices) < w.leastSize {
		return
	}
	if start := w.Members().Start(id); bitmap == nil && start+len(x.vertices) > w.read {
		w.readAhead(w.Whole(), w.Members().Values[start:])
		w.read = start + prefetch.Batch
	}
	if w.holders = w.Common(w.holders, x.vertices, 1); w.holders[0] == id {
		x.edges, x.items = w.Edges(id), w.CountItems(w.holders)
		keep(x)
	}
}

// visit reports a new connector and searches its subtree, or queues it.
func (w *worker) visit(x node) {
	w.emit(x.vertices, x.edges, x.items)
	switch {
	case len(x.vertices) <= w.leastSize:
	case w.isWide(x) && w.pathIsFull():
		w.push(x.label, x.vertices, nil)
	case !w.yielding:
		w.finish(x, nil)
	case len(x.vertices) > w.tuning.WordWidth/8:
		w.push(x.label, x.vertices, nil)
	default:
		// So small a subtree costs less than its task would.
		w.yielding, w.ignoreSignals = false, true
		w.finish(x, nil)
		w.yielding, w.ignoreSignals = true, false
	}
}

// finish searches the whole subtree of x in memory, except inside the done sets.
func (w *worker) finish(x node, done [][]uint32) {
	switch {
	case done == nil && w.isWide(x):
		w.searchWide(x)
	case w.load(w.frameAt(0), x, done):
		w.label = x.label
		w.search(0, x.items)
	}
}

// isWide reports whether x is overlaid as lists. The bound on items is sharpest in that form,
// so a narrow connector keeps it for as long as the bound drops many edges.
func (m *miner) isWide(x node) bool {
	return len(x.vertices) > m.tuning.MatrixWidth || (x.thinned && len(x.vertices) > m.tuning.WordWidth/4)
}

func (w *worker) emit(vertices []uint32, edges, items int) {
	if w.wanted(len(vertices), items) {
		w.host.Emit(vertices, edges, items)
	}
}

// mustYield reports whether to push what is left and return. An idle worker gets the later
// blocks of the widest connector on the path. Failing that, sharing is done in the same
// way as stopping: the worker then takes a task like any other.
func (w *worker) mustYield(steps int) bool {
	if w.yielding || w.ignoreSignals {
		return w.yielding
	}
	switch w.host.Poll(1 + steps) {
	case work.Continue:
	case work.Share:
		w.yielding = !slices.ContainsFunc(w.wide[:w.depth], w.pushLaterBlocks)
	case work.Stop:
		w.yielding = true
	}
	return w.yielding
}

// readAhead prefetches the items and the neighbours of the first places of a list.
func (w *worker) readAhead(r *region.Region, places []uint32) {
	if w.Vertices() <= prefetch.Cached {
		return
	}
	var scratch [prefetch.Batch]uint32
	places = prefetch.Next(places, 0)
	vertices := r.AppendVertices(scratch[:0], places)
	w.Dense().Prefetch(vertices)
	w.Sparse().Prefetch(vertices)
	r.Lesser.Prefetch(places)
}
