package overlay

import (
	"slices"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/cover"
	"github.com/cooma/cooma/overlay/internal/region"
)

// worker overlays connectors in one of three ways, by their width: as lists of
// neighbours (wide.go), as bit matrices (matrix.go) or as single words (word.go).
type worker struct {
	*miner
	host work.Host

	label    uint32 // of the connector whose frames are on the stack
	yielding bool   // the host has asked for all that is left to be pushed
	deaf     bool   // the host's signals must wait
	planning bool

	region.Splitter
	tally   cover.Tally
	loader  loader
	wide    []*wideLevel // by depth
	depth   int          // of wide, in use
	frames  []*frame     // by depth
	word    wordSearch
	holders []uint32
	read    int // how far it has read ahead in the base connectors
	bound   bound
	touched uint32 // keeps reading ahead from being compiled away
}

// node is a connector that has yet to be overlaid on the blocks after its label.
type node struct {
	vertices     []uint32
	in           *region.Region
	places       []uint32 // of the vertices, in the region
	label        uint32
	edges, items int
	thinned      bool // the bound on items dropped many edges from the overlay that made it
}

// inWhole returns a node of the whole graph.
func (m *miner) inWhole(vertices []uint32, label uint32) node {
	return node{vertices: vertices, in: m.Whole(), places: vertices, label: label}
}

// detach returns a copy of x that outlasts its region.
func (m *miner) detach(x node) node {
	x.vertices = slices.Clone(x.vertices)
	x.in, x.places = m.Whole(), x.vertices
	return x
}

func (w *worker) Root(root int) {
	w.yielding = false
	switch {
	case root == 0:
		if w.EmitItemless(w.host); w.Shards > 1 {
			w.planShards()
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
	t, err := decodeTask(queued.Data, w.Graph.NumVertices())
	if err != nil {
		return err
	}
	x := w.inWhole(t.vertices.ToArray(), queued.Label)
	w.holders = w.Common(w.holders, x.vertices, 1)
	x.items = w.CountItems(w.holders)
	w.finish(x, t.done)
	return nil
}

// keepBase passes a base connector on, unless an earlier one holds it.
func (w *worker) keepBase(id uint32, keep func(node)) {
	x := w.inWhole(w.Members().At(id), w.Block(id))
	if len(x.vertices) < w.least {
		return
	}
	if start := w.Members().Start(id); start+len(x.vertices) > w.read {
		w.readAhead(w.Whole(), w.Members().Values[start:])
		w.read = start + region.AtOnce
	}
	if w.holders = w.Common(w.holders, x.vertices, 1); w.holders[0] == id {
		x.edges, x.items = w.Edges(id), w.CountItems(w.holders)
		keep(x)
	}
}

// visit reports a new connector and sees to its subtree, now or through the queue.
func (w *worker) visit(x node) {
	w.emit(x.vertices, x.edges, x.items)
	switch {
	case len(x.vertices) <= w.least:
	case w.isWide(x) && w.pathIsFull():
		w.push(x.label, x.vertices, nil)
	case !w.yielding:
		w.finish(x, nil)
	case len(x.vertices) > w.tuning.WordWidth/8:
		w.push(x.label, x.vertices, nil)
	default:
		// So small a subtree costs less than its task would.
		w.yielding, w.deaf = false, true
		w.finish(x, nil)
		w.yielding, w.deaf = true, false
	}
}

// finish searches the whole subtree of x in memory, except inside the done sets.
func (w *worker) finish(x node, done [][]uint32) {
	switch {
	case done == nil && w.isWide(x):
		w.overlayWide(x, w.visit)
	case w.load(w.frameAt(0), x, done):
		w.label = x.label
		w.search(0, x.items)
	}
}

// isWide reports whether x is overlaid as lists. The bound on items is sharpest there, so a narrow one is too while that pays.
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
	if w.yielding || w.deaf {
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

// readAhead touches all that is kept of some places of a region.
func (w *worker) readAhead(r *region.Region, places []uint32) {
	if w.Whole().Lesser.Len() <= region.CachedVertices {
		return
	}
	var room [region.AtOnce]uint32
	places = places[:min(len(places), region.AtOnce)]
	vertices := r.AppendNames(room[:0], places)
	if rows, height := w.Dense().Rows, w.Dense().Height; height > 0 {
		for _, v := range vertices {
			w.touched += uint32(rows[int(v)*height])
		}
	}
	w.touched += region.Touch(w.Sparse(), vertices) + region.Touch(&r.Lesser, places)
}
