package flat

import (
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// Indexer lists the neighbours of a hub by the items that they share with it. A hub may be in as many connectors as it
// has neighbours, and must not be read whole for each. An Indexer is for one goroutine.
type Indexer struct {
	items   func(v uint32) []uint32
	places  []uint32 // by item: one more than its place among those of the hub, or 0
	shared  Lists    // by neighbour
	touched uint32
}

// NewIndexer takes the ascending items of each vertex, which are below itemCount.
func NewIndexer(items func(v uint32) []uint32, itemCount int) *Indexer {
	return &Indexer{items: items, places: make([]uint32, itemCount)}
}

// Index returns a list for each item of the hub: the ascending places, among the neighbours, of those that hold it.
// The list is left empty unless the item is wanted. The wanted items ascend, and are all the hub's.
func (x *Indexer) Index(hub uint32, neighbours, wanted []uint32) (holders Lists) {
	own, places, place := x.items(hub), x.places, 0
	for _, item := range wanted {
		place += slices.Index(own[place:], item)
		places[item] = uint32(place + 1)
	}
	for _, u := range neighbours {
		if items := x.items(u); len(items) > 0 {
			x.touched += items[0] // these cache misses overlap
		}
	}
	x.shared.Reset()
	for _, u := range neighbours {
		items, n := x.items(u), len(x.shared.Values)
		if len(items) > 2*sorted.HubRatio*len(own) {
			items = sorted.Intersect(nil, own, items)
		}
		values := sorted.Grow(x.shared.Values, len(items))[:n+len(items)]
		for _, item := range items {
			values[n] = places[item] - 1
			n += sorted.Bit(places[item] != 0)
		}
		x.shared.Values = values[:n]
		x.shared.End()
	}
	holders.Invert(len(neighbours), x.shared.At, len(own))
	for _, item := range wanted {
		places[item] = 0
	}
	return holders
}
