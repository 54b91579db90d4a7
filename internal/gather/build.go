package gather

import (
	"context"
	"slices"

	"github.com/cooma/cooma/internal/flat"
)

// Input is all that has been gathered.
type Input struct {
	Vertices, Items *Dictionary
	Edges, Holdings []*Part
	// MoreItems holds items that no vertex need hold.
	MoreItems Set
}

// Steps is the number of times that Build calls step.
const Steps = 7

// Build returns the instance, or the context's error. It leaves the input whole.
func Build(ctx context.Context, in Input, step func()) (flat.Instance, error) {
	var vertices, items Set
	items.AddAll(&in.MoreItems)
	for _, p := range slices.Concat(in.Edges, in.Holdings) {
		vertices.AddAll(&p.Vertices)
		items.AddAll(&p.items)
	}
	var built flat.Instance
	var vertexNumbers, itemNumbers *numbering
	built.VertexNames, vertexNumbers = number(&vertices, in.Vertices)
	built.ItemNames, itemNumbers = number(&items, in.Items)
	step()

	edges := &grouping{ctx: ctx, chunks: chunksOf(in.Edges), from: vertexNumbers, to: vertexNumbers, bothWays: true}
	holdings := &grouping{ctx: ctx, chunks: chunksOf(in.Holdings), from: vertexNumbers, to: itemNumbers}
	var scratch []uint16
	built.Neighbours, scratch = edges.group(nil, step)
	built.Items, _ = holdings.group(scratch, step)
	if err := ctx.Err(); err != nil {
		return flat.Instance{}, err
	}
	return built, nil
}
