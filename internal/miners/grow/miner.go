package grow

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"sort"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

// miner is what the workers of one search share. Root 0 is for the connectors without items, and
// root r for the vertex of rank r-1. A block is the roots whose numbers of items have equally many bits.
type miner struct {
	network
	starts  int // the vertices that are roots: all, or the one that every connector must contain
	maxSize int
	plan    plan
}

// NewMiner prepares a search. It does not heed spec.MinDegree.
func NewMiner(ctx context.Context, g *flat.Graph, spec work.Spec) (work.Sampler, error) {
	m := &miner{maxSize: cmp.Or(spec.MaxSize, math.MaxInt)}
	if err := m.build(ctx, work.NewGoal(g, spec), tuning.From(ctx)); err != nil {
		return nil, err
	}
	if m.starts = len(m.ids); m.Anchors != nil {
		m.starts = min(m.starts, 1)
	}
	return m, m.planShards(ctx)
}

// taskFormat is the fingerprint of a search in one shard, whose tasks depend on nothing but the instance.
const taskFormat = 2

// rootsPerBatch is small, for one root may be much work.
const rootsPerBatch = 32

func (m *miner) Blocks() int         { return int(m.RootBlock(m.starts)) }
func (m *miner) BaseConnectors() int { return 0 }
func (m *miner) Roots() int          { return 1 + m.starts }
func (m *miner) Load(root int) int   { return root }
func (m *miner) Fingerprint() uint64 { return taskFormat + m.plan.fingerprint() }

func (m *miner) RootBlock(root int) uint32 {
	if root == 0 {
		return 1
	}
	return uint32(1 + bits.Len(uint(len(m.items(uint32(root-1))))) - bits.Len(uint(len(m.items(0)))))
}

func (m *miner) Batch(root int) int {
	block := m.RootBlock(root)
	limit := min(rootsPerBatch, m.tuning.Quantum, m.Roots()-root)
	return sort.Search(limit, func(i int) bool { return m.RootBlock(root+i) > block })
}

func (m *miner) NewWorker(host work.Host) work.Worker { return m.newWorker(host) }

func (m *miner) newWorker(host work.Host) *worker {
	return &worker{itemView: itemView{miner: m}, host: host, marks: make(marks, len(m.ids)/marksPerWord+1)}
}
