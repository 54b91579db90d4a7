package checker

import (
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// degreeFault tests a connected set against a least degree. The set must have that degree, and
// no neighbour of it may be in the core of the vertices that hold its items.
func (c *checker) degreeFault(vertices, items []uint32) string {
	if c.degrees == nil {
		c.degrees = make([]uint32, len(c.marks))
	}
	k := uint32(c.goal.MinDegree)
	defer func() {
		for _, v := range c.queue {
			c.marks[v] = outside
		}
	}()
	c.queue = append(c.queue[:0], vertices...)
	for _, v := range vertices {
		c.marks[v] = inside
	}
	for _, v := range vertices {
		if c.countMarked(v) < k {
			return "has a vertex with too few neighbours in it"
		}
	}
	c.gatherHolders(items, k)
	around := c.queue[len(vertices):]
	var removed []uint32
	for _, v := range around {
		if c.degrees[v] = c.countMarked(v); c.degrees[v] < k {
			removed = append(removed, v)
		}
	}
	for next := 0; next < len(removed); next++ {
		for _, u := range c.Neighbours(removed[next]) {
			if c.marks[u] == reached {
				if c.degrees[u]--; c.degrees[u] == k-1 {
					removed = append(removed, u)
				}
			}
		}
	}
	stays := func(v uint32) bool {
		return c.degrees[v] >= k && slices.ContainsFunc(c.Neighbours(v), func(u uint32) bool { return c.marks[u] == inside })
	}
	if slices.ContainsFunc(around, stays) {
		return "is part of a larger set with its items and its least degree"
	}
	return ""
}

// gatherHolders extends c.queue by the holders of the items that it reaches, but not through one with too few of them beside it.
func (c *checker) gatherHolders(items []uint32, k uint32) {
	wanted := c.sieve.signature(items)
	for next := 0; next < len(c.queue); next++ {
		v, before, degree := c.queue[next], len(c.queue), uint32(0)
		for i, u := range c.Neighbours(v) {
			if wanted&^c.sieve.neighbours[v][i] == 0 && (c.marks[u] != outside || c.HoldsAll(u, items)) {
				if degree++; c.marks[u] == outside {
					c.queue = append(c.queue, u)
				}
			}
		}
		if degree < k {
			c.queue = c.queue[:before]
		}
		for _, u := range c.queue[before:] {
			c.marks[u] = reached
		}
	}
}

func (c *checker) countMarked(v uint32) (n uint32) {
	for _, u := range c.Neighbours(v) {
		n += uint32(sorted.Bit(c.marks[u] != outside))
	}
	return n
}
