package explorer

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv"
)

// region is a connector by its numbers.
type region struct {
	drawing.Subgraph
	items []uint32
}

// grow finds the connector of a seed from the graph alone.
func (s seed) grow(ctx context.Context, view *kv.View, minDegree int) (region, error) {
	r := region{Subgraph: drawing.Subgraph{Graph: view, Vertices: s.reach(ctx, view, minDegree)}}
	if minDegree > 0 {
		r.Vertices = s.within(r.Subgraph, minDegree)
	}
	switch {
	case view.Err() != nil:
		return r, view.Err()
	case ctx.Err() != nil:
		return r, ctx.Err()
	case r.Vertices == nil:
		return r, refuse(http.StatusNotFound, fmt.Sprintf("This link names no connector in which every vertex has %d neighbours, as this store's do.", minDegree))
	}
	r.items = commonItems(view, r.Vertices, len(s.items))
	return r, nil
}

// reach returns, ascending, the holders of the seed's items that its vertex reaches
// by way of those with enough such neighbours.
func (s seed) reach(ctx context.Context, view *kv.View, minDegree int) []uint32 {
	const unseen, lacks, holds, reached = 0, 1, 2, 3
	state := make([]uint8, view.Vertices.Len())
	state[s.vertex] = reached
	members := []uint32{s.vertex}
	for next := 0; next < len(members) && (next%1024 != 0 || ctx.Err() == nil); next++ {
		neighbours, holders := view.Neighbours(members[next]), 0
		for _, v := range neighbours {
			if state[v] == unseen {
				if state[v] = lacks; sorted.Subset(s.items, view.ItemsOf(v)) {
					state[v] = holds
				}
			}
			holders += sorted.Bit(state[v] >= holds)
		}
		for _, v := range neighbours {
			if state[v] == holds && holders >= minDegree {
				state[v], members = reached, append(members, v)
			}
		}
	}
	slices.Sort(members)
	return members
}

// within returns the part of a subgraph that has the seed's vertex, or nil.
func (s seed) within(sub drawing.Subgraph, minDegree int) []uint32 {
	own, _ := slices.BinarySearch(sub.Vertices, s.vertex)
	for part := range newSplitter(sub, minDegree).parts(upTo(len(sub.Vertices))) {
		if sorted.Has(part, uint32(own)) {
			return pick(sub.Vertices, part)
		}
	}
	return nil
}

// commonItems returns the items that the vertices share, of which the caller knows there are at least floor.
func commonItems(view *kv.View, vertices []uint32, floor int) []uint32 {
	common := slices.Clone(view.ItemsOf(vertices[0]))
	for i := 1; i < len(vertices) && len(common) > floor; i++ {
		common = sorted.Intersect(common[:0], common, view.ItemsOf(vertices[i]))
	}
	return common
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

// bestConnected returns the vertices by descending edges inside the connector.
func (r region) bestConnected() []uint32 {
	degrees, places := r.Degrees(), upTo(len(r.Vertices))
	slices.SortFunc(places, func(i, j uint32) int { return cmp.Or(degrees[j]-degrees[i], cmp.Compare(i, j)) })
	return pick(r.Vertices, places)
}

func upTo(n int) []uint32 {
	places := make([]uint32, n)
	for i := range places {
		places[i] = uint32(i)
	}
	return places
}

func pick(values, places []uint32) []uint32 {
	picked := make([]uint32, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}
