package explorer

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/sorted"
)

// region is a connector by its numbers.
type region struct {
	drawing.Subgraph
	items []uint32
}

// newSplitter cuts sets of vertices as the store's run did.
func (v visit) newSplitter() *connector.Splitter {
	rule := connector.Rule(v.Info.Connected)
	return connector.NewSplitter(v.Info.Vertices, v.View.Neighbours, v.View.Successors, rule, v.Info.MinDegree)
}

// grow finds the connector of a seed from the graph alone.
func (v visit) grow(s seed) (region, error) {
	ctx, info := v.r.Context(), v.Info
	vertices := connector.Closure(ctx, info.Vertices, v.View.Neighbours, v.View.ItemsOf, s.vertices[0], s.items,
		info.MinDegree)
	if info.MinDegree > 0 || info.Connected != "" {
		vertices = v.partWith(s.vertices, vertices)
	}
	switch err := cmp.Or(v.View.Err(), ctx.Err()); {
	case err != nil:
		return region{}, err
	case vertices == nil && info.Connected != "":
		return region{}, refuse(http.StatusNotFound, fmt.Sprintf(
			"This link names no connector that obeys the rule %s, as this store’s do.", info.Connected))
	case vertices == nil:
		return region{}, refuse(http.StatusNotFound, fmt.Sprintf(
			"This link names no connector in which every vertex has %d neighbours, as this store’s do.",
			info.MinDegree))
	}
	return region{v.Subgraph(vertices), connector.Shared(nil, v.View.ItemsOf, vertices, len(s.items))}, nil
}

// partWith returns the part of a set that has the wanted vertices, or nil.
func (v visit) partWith(wanted, set []uint32) []uint32 {
	wanted = slices.Compact(slices.Sorted(slices.Values(wanted)))
	for part := range v.newSplitter().Parts(set) {
		if sorted.Subset(wanted, part) {
			return slices.Clone(part)
		}
	}
	return nil
}

// border returns the vertices next to the connector, with how many edges each has into it, and the edges inside it.
func (r region) border(vertices int) (border map[uint32]int, edges int) {
	border, inside := map[uint32]int{}, make([]bool, vertices)
	for _, v := range r.Vertices {
		inside[v] = true
	}
	for _, u := range r.Vertices {
		for _, v := range r.Graph.Neighbours(u) {
			if inside[v] {
				edges++
			} else {
				border[v]++
			}
		}
	}
	return border, edges / 2
}
