package kv

import (
	"slices"
	"sync"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/sorted"
)

// itemCheck tells whether connectors share the wanted items. It looks at their own vertices, and only
// once it has met more of those than the graph has does it find all the holders, to be faster from then on.
type itemCheck struct {
	wanted   []uint32
	source   *source
	patience int
	common   []uint32

	holders *holders
	find    func() *holders // only once the source is whole
}

// holders is the vertices that hold all the wanted items.
type holders struct {
	has     []bool
	largest int // of their components, which bounds the size of a match
}

func (s *Store) newItemCheck(wanted []uint32) itemCheck {
	return itemCheck{wanted: wanted, source: s.newSource(), patience: s.db.State.Vertices, find: sync.OnceValue(func() *holders {
		g, _ := s.Graph()
		has := make([]bool, g.NumVertices())
		for v := range has {
			has[v] = sorted.Subset(wanted, g.Items(uint32(v)))
		}
		return &holders{has, largestComponent(g, has)}
	})}
}

// firstLacking returns the place of the first vertex that lacks a wanted item, or -1. The vertices share count items.
func (t *itemCheck) firstLacking(vertices []uint32, count int) (int, error) {
	if t.holders != nil {
		has := t.holders.has
		return slices.IndexFunc(vertices, func(v uint32) bool { return !has[v] }), nil
	}
	if t.patience -= len(vertices); t.patience < 0 && t.source.graph() != nil {
		t.holders = t.find()
	}
	for at, v := range vertices {
		own := t.source.items(v)
		if !sorted.Subset(t.wanted, own) {
			return at, t.source.err
		}
		if at == 0 {
			t.common = append(t.common[:0], own...)
		} else {
			t.common = sorted.Intersect(t.common[:0], t.common, own)
		}
		if len(t.common) == count {
			break // the rest hold these too
		}
	}
	return -1, nil
}

// largestComponent bounds the size of a connector made of the given vertices.
func largestComponent(g *graph.Graph, given []bool) (largest int) {
	open := slices.Clone(given)
	var component []uint32
	for start := range uint32(len(open)) {
		if !open[start] {
			continue
		}
		open[start], component = false, append(component[:0], start)
		for next := 0; next < len(component); next++ {
			for _, v := range g.Neighbours(component[next]) {
				if open[v] {
					open[v], component = false, append(component, v)
				}
			}
		}
		largest = max(largest, len(component))
	}
	return largest
}
