package kv

import (
	"cmp"
	"context"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv/internal/holdings"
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

// Recommend returns every recommendation for a vertex, by descending score and then by item.
func (s *Store) Recommend(ctx context.Context, vertex string) ([]Recommendation, error) {
	g, err := s.Graph()
	if err != nil {
		return nil, err
	}
	ids, err := vertexNames(g).resolve([]string{vertex})
	if err != nil {
		return nil, err
	}
	best, err := s.findSupport(ctx, ids[0])
	if err != nil {
		return nil, s.db.Explain(err)
	}
	n, named := namer{sharer: holdings.Sharer{Table: s.holdings()}}, map[*support]Connector{}
	var all []Recommendation
	for item, b := range best {
		if b == nil {
			continue
		}
		if _, ok := named[b]; !ok {
			named[b] = n.connector(b.vertices, n.sharer.Shared(b.vertices, b.items), b.edges)
		}
		all = append(all, Recommendation{g.ItemName(uint32(item)), b.score(), b.neighbours, b.held, named[b]})
	}
	slices.SortStableFunc(all, func(a, b Recommendation) int { return cmp.Compare(b.Score, a.Score) })
	return all, nil
}

// findSupport returns the best connector, or nil, for each item.
func (s *Store) findSupport(ctx context.Context, v uint32) ([]*support, error) {
	h := s.holdings()
	m, err := s.newMatcher(Filter{})
	if err != nil {
		return nil, err
	}
	m.terms = [][]uint32{h.Neighbours(v)}
	adjacent := make([]uint8, h.NumVertices())
	for _, u := range h.Neighbours(v) {
		adjacent[u] = 1
	}
	best, sharer := make([]*support, h.NumItems()), holdings.Sharer{Table: h}
	owned := make([]uint8, h.NumItems())
	for _, item := range h.Items(v) {
		owned[item] = 1
	}
	return best, s.scan(ctx, m, func(r *pages.Record) error {
		vertices, err := m.decode(r)
		neighbours := 0
		for _, u := range vertices {
			neighbours += int(adjacent[u])
		}
		if neighbours == 0 || sorted.Has(vertices, v) {
			return err
		}
		items := sharer.Shared(vertices, r.Items)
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
