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

// breeder shows package strata the tree. A node is a label, a number of items, and the vertices.
type breeder struct{ *worker }

// NewBreeder implements strata.Tree.
func (m *miner) NewBreeder(uint64) strata.Breeder {
	w := m.newWorker(nil)
	w.deaf = true
	return breeder{w}
}

// Roots implements strata.Breeder. A coarse sample takes only some of the small base connectors, and no single vertex.
func (b breeder) Roots(batch int, brood *strata.Brood) {
	b.host = brood.Host()
	first := (batch - 1 - b.singleBatches) * basesPerBatch
	switch {
	case batch == 0:
		b.emitItemless()
	case first < 0 && !brood.Coarse:
		b.emitSingles(uint32(batch-1) * singlesPerBatch)
	case first >= 0:
		const coarseRoots = 1024
		gap, next := 1, 0
		if brood.Coarse {
			gap += int(b.Extent()) / coarseRoots
			next = batch * 7919 % gap
		}
		for id := uint32(first); int(id) < min(first+basesPerBatch, b.Bases()); id++ {
			share := min(b.SizesBefore(id+1)-b.SizesBefore(id), gap)
			if next -= share; next < 0 {
				next += gap
				b.keepBase(id, func(x node) { b.add(brood, x, float64(gap)/float64(share), 0) })
			}
		}
	}
}

// Children passes on the connectors that the blocks after its label make of a node, as Algorithm 2 does.
func (b breeder) Children(data []uint32, brood *strata.Brood) {
	x := b.inWhole(data[2:], data[0])
	x.items = int(data[1])
	switch f := b.frameAt(0); {
	case len(x.vertices) > b.tuning.MatrixWidth || x.items+1 < b.minItems:
		b.wideChildren(x, brood)
	case b.load(f, x, nil):
		f.arrange(b.least, b.loader.ids)
		for at := f.excluded; at < len(f.order); at++ {
			for f.overlay(at, b.MinDegree); b.nextChild(f, at); {
				y := node{vertices: f.names, label: b.Block(b.loader.ids[f.order[at]]), edges: f.edges, items: x.items + f.heldWeight(at)}
				b.add(brood, y, 1, b.making(y, len(x.vertices)))
			}
		}
	}
}

func (b breeder) wideChildren(x node, brood *strata.Brood) {
	switch l := b.enter(x); {
	case l == nil:
	case len(x.vertices) > b.tuning.MatrixWidth && b.isMostlyTwins(l):
		brood.Spend(inducedSteps*len(x.vertices), 0)
		b.overlayWide(b.contract(l), func(y node) {
			if l.expanded = y.twins.Expand(l.expanded, y.vertices); len(l.expanded) >= b.least {
				y.vertices = l.expanded
				brood.Spend(wordSteps*len(y.vertices), 0)
				b.add(brood, y, 1, twinSteps*len(y.vertices))
			}
		})
	default:
		b.overlayAll(l, func(y node) {
			brood.Spend(inducedSteps*len(y.vertices), 0) // a sample cannot pay for only what is lost
			b.add(brood, y, 1, b.making(y, len(x.vertices)))
		})
	}
}

// The steps of the search, as fitted to the instances of the benchmark.
const (
	connectorSteps = 100
	edgeSteps      = 10 // in a matrix
	// For each vertex of a connector: in a word, in a matrix, contracted, kept or lost by a wide overlay, and in a narrow root.
	wordSteps, matrixSteps, twinSteps, keptSteps, lostSteps, loadSteps = 10, 24, 3, 2, 120, 300
	// For each later base connector that holds a vertex: in a frame, of a root, and where the bound on items thins the overlays.
	laterSteps, tallySteps, thinSteps = 2, 60, 130
	// For each vertex of a wide root, or of a wide overlay that is made afresh.
	inducedSteps = 60
)

// making is the steps that it takes to make a connector out of its parent.
func (m *miner) making(x node, parent int) int {
	size := len(x.vertices)
	switch {
	case size <= m.tuning.WordWidth:
		return wordSteps * size
	case size <= m.tuning.MatrixWidth:
		return matrixSteps*size + edgeSteps*min(x.edges, 16*size)
	}
	return keptSteps*size + lostSteps*min(size/3, parent-size)
}

// add notes a child by its size, by how many later base connectors hold a vertex of it on average, and by the items that it lacks.
// A root took no steps to make.
func (b breeder) add(brood *strata.Brood, x node, times float64, making int) {
	size, later, lack := len(x.vertices), b.later(x), max(b.minItems-x.items, 0)
	c := strata.Child{Vertices: x.vertices, Unwanted: !b.wanted(size, x.items), Times: times, Steps: connectorSteps + making}
	switch {
	case making == 0 && size <= b.tuning.MatrixWidth:
		c.Steps += loadSteps*size + tallySteps*later
	case making == 0:
		c.Steps += inducedSteps * size
	}
	switch {
	case lack > 1 && size > b.tuning.WordWidth:
		c.Steps += thinSteps * later
	case size <= b.tuning.WordWidth:
		c.Steps += laterSteps * later
	}
	if later >= 2 {
		c.Traits = strata.Traits{size, later / size, lack}
	}
	brood.Add(c, []uint32{x.label, uint32(x.items)}, x.vertices)
}

// later sums, over the vertices of a node that may have children, the base connectors after its label that hold them.
func (b breeder) later(x node) (sum int) {
	if len(x.vertices) <= b.least {
		return 0
	}
	const mostLooks = 512
	stride, count := 1+len(x.vertices)/mostLooks, func(n int) { sum += n }
	if stride == 1 {
		b.EachLater(x.vertices, x.label, count)
		return sum
	}
	for i := 0; i < len(x.vertices); i += stride {
		b.EachLater(x.vertices[i:i+1], x.label, count)
	}
	return max(sum*stride, 2) // the vertices that were passed over may have some
}
