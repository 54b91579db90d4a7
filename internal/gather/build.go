package gather

import (
	"context"
	"slices"
	"sync"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
)

// Input is all that has been gathered.
type Input struct {
	Vertices, Items *Dictionary
	Edges, Holdings []*Part
	// MoreItems holds items that no vertex need hold.
	MoreItems Set
	// UseUp has Build drop the pairs of the parts as it goes, where it would leave them whole.
	UseUp bool

	// Directed keeps the arcs, each from the first vertex of [Part.AddEdge] to the second.
	// Mutual keeps only the edges that are given in both directions.
	Directed, Mutual bool
	// Symmetric holds further edges, which have no direction. Under Directed or Mutual each counts as two arcs.
	Symmetric []*Part
	// Counts, if not nil, is set to those of the edges as they are given.
	Counts *PairCounts
}

// Steps is the number of times that Build calls step.
const Steps = 7

// Build returns the instance, or the context's error.
func Build(ctx context.Context, in Input, step func()) (flat.Graph, error) {
	var vertices, items Set
	items.AddAll(&in.MoreItems)
	for _, p := range slices.Concat(in.Edges, in.Symmetric, in.Holdings) {
		vertices.AddAll(p.Vertices())
		items.AddAll(&p.items)
	}
	var built flat.Graph
	var itemNumbers *numbering
	var beside sync.WaitGroup
	beside.Go(func() {
		var names func() flat.Names
		itemNumbers, names = number(&items, in.Items)
		built.ItemNames = names()
	})
	vertexNumbers, names := number(&vertices, in.Vertices)
	beside.Wait()
	beside.Go(func() { built.VertexNames = names() })
	step()

	holdings := grouping{ctx: ctx, inPlace: in.UseUp, from: vertexNumbers, to: itemNumbers}
	built.Holdings = holdings.group(in.take(in.Holdings), step)
	beside.Wait()
	memory.Release(4 * len(built.Holdings.Values))

	rule := &edgeRule{directed: in.Directed, mutual: in.Mutual}
	edges := grouping{ctx: ctx, inPlace: in.UseUp, from: vertexNumbers, to: vertexNumbers, edges: rule}
	built.Adjacency = edges.group(in.takeEdges(), step)
	memory.Release(2 * len(built.Adjacency.Values))
	if err := ctx.Err(); err != nil {
		return flat.Graph{}, err
	}
	if in.Directed {
		built.Arcs = rule.takeArcs(&built.Adjacency)
	}
	if in.Counts != nil {
		*in.Counts = rule.counts()
	}
	return built, nil
}

// take returns the pairs of some parts, which under UseUp let go of them.
func (in *Input) take(parts []*Part) []chunk {
	chunks := chunksOf(parts)
	for _, p := range parts {
		if in.UseUp {
			p.DropPairs()
		}
	}
	return chunks
}

func (in *Input) takeEdges() []chunk {
	symmetric := in.take(in.Symmetric)
	if in.Directed || in.Mutual {
		symmetric = append(symmetric, reversed(symmetric)...)
	}
	return append(in.take(in.Edges), symmetric...)
}
