package checker

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/internal/flat"
)

// hubs lists the neighbours of each vertex of high degree by the items that they share with it.
// A hub may be in as many connectors as it has neighbours, and must not be read whole for each.
type hubs struct {
	items  *flat.Lists
	degree int // the least of a hub
	byItem map[uint32]*flat.Lists
}

// newHubs takes the largest first, until their lists are as long as the graph's lists of items.
func newHubs(in *flat.Graph, degree int) hubs {
	var all []uint32
	for v := range uint32(in.Adjacency.Len()) {
		if len(in.Adjacency.At(v)) >= degree {
			all = append(all, v)
		}
	}
	slices.SortStableFunc(all, func(a, b uint32) int { return cmp.Compare(len(in.Adjacency.At(b)), len(in.Adjacency.At(a))) })
	h, budget := hubs{&in.Holdings, degree, map[uint32]*flat.Lists{}}, len(in.Holdings.Values)
	placeOf := make([]uint32, in.ItemNames.Len()) // among the hub's items, plus one
	var shared flat.Lists
	for _, v := range all {
		own, neighbours := in.Holdings.At(v), in.Adjacency.At(v)
		for place, item := range own {
			placeOf[item] = uint32(place + 1)
		}
		shared.Reset()
		for _, u := range neighbours {
			for _, item := range in.Holdings.At(u) {
				if placeOf[item] > 0 {
					shared.Values = append(shared.Values, placeOf[item]-1)
				}
			}
			shared.End()
		}
		for _, item := range own {
			placeOf[item] = 0
		}
		lists := new(flat.Lists)
		lists.Invert(len(neighbours), shared.At, len(own))
		for i, place := range lists.Values {
			lists.Values[i] = neighbours[place]
		}
		h.byItem[v] = lists
		if budget -= len(lists.Values); budget < 0 {
			break
		}
	}
	return h
}

// fewest picks, among some items of a hub v, the one that the fewest of its neighbours hold, and returns those neighbours.
func (h *hubs) fewest(v uint32, items []uint32) (neighbours []uint32, ok bool) {
	lists, own := h.byItem[v], h.items.At(v)
	if lists == nil {
		return nil, false
	}
	for _, item := range items {
		place, _ := slices.BinarySearch(own, item)
		if holders := lists.At(uint32(place)); !ok || len(holders) < len(neighbours) {
			neighbours, ok = holders, true
		}
	}
	return neighbours, ok
}
