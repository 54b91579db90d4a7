package kv

import (
	"cmp"
	"context"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv/internal/pages"
)

// Recommendation is an item that a vertex lacks and that a connector next to it shares.
type Recommendation struct {
	Item string `json:"item"`
	// Score is Neighbours × (1 + Held): high when the vertex is close to the
	// connector both in the graph and in its items.
	Score      int       `json:"score"`
	Neighbours int       `json:"neighbours"` // of the vertex, in the connector
	Held       int       `json:"held"`       // items of the connector that the vertex holds
	Connector  Connector `json:"connector"`  // the best-scoring one that shares Item; the largest of equals
}

// support is the best connector so far for some items.
type support struct {
	vertices                       []uint32
	edges, items, neighbours, held int
}

func (s *support) score() int { return s.neighbours * (1 + s.held) }

// Recommend returns every recommendation for a vertex, given by name or else by label, by descending score and then by item.
func (s *Store) Recommend(ctx context.Context, vertex string) ([]Recommendation, error) {
	view, err := s.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	return view.Recommend(ctx, vertex, 0)
}

// Recommend is [Store.Recommend], but names at most maxNames vertices of each connector, unless that is 0.
func (v *View) Recommend(ctx context.Context, vertex string, maxNames int) ([]Recommendation, error) {
	number, err := v.Vertices.Resolve(vertex)
	if err != nil {
		return nil, err
	}
	n, named := namer{View: v, most: maxNames}, map[*support]Connector{}
	best, err := findSupport(ctx, &n, number)
	if err != nil {
		return nil, v.store.db.Explain(err)
	}
	var all []Recommendation
	for item, b := range best {
		if b == nil {
			continue
		}
		if _, ok := named[b]; !ok {
			named[b] = n.connector(b.vertices, n.shared(b.vertices, b.items), b.edges)
		}
		all = append(all, Recommendation{v.Items.Name(uint32(item)), b.score(), b.neighbours, b.held, named[b]})
	}
	if err := v.Err(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(all, func(a, b Recommendation) int { return cmp.Compare(b.Score, a.Score) })
	return all, nil
}

// findSupport returns the best connector, or nil, for each item.
func findSupport(ctx context.Context, n *namer, v uint32) ([]*support, error) {
	m, err := n.store.newMatcher(Filter{})
	if err != nil {
		return nil, err
	}
	m.terms = [][]uint32{n.Neighbours(v)}
	adjacent := make([]uint8, n.Vertices.Len())
	for _, u := range n.Neighbours(v) {
		adjacent[u] = 1
	}
	best, owned := make([]*support, n.Items.Len()), make([]uint8, n.Items.Len())
	for _, item := range n.ItemsOf(v) {
		owned[item] = 1
	}
	return best, n.store.scan(ctx, m, func(r *pages.Record) error {
		vertices, err := m.decode(r)
		neighbours := 0
		for _, u := range vertices {
			neighbours += int(adjacent[u])
		}
		if neighbours == 0 || sorted.Has(vertices, v) {
			return err
		}
		items := n.shared(vertices, r.Items)
		held := 0
		for _, item := range items {
			held += int(owned[item])
		}
		var kept *support
		for _, item := range items {
			if old := best[item]; owned[item] == 1 || (old != nil && old.score() >= neighbours*(1+held)) {
				continue
			}
			if kept == nil {
				kept = &support{slices.Clone(vertices), r.Edges, r.Items, neighbours, held}
			}
			best[item] = kept
		}
		return nil
	})
}
