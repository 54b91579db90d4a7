package kv

import (
	"slices"
	"sync"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv/internal/instance"
)

// itemCheck tells whether connectors share the wanted items. It looks at their own vertices, and only
// once it has met more of those than the graph has does it find all the holders, to be faster from then on.
type itemCheck struct {
	wanted   []uint32
	source   *source
	patience int
	common   []uint32

	holders *holders
	find    func() (*holders, error)
}

// holders is the vertices that hold all the wanted items.
type holders struct {
	has     []bool
	largest int // of their components, which bounds the size of a match
}

func (s *Store) newItemCheck(wanted []uint32) itemCheck {
	return itemCheck{wanted: wanted, source: s.newSource(), patience: s.db.State.Vertices, find: sync.OnceValues(func() (*holders, error) {
		in, err := s.instance.Load(instance.Items, instance.Neighbours)
		if err != nil {
			return nil, err
		}
		has := make([]bool, in.Holdings.Len())
		for v := range has {
			has[v] = sorted.Subset(wanted, in.Holdings.At(uint32(v)))
		}
		return &holders{has, largestComponent(&in.Adjacency, has)}, nil
	})}
}

// firstLacking returns the place of the first vertex that lacks a wanted item, or -1. The vertices share count items.
func (t *itemCheck) firstLacking(vertices []uint32, count int) (int, error) {
	if t.holders != nil {
		has := t.holders.has
		return slices.IndexFunc(vertices, func(v uint32) bool { return !has[v] }), nil
	}
	if t.patience -= len(vertices); t.patience < 0 && t.source.whole(instance.Items) != nil {
		if t.holders, t.source.err = t.find(); t.source.err != nil {
			return 0, t.source.err
		}
	}
	for at, v := range vertices {
		own := t.source.list(instance.Items, v)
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
func largestComponent(neighbours *flat.Lists, given []bool) (largest int) {
	open := slices.Clone(given)
	var component []uint32
	for start := range uint32(len(open)) {
		if !open[start] {
			continue
		}
		open[start], component = false, append(component[:0], start)
		for next := 0; next < len(component); next++ {
			for _, v := range neighbours.At(component[next]) {
				if open[v] {
					open[v], component = false, append(component, v)
				}
			}
		}
		largest = max(largest, len(component))
	}
	return largest
}
