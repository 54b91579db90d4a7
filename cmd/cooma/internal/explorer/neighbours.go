package explorer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
)

const mostLackedItems = 40

// neighbour is a vertex that cannot join a connector without costing it items.
type neighbour struct {
	Vertex link
	Edges  int // into the connector
	Lacks  linkList
	Keeps  int    // how many of the shared items it holds
	Joined string // the connector that it would be in with those, if there are any
}

// neighbourPage returns a page of the neighbours, those nearest to joining
// first: fewest items lacked, then most edges into the connector.
func neighbourPage(r region, number int) []neighbour {
	lacking := make(map[uint32]int, len(r.border))
	for v := range r.border {
		_, lacked := r.splitItems(v)
		lacking[v] = len(lacked)
	}
	ranked := slices.SortedFunc(maps.Keys(r.border), func(u, v uint32) int {
		return cmp.Or(lacking[u]-lacking[v], r.border[v]-r.border[u], cmp.Compare(u, v))
	})
	var page []neighbour
	for _, v := range ranked[(number-1)*pageSize : min(number*pageSize, len(ranked))] {
		held, lacked := r.splitItems(v)
		n := neighbour{
			Vertex: vertexLink(r.Graph.VertexName(v)),
			Edges:  r.border[v],
			Lacks:  firstLinks(export.Named(lacked, r.Graph.ItemName), mostLackedItems, itemLink),
			Keeps:  len(held),
		}
		if len(held) > 0 {
			n.Joined = seed{v, held}.url(r.Graph)
		}
		page = append(page, n)
	}
	return page
}

// splitItems divides the shared items into those that v holds and those that it lacks.
func (r region) splitItems(v uint32) (held, lacked []uint32) {
	lacks := lackedBy(r.Graph, v)
	for _, item := range r.items {
		if lacks(item) {
			lacked = append(lacked, item)
		} else {
			held = append(held, item)
		}
	}
	return held, lacked
}
