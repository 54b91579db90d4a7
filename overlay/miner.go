package overlay

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/cover"
	"github.com/cooma/cooma/overlay/internal/region"
)

// miner is what the workers of one search share. Nothing in it changes.
//
// Its roots are, in order: one for what is done only once, one for each batch
// of single vertices, and one for each base connector. Unfinished stores refer
// to roots and blocks by number, so their order is part of the store's format.
type miner struct {
	*cover.Cover
	*work.Goal     // without its graph, which the search does not keep alive
	minItems   int // at least 1
	maxSize    int
	leastSize  int // the smallest overlay worth keeping; single vertices are settled apart
	tuning     tuning.Settings

	itemless      []node
	singleBatches int
	firstBaseRoot int // the roots before it, from the last batch on, stand for the base connectors of one vertex

	planPart []byte // this shard's part of a plan that was stored, or nil
}

const (
	// verticesPerBatch bounds the base connectors that a worker takes at once.
	verticesPerBatch = 256
	singlesPerBatch  = 256
)

// NewMiner is not for outside use: its types are internal, and may change. It prepares a search for package
// checkpoint to drive. Other programs call [Connectors], or checkpoint.Mine.
func NewMiner(ctx context.Context, g *graph.Graph, spec work.Spec) (work.Miner, error) {
	m, err := newMiner(ctx, g, spec)
	if err != nil {
		return nil, err
	}
	return m, nil
}

func newMiner(ctx context.Context, g *graph.Graph, spec work.Spec) (*miner, error) {
	m := &miner{Goal: work.NewGoal(flat.Of(g), spec), tuning: tuning.From(ctx)}
	m.minItems, m.maxSize = max(spec.MinItems, 1), cmp.Or(spec.MaxSize, math.MaxInt)
	m.leastSize = max(m.MinSize, 2)
	m.EmitItemless(&work.LoneHost{Visit: func(vertices []uint32, edges, _ int) bool {
		m.itemless = append(m.itemless, node{vertices: slices.Clone(vertices), edges: edges})
		return true
	}})
	var err error
	if m.Cover, err = cover.New(ctx, m.Goal); err != nil {
		return nil, err
	}
	if m.MinSize == 1 {
		m.singleBatches = (m.Vertices() + singlesPerBatch - 1) / singlesPerBatch
	}
	m.firstBaseRoot = 1 + m.singleBatches + m.SingleBases().Count()
	return m, ctx.Err()
}

func (m *miner) BaseConnectors() int { return m.Roots() - 1 - m.singleBatches }
func (m *miner) Roots() int          { return m.firstBaseRoot + m.Bases() }

func (m *miner) RootBlock(root int) uint32 {
	if root < m.firstBaseRoot {
		return 1
	}
	return m.Block(uint32(root - m.firstBaseRoot))
}

func (m *miner) Load(root int) int {
	return m.SizesBefore(uint32(max(root-m.firstBaseRoot, 0)))
}

func (m *miner) Batch(root int) int {
	if root <= m.singleBatches {
		return 1
	}
	if root < m.firstBaseRoot {
		return m.firstBaseRoot - root
	}
	first := uint32(root - m.firstBaseRoot)
	end, last := first+1, m.FirstAfter(m.Block(first))
	sparse := func(id uint32) bool { return m.Members().Size(id) > 0 }
	limit := m.Members().Start(first) + min(verticesPerBatch, m.tuning.Quantum)
	for end < last && sparse(first) && sparse(end) && m.Members().Start(end+1) <= limit {
		end++
	}
	return int(end - first)
}

func (m *miner) NewWorker(host work.Host) work.Worker { return m.newWorker(host) }

// wanted reports whether a connector that the search has made is to be reported.
func (m *miner) wanted(size, items int) bool { return items >= m.minItems && size <= m.maxSize }

func (m *miner) newWorker(host work.Host) *worker {
	return &worker{miner: m, host: host, Splitter: region.NewSplitter(m.Vertices())}
}
