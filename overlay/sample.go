package overlay

import (
	"context"
	"iter"

	"github.com/cooma/cooma/internal/strata"
	"github.com/cooma/cooma/internal/work"
)

// Samples implements work.Sampler.
func (m *miner) Samples(ctx context.Context, how work.Sampling) iter.Seq2[work.Sample, error] {
	return strata.Samples(ctx, m, how)
}

// Extent implements work.Sampler.
func (m *miner) Extent() float64 { return float64(m.Load(m.Roots())) }

const basesPerBatch = 1024

// RootBatches implements strata.Tree.
func (m *miner) RootBatches() int {
	return 1 + m.singleBatches + (m.Bases()+basesPerBatch-1)/basesPerBatch
}

// expander shows package strata the tree. A node is a label, a number of items, and the vertices.
// A root is only the number of its base connector: on some graphs, copying those would take as long as the search.
type expander struct{ *worker }

// NewExpander implements strata.Tree.
func (m *miner) NewExpander(uint64) strata.Expander {
	w := m.newWorker(nil)
	w.ignoreSignals = true
	return expander{w}
}

// Roots implements strata.Expander. A coarse sample takes only some of the small base connectors, and no single vertex.
func (e expander) Roots(batch int, out *strata.Expansion) {
	e.host = out.Host()
	first := (batch - 1 - e.singleBatches) * basesPerBatch
	switch {
	case batch == 0:
		e.emitItemless()
	case first < 0 && !out.Coarse:
		e.emitSingles(uint32(batch-1) * singlesPerBatch)
	case first >= 0:
		const coarseRoots = 1024
		gap, next := 1, 0
		if out.Coarse {
			gap += int(e.Extent()) / coarseRoots
			next = batch * 7919 % gap
		}
		for id := uint32(first); int(id) < min(first+basesPerBatch, e.Bases()); id++ {
			share := min(e.SizesBefore(id+1)-e.SizesBefore(id), gap)
			if next -= share; next < 0 {
				next += gap
				e.keepBase(id, func(x node) { out.Add(e.child(x, float64(gap)/float64(share), 0), []uint32{id}) })
			}
		}
	}
}

// Children passes on the connectors that the blocks after its label make of a node, as Algorithm 2 does.
func (e expander) Children(data []uint32, out *strata.Expansion) {
	if len(data) == 1 {
		e.keepBase(data[0], func(x node) { e.children(x, out) })
		return
	}
	x := e.inWhole(data[2:], data[0])
	x.items = int(data[1])
	e.children(x, out)
}

func (e expander) children(x node, out *strata.Expansion) {
	switch f := e.frameAt(0); {
	case len(x.vertices) > e.tuning.MatrixWidth || x.items+1 < e.minItems:
		e.wideChildren(x, out)
	case e.load(f, x, nil):
		f.arrange(e.leastSize, e.loader.ids)
		for at := f.excluded; at < len(f.order); at++ {
			for f.overlay(at, e.MinDegree); e.nextChild(f, at); {
				label := e.Block(e.loader.ids[f.order[at]])
				y := node{vertices: f.component.IDs, label: label, edges: f.edges, items: x.items + f.heldWeight(at)}
				e.add(out, y, e.makingSteps(y, len(x.vertices)))
			}
		}
	}
}

func (e expander) wideChildren(x node, out *strata.Expansion) {
	switch l := e.enter(x); {
	case l == nil:
	case len(x.vertices) > e.tuning.MatrixWidth && e.isMostlyTwins(l):
		out.Spend(inducedSteps*len(x.vertices), 0)
		e.overlayWide(e.contract(l), func(y node) {
			if l.expanded = y.twins.Expand(l.expanded, y.vertices); len(l.expanded) >= e.leastSize {
				y.vertices = l.expanded
				out.Spend(wordSteps*len(y.vertices), 0)
				e.add(out, y, twinSteps*len(y.vertices))
			}
		})
	default:
		e.overlayAll(l, func(y node) {
			out.Spend(inducedSteps*len(y.vertices), 0) // unlike the search, a sample makes each overlay afresh
			e.add(out, y, e.makingSteps(y, len(x.vertices)))
		})
	}
}

// The steps of the search, as fitted to the instances of the benchmark.
const (
	connectorSteps = 100
	edgeSteps      = 10 // in a matrix
	// For each vertex of a connector: in a word, in a matrix, contracted, kept or lost by a wide overlay,
	// and in a narrow root.
	wordSteps, matrixSteps, twinSteps, keptSteps, lostSteps, loadSteps = 10, 24, 3, 2, 120, 300
	// For each later base connector that holds a vertex: in a frame, of a root,
	// and where the bound on items thins the overlays.
	laterSteps, counterSteps, thinSteps = 2, 60, 130
	// For each vertex of a wide root, or of a wide overlay that is made afresh.
	inducedSteps = 60
)

// makingSteps is the steps that it takes to make a connector out of its parent.
func (m *miner) makingSteps(x node, parent int) int {
	size := len(x.vertices)
	switch {
	case size <= m.tuning.WordWidth:
		return wordSteps * size
	case size <= m.tuning.MatrixWidth:
		return matrixSteps*size + edgeSteps*min(x.edges, 16*size)
	}
	return keptSteps*size + lostSteps*min(size/3, parent-size)
}

func (e expander) add(out *strata.Expansion, x node, making int) {
	out.Add(e.child(x, 1, making), []uint32{x.label, uint32(x.items)}, x.vertices)
}

// child describes a node by its size, by how many later base connectors hold a vertex of it on average,
// and by the items that it lacks. A root took no steps to make.
func (e expander) child(x node, times float64, making int) strata.Child {
	size, later, missingItems := len(x.vertices), e.later(x), max(e.minItems-x.items, 0)
	c := strata.Child{
		Vertices: x.vertices, Edges: x.edges, Items: x.items,
		Unwanted: !e.wanted(size, x.items), Times: times, Steps: connectorSteps + making,
	}
	switch {
	case making == 0 && size <= e.tuning.MatrixWidth:
		c.Steps += loadSteps*size + counterSteps*later
	case making == 0:
		c.Steps += inducedSteps * size
	}
	switch {
	case missingItems > 1 && size > e.tuning.WordWidth:
		c.Steps += thinSteps * later
	case size <= e.tuning.WordWidth:
		c.Steps += laterSteps * later
	}
	if later >= 2 {
		c.Traits = strata.Traits{size, later / size, missingItems}
	}
	return c
}

// later sums, over the vertices of a node that may have children, the base connectors after its label that hold them.
func (e expander) later(x node) (sum int) {
	if len(x.vertices) <= e.leastSize {
		return 0
	}
	const maxProbes = 512
	stride, count := 1+len(x.vertices)/maxProbes, func(n int) { sum += n }
	if stride == 1 {
		e.EachLater(x.vertices, x.label, count)
		return sum
	}
	for i := 0; i < len(x.vertices); i += stride {
		e.EachLater(x.vertices[i:i+1], x.label, count)
	}
	return max(sum*stride, 2) // the vertices that were passed over may have some
}
