package kv

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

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
	vertices                              []uint32
	score, edges, items, neighbours, held int
}

// Recommend returns every recommendation for a vertex, given by name or else by label,
// by descending score and then by item.
// It counts the stored connectors, under whatever rule they were mined, and neighbours in either direction.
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
	best, err := v.findSupport(ctx, number)
	if err != nil {
		return nil, v.store.db.Explain(err)
	}
	var all []Recommendation
	for item := range best {
		b := best[item].Load()
		if b == nil {
			continue
		}
		if _, ok := named[b]; !ok {
			named[b] = n.connector(b.vertices, n.shared(b.vertices, b.items), b.edges)
		}
		all = append(all, Recommendation{v.Items.Name(uint32(item)), b.score, b.neighbours, b.held, named[b]})
	}
	if err := v.Err(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(all, func(a, b Recommendation) int { return cmp.Compare(b.Score, a.Score) })
	return all, nil
}

// findSupport returns the best connector, or nil, for each item.
// It reads the pages that hold a neighbour of v, on all cores.
func (v *View) findSupport(ctx context.Context, vertex uint32) ([]atomic.Pointer[support], error) {
	m, err := v.store.newMatcher(Filter{})
	if err != nil {
		return nil, err
	}
	m.terms = [][]uint32{v.Neighbours(vertex)}
	search := &supportSearch{
		role: make([]uint8, v.Vertices.Len()), owned: make([]uint8, v.Items.Len()),
		best: make([]atomic.Pointer[support], v.Items.Len()),
	}
	search.role[vertex] = theVertex
	for _, u := range v.Neighbours(vertex) {
		search.role[u] = aNeighbour
	}
	unbeatable := &support{score: math.MaxInt}
	for _, item := range v.ItemsOf(vertex) {
		search.owned[item] = 1
		search.best[item].Store(unbeatable)
	}
	var sources []*source
	err = v.store.scanOnAllCores(ctx, m, nil, func(own *matcher) worker {
		n := &namer{View: &View{store: v.store, source: v.store.newSource()}}
		sources = append(sources, n.source)
		return worker{visit: func(r *pages.Record) error {
			vertices, err := own.decode(r)
			if neighbours := search.neighboursIn(vertices); neighbours > 0 {
				search.offer(vertices, n.shared(vertices, r.Items), r.Edges, neighbours)
			}
			return err
		}}
	})
	for _, s := range sources {
		err = cmp.Or(err, s.err)
	}
	for item := range search.best {
		search.best[item].CompareAndSwap(unbeatable, nil)
	}
	return search.best, err
}

// supportSearch is what the workers of findSupport share.
type supportSearch struct {
	role  []uint8 // by vertex
	owned []uint8 // by item: 1 if the vertex holds it
	best  []atomic.Pointer[support]
}

const aNeighbour, theVertex = 1, 2

// neighboursIn counts the neighbours of the vertex in a connector, or returns 0 if that contains the vertex itself.
func (s *supportSearch) neighboursIn(vertices []uint32) (neighbours int) {
	for _, u := range vertices {
		if s.role[u] == theVertex {
			return 0
		}
		neighbours += int(s.role[u])
	}
	return neighbours
}

// offer makes a connector the support of each of its items for which it beats the best so far.
func (s *supportSearch) offer(vertices, items []uint32, edges, neighbours int) {
	held := 0
	for _, item := range items {
		held += int(s.owned[item])
	}
	score := neighbours * (1 + held)
	var kept *support
	for _, item := range items {
		for old := s.best[item].Load(); old.losesTo(score, vertices); old = s.best[item].Load() {
			if kept == nil {
				kept = &support{slices.Clone(vertices), score, edges, len(items), neighbours, held}
			}
			if s.best[item].CompareAndSwap(old, kept) {
				break
			}
		}
	}
}

// losesTo reports whether another connector is better. Ties go as in the order by size, whichever was seen first.
func (s *support) losesTo(score int, vertices []uint32) bool {
	if s == nil || s.score != score {
		return s == nil || s.score < score
	}
	return cmp.Or(len(s.vertices)-len(vertices), slices.Compare(vertices, s.vertices)) < 0
}
