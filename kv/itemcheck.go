package kv

import (
	"slices"
	"sync"

	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv/internal/instance"
)

// itemCheck tells whether connectors share the wanted items. At first it looks at each connector's own vertices.
// Once it has looked at more vertices than the graph has, it finds all the holders, which is faster from then on.
type itemCheck struct {
	wanted []uint32
	budget int // vertices to look at before finding the holders
	common []uint32

	holders *holders
	find    func() (*holders, error)
}

// holders is the vertices that hold all the wanted items.
type holders struct {
	has     []bool
	largest int // of their components, which bounds the size of a match
}

func (s *Store) newItemCheck(wanted []uint32) itemCheck {
	find := func() (*holders, error) {
		in, err := s.load(instance.Items, instance.Neighbours)
		if err != nil {
			return nil, err
		}
		found := &holders{has: make([]bool, in.Holdings.Len())}
		var list []uint32
		for v := range uint32(len(found.has)) {
			if found.has[v] = sorted.Subset(wanted, in.Holdings.At(v)); found.has[v] {
				list = append(list, v)
			}
		}
		for component := range connector.NewSplitter(len(found.has), in.Adjacency.At, nil, connector.Plain, 0).Parts(list) {
			found.largest = max(found.largest, len(component))
		}
		return found, nil
	}
	return itemCheck{wanted: wanted, budget: s.db.State.Vertices, find: sync.OnceValues(find)}
}

// firstLacking returns the place of the first vertex that lacks a wanted item, or -1.
// The vertices share count items. A failure to read is left in the source.
func (c *itemCheck) firstLacking(from *source, vertices []uint32, count int) int {
	if c.holders != nil {
		has := c.holders.has
		return slices.IndexFunc(vertices, func(v uint32) bool { return !has[v] })
	}
	if c.budget -= len(vertices); c.budget < 0 && from.whole(instance.Items) != nil {
		if c.holders, from.err = c.find(); from.err != nil {
			return 0
		}
	}
	for at, v := range vertices {
		own := from.list(instance.Items, v)
		if !sorted.Subset(c.wanted, own) {
			return at
		}
		if at == 0 {
			c.common = append(c.common[:0], own...)
		} else {
			c.common = sorted.Intersect(c.common[:0], c.common, own)
		}
		if len(c.common) == count {
			break // the rest hold these too
		}
	}
	return -1
}
