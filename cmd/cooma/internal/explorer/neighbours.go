package explorer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/internal/sorted"
)

const mostLackedItems = 40

// neighbour is a vertex that cannot join a connector without costing it items, or that lacks the edges to.
type neighbour struct {
	Vertex report.Name
	Edges  int // into the connector
	Lacks  report.Names
	Keeps  int    // how many of the shared items it holds
	Joined string // the connector that has it, this one and those items, if the store has that
}

// neighbourPage returns a page of the neighbours, those nearest to joining
// first: fewest items lacked, then most edges into the connector.
func (v visit) neighbourPage(r region, border map[uint32]int, p pager, stored *storedCheck) (page []neighbour) {
	type rank struct {
		vertex       uint32
		keeps, edges int
	}
	var ranked []rank
	var held []uint32
	for _, u := range slices.Sorted(maps.Keys(border)) { // the order in which the store reads fastest
		held = sorted.Intersect(held[:0], r.items, v.View.ItemsOf(u))
		ranked = append(ranked, rank{u, len(held), border[u]})
	}
	slices.SortStableFunc(ranked, func(a, b rank) int { return cmp.Or(b.keeps-a.keeps, b.edges-a.edges) })
	for _, u := range onPage(ranked, p) {
		kept := sorted.Intersect(nil, r.items, v.View.ItemsOf(u.vertex))
		n := neighbour{
			Vertex: report.NameOf(&v.View.Vertices, u.vertex), Edges: u.edges, Keeps: u.keeps,
			Lacks: v.Items(without(r.items, kept), mostLackedItems),
		}
		// Under a rule, one edge may not be enough to join. So ask for a connector that has both.
		joined := v.seedOf(r.Vertices, kept)
		both := seed{append(slices.Clone(joined.vertices), u.vertex), kept}
		if u.keeps > 0 && stored.has(both, len(r.Vertices)+1, v.Info.Vertices) {
			n.Joined = joined.url(v.View)
		}
		page = append(page, n)
	}
	return page
}

// without returns those of some items that are not among others, which are ascending.
func without(items, others []uint32) []uint32 {
	return slices.DeleteFunc(slices.Clone(items), func(item uint32) bool { return sorted.Has(others, item) })
}
