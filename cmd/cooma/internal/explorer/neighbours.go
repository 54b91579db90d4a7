package explorer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

const mostLackedItems = 40

// neighbour is a vertex that cannot join a connector without costing it items, or that has too few edges to.
type neighbour struct {
	Vertex link
	Edges  int // into the connector
	Lacks  linkList
	Keeps  int    // how many of the shared items it holds
	Joined string // the connector that it would be in with those, if the store has that
}

// neighbourPage returns a page of the neighbours, those nearest to joining
// first: fewest items lacked, then most edges into the connector.
func (v visit) neighbourPage(r region, border map[uint32]int, number int, stock *stock) []neighbour {
	type rank struct {
		vertex       uint32
		keeps, edges int
	}
	var ranked []rank
	var held []uint32
	for _, u := range slices.Sorted(maps.Keys(border)) {
		held = sorted.Intersect(held[:0], r.items, v.view.ItemsOf(u))
		ranked = append(ranked, rank{u, len(held), border[u]})
	}
	slices.SortFunc(ranked, func(a, b rank) int { return cmp.Or(b.keeps-a.keeps, b.edges-a.edges, cmp.Compare(a.vertex, b.vertex)) })
	var page []neighbour
	for _, u := range ranked[(number-1)*pageSize : min(number*pageSize, len(ranked))] {
		joined := seed{u.vertex, sorted.Intersect(nil, r.items, v.view.ItemsOf(u.vertex))}
		lacked := slices.DeleteFunc(slices.Clone(r.items), func(item uint32) bool { return sorted.Has(joined.items, item) })
		n := neighbour{Vertex: linkTo(&v.view.Vertices, "vertex", u.vertex), Edges: u.edges, Lacks: itemLinks(v.view, lacked, mostLackedItems), Keeps: u.keeps}
		if u.keeps > 0 && stock.has(joined, len(r.Vertices)+1, v.info.Vertices) {
			n.Joined = joined.url(v.view)
		}
		page = append(page, n)
	}
	return page
}
