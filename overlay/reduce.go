package overlay

import (
	"context"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/sorted"
)

// instance is a graph as the reductions leave it. Vertices keep their numbers:
// a removed one has no items and no edges.
type instance struct {
	neighbours, items sorted.Lists
	numItems          int
}

func copyInstance(g *graph.Graph) *instance {
	n, holdings := g.NumVertices(), 0
	for v := range uint32(n) {
		holdings += len(g.Items(v))
	}
	in := &instance{sorted.WithRoom(n, 2*g.NumEdges()), sorted.WithRoom(n, holdings), g.NumItems()}
	for v := range uint32(g.NumVertices()) {
		in.neighbours.Values = append(in.neighbours.Values, g.Neighbours(v)...)
		in.neighbours.End()
		in.items.Values = append(in.items.Values, g.Items(v)...)
		in.items.End()
	}
	return in
}

func (in *instance) numVertices() uint32 { return uint32(in.items.Len()) }

// reductionRounds bounds the repeats of Reductions 1 to 3, each of which can
// enable the others. Stores rely on the outcome: it must not change.
const reductionRounds = 3

// reduce applies Reductions 1 to 3 and returns the base connectors that are left.
func (m *miner) reduce(ctx context.Context, in *instance) (bases, error) {
	skip := m.tuning.SkipReduction
	minSize := m.minSize
	if skip[1] {
		minSize = 1
	}
	for round := 1; ; round++ {
		if !skip[2] {
			in.dropPoorVertices(m.minItems)
		}
		pairs, err := in.joinPairs(ctx, m.minItems, !skip[3])
		if err != nil {
			return bases{}, err
		}
		found := in.collectBases(pairs, minSize)
		kept := found.byVertex
		if len(kept.Values) == len(in.items.Values) || m.minItems == 1 || round == reductionRounds {
			return found, nil
		}
		for i, at := range kept.Values {
			kept.Values[i] = found.list[at].item
		}
		in.items = kept
	}
}

// dropPoorVertices is Reduction 2.
func (in *instance) dropPoorVertices(minItems int) {
	if minItems <= 1 {
		return
	}
	in.items = filterLists(&in.items, func(v uint32, _ int) bool { return len(in.items.At(v)) >= minItems })
}

// dropEdges is the second half of Reduction 3. An edge stays if either of its
// two entries in the lists of neighbours is marked.
func (in *instance) dropEdges(marked []bool) {
	seen := make([]uint32, in.numVertices())
	for u := range in.numVertices() {
		for i, v := range in.neighbours.At(u) {
			// Lists ascend, so u is the next entry of v's list.
			here, there := in.neighbours.Start(u)+i, in.neighbours.Start(v)+int(seen[v])
			seen[v]++
			marked[here] = marked[here] || marked[there]
		}
	}
	in.neighbours = filterLists(&in.neighbours, func(_ uint32, at int) bool { return marked[at] })
}

// filterLists copies the entries that keep accepts, given their list and their place in Values.
func filterLists(l *sorted.Lists, keep func(list uint32, at int) bool) sorted.Lists {
	kept := sorted.WithRoom(l.Len(), len(l.Values))
	for list := range uint32(l.Len()) {
		start := l.Start(list)
		for i, value := range l.At(list) {
			if keep(list, start+i) {
				kept.Values = append(kept.Values, value)
			}
		}
		kept.End()
	}
	return kept
}
