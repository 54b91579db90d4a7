package gather

import (
	"context"
	"slices"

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
}

// Steps is the number of times that Build calls step.
const Steps = 7

// Build returns the instance, or the context's error.
func Build(ctx context.Context, in Input, step func()) (flat.Graph, error) {
	var vertices, items Set
	items.AddAll(&in.MoreItems)
	for _, p := range slices.Concat(in.Edges, in.Holdings) {
		vertices.AddAll(p.Vertices())
		items.AddAll(&p.items)
	}
	var built flat.Graph
	var vertexNumbers, itemNumbers *numbering
	built.VertexNames, vertexNumbers = number(&vertices, in.Vertices)
	built.ItemNames, itemNumbers = number(&items, in.Items)
	step()

	group := func(parts []*Part, to *numbering, bothWays bool) flat.Lists {
		g := grouping{ctx: ctx, chunks: chunksOf(parts), from: vertexNumbers, to: to, bothWays: bothWays}
		for _, p := range parts {
			if in.UseUp {
				p.DropPairs()
			}
		}
		return g.group(step)
	}
	built.Holdings = group(in.Holdings, itemNumbers, false)
	memory.Release(4 * len(built.Holdings.Values))
	built.Adjacency = group(in.Edges, vertexNumbers, true)
	memory.Release(2 * len(built.Adjacency.Values))
	if err := ctx.Err(); err != nil {
		return flat.Graph{}, err
	}
	return built, nil
}
