package ingest

import (
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// glimpseNames is the most names that a list in a Glimpse has.
const glimpseNames = 5

// glimpse picks an edge, a vertex and the commonest items. holders counts those of each item.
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
		for _, item := range items[:min(len(items), glimpseNames)] {
			g.VertexItems = append(g.VertexItems, built.ItemNames.At(item))
		}
	}
	for item, n := range holders {
		at := len(g.Commonest)
		for at > 0 && g.Commonest[at-1].Holders < n {
			at--
		}
		if at < glimpseNames && n > 0 {
			others := g.Commonest[:min(len(g.Commonest), glimpseNames-1)]
			g.Commonest = slices.Insert(others, at, HeldItem{built.ItemName(uint32(item)), n})
		}
	}
	return g
}
