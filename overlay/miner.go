package overlay

import (
	"context"
	"sync"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

// miner is what the workers of one search share. Nothing in it changes.
//
// Its roots are, in order: one for what is done only once, one for each batch
// of single vertices, and one for each base connector. Unfinished stores refer
// to roots and blocks by number, so their order is part of the store's format.
type miner struct {
	cover
	graph             *graph.Graph
	neighbours        sorted.Lists // after the reductions
	contracted        *contracted
	spec              work.Spec
	minSize, minItems int // both at least 1
	least             int // the smallest overlay worth keeping; single vertices are settled apart
	singleBatches     int
	tuning            tuning.Settings
}

const singlesPerBatch = 256

// NewMiner prepares a search for package checkpoint to drive. Its types are
// internal, so other programs have no use for it.
func NewMiner(ctx context.Context, g *graph.Graph, spec work.Spec) (work.Miner, error) {
	m := &miner{
		graph:    g,
		spec:     spec,
		minSize:  max(spec.MinSize, 1),
		minItems: max(spec.MinItems, 1),
		least:    max(spec.MinSize, 2),
		tuning:   tuning.From(ctx),
	}
	in := copyInstance(g)
	found, err := m.reduce(ctx, in)
	if err != nil {
		return nil, err
	}
	m.neighbours = in.neighbours
	var contracting sync.WaitGroup
	defer contracting.Wait()
	contracting.Go(func() { m.contracted = contract(&m.neighbours, &found.byVertex, m.tuning.SkipReduction[4]) })
	blocks := g.NumItems()
	if spec.Algorithm == work.COOMA {
		packByItem(&found)
	} else {
		found.keepDistinct()
		if blocks, err = packSmallestFirst(ctx, &found, in.numVertices()); err != nil {
			return nil, err
		}
	}
	m.cover = newCover(&found, blocks, in.numVertices(), m.tuning.WordWidth)
	if m.minSize == 1 {
		m.singleBatches = (g.NumVertices() + singlesPerBatch - 1) / singlesPerBatch
	}
	return m, nil
}

func (m *miner) Blocks() int         { return m.blocks }
func (m *miner) BaseConnectors() int { return len(m.block) }
func (m *miner) Roots() int          { return 1 + m.singleBatches + len(m.block) }
func (m *miner) Fingerprint() uint64 { return m.fingerprint() }

func (m *miner) RootLabel(root int) uint32 {
	if root <= m.singleBatches {
		return 1
	}
	return m.block[root-1-m.singleBatches]
}

func (m *miner) NewWorker(host work.Host) work.Worker {
	return &worker{
		miner:    m,
		host:     host,
		loader:   loader{placeOf: make([]uint32, m.graph.NumVertices())},
		splitter: splitter{contracted: m.contracted, state: make([]visit, len(m.contracted.inner))},
	}
}
