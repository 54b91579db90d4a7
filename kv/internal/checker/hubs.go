package checker

import (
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
	slices.SortStableFunc(all, func(a, b uint32) int { return len(in.Neighbours(b)) - len(in.Neighbours(a)) })
	h, budget := hubs{&in.Holdings, degree, map[uint32]*flat.Lists{}}, len(in.Holdings.Values)
	indexer := flat.NewIndexer(in.Items, in.NumItems())
	for _, v := range all {
		neighbours := in.Neighbours(v)
		lists := new(indexer.Index(v, neighbours, in.Items(v)))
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

// fewest picks, among some items of a hub v, the one that the fewest of its neighbours hold,
// and returns those neighbours.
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
