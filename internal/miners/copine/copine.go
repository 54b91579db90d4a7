// Package copine is the parallel depth-first miner COPINE of Okuno, Hiraishi,
// Nakashima, Yasugi and Sese (2014). docs/algorithms.md has the citation.
//
// It grows each connected vertex set once, from its least vertex, and prunes:
//
//  1. vertices that an earlier branch has already tried;
//  2. sets that share too few items;
//  3. sets whose last vertex ended an earlier set that shared as much.
//
// When connectors must contain given vertices, it grows sets from the first of those alone.
package copine

import (
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/work"
)

// miner has one root and one block for each start vertex.
type miner struct {
	graph    *flat.Graph
	goal     *work.Goal
	minItems int
	table    *table
}

// NewMiner prepares a search whose itemset table takes at most tableBytes.
func NewMiner(g *flat.Graph, spec work.Spec, tableBytes int) work.Miner {
	return &miner{g, work.NewGoal(g, spec), max(spec.MinItems, 1), newTable(g.NumVertices(), tableBytes)}
}

// taskFormat stands in for a fingerprint: tasks depend on nothing but the instance.
const taskFormat = 1

func (m *miner) Blocks() int               { return m.graph.NumVertices() }
func (m *miner) BaseConnectors() int       { return 0 }
func (m *miner) Roots() int                { return m.graph.NumVertices() }
func (m *miner) RootBlock(root int) uint32 { return uint32(root) + 1 }
func (m *miner) Load(root int) int         { return root }
func (m *miner) Batch(int) int             { return 1 }
func (m *miner) Fingerprint() uint64       { return taskFormat }

func (m *miner) NewWorker(host work.Host) work.Worker {
	return &worker{miner: m, host: host, marks: make([]mark, m.graph.NumVertices())}
}
