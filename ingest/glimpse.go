package ingest

import (
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// glimpsed is the most names that a list in a Glimpse has.
const glimpsed = 5

func glimpse(built *flat.Graph, holders []int) (g Glimpse) {
	shown := -1
	for v := range uint32(built.VertexNames.Len()) {
		neighbours, hasItem := built.Adjacency.At(v), len(built.Holdings.At(v)) > 0
		if hasItem && (shown < 0 || len(neighbours) > 0 && g.LinkedWithItems == 0) {
			shown = int(v)
		}
		if len(neighbours) == 0 {
			continue
		}
		if g.Linked++; g.Edge == nil {
			g.Edge = []string{built.VertexNames.At(v), built.VertexNames.At(neighbours[0])}
		}
		g.LinkedWithItems += sorted.Bit(hasItem)
	}
	if shown >= 0 {
		items := built.Holdings.At(uint32(shown))
		g.Vertex, g.NumVertexItems = built.VertexNames.At(uint32(shown)), len(items)
		for _, item := range items[:min(len(items), glimpsed)] {
			g.VertexItems = append(g.VertexItems, built.ItemNames.At(item))
		}
	}
	for item, n := range holders {
		at := len(g.Commonest)
		for at > 0 && g.Commonest[at-1].Holders < n {
			at--
		}
		if at < glimpsed && n > 0 {
			g.Commonest = slices.Insert(g.Commonest[:min(len(g.Commonest), glimpsed-1)], at, HeldItem{built.ItemNames.At(uint32(item)), n})
		}
	}
	return g
}
