// Package checker tests records against the definition of a connector. It shares no code with the miners' searches.
package checker

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"sync"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/pages"
)

// checker is the room of one goroutine.
type checker struct {
	holdings.Sharer
	sieve   *sieve
	goal    *work.Goal
	decoder pages.Decoder

	// Of the record in hand:
	members          members
	items            []uint32
	wanted, squeezed uint64   // the signature of those, and as edges have it
	unsigned         []uint32 // those that the signature does not settle, the rarest first
	fringe           []uint32 // the neighbours that hold them, some more than once

	forest            sorted.Forest
	likely, strangers []uint32
	core              core
	warmth            uint32 // keeps the loads that warm the cache from being compiled away
}

// members is a set of vertices that knows the place of each: for 32 at a time, a bit each and the members before them.
type members []struct{ bits, before uint32 }

func (m members) fill(vertices []uint32) {
	for place, v := range vertices {
		if word := &m[v/32]; word.bits == 0 {
			word.before = uint32(place)
		}
		m[v/32].bits |= 1 << (v % 32)
	}
}

func (m members) empty(vertices []uint32) {
	for _, v := range vertices {
		m[v/32].bits = 0
	}
}

func (m members) has(v uint32) bool { return m[v/32].bits>>(v%32)&1 != 0 }

func (m members) place(v uint32) uint32 {
	return m[v/32].before + uint32(bits.OnesCount32(m[v/32].bits&(1<<(v%32)-1)))
}

// New returns a function that finds the first fault in a page. It is safe for concurrent use.
func New(ctx context.Context, g *flat.Graph, h *holdings.Table, spec work.Spec) (func(page []byte) error, error) {
	return newAt(ctx, g, h, spec, sizes{planeBytes: 16 << 20, hubDegree: 512})
}

func newAt(ctx context.Context, g *flat.Graph, h *holdings.Table, spec work.Spec, at sizes) (func(page []byte) error, error) {
	sieve, err := newSieve(ctx, g.Instance(), at)
	goal := work.NewGoal(g, spec)
	checkers := sync.Pool{New: func() any {
		return &checker{
			Sharer: holdings.Sharer{Table: h}, sieve: sieve, goal: goal,
			decoder: pages.Decoder{Limit: uint32(h.NumVertices())},
			members: make(members, h.NumVertices()/32+1),
			core:    core{dear: at.hubDegree},
		}
	}}
	return func(page []byte) error {
		c := checkers.Get().(*checker)
		defer checkers.Put(c)
		return c.checkPage(page)
	}, err
}

func (c *checker) checkPage(page []byte) error {
	return new(pages.Reader).Each(page, func(r *pages.Record) error {
		if c.decoder.Decode(r.Key, r.Shared) < 0 {
			return pages.ErrMalformed
		}
		vertices := c.decoder.Vertices
		c.members.fill(vertices)
		fault := c.fault(vertices, r)
		if c.members.empty(vertices); fault != "" {
			return fmt.Errorf("the record of %d vertices from %q on %s", len(vertices), c.goal.Graph.VertexName(vertices[0]), fault)
		}
		return nil
	})
}

// fault says what is wrong with a record, or returns "".
func (c *checker) fault(vertices []uint32, r *pages.Record) string {
	c.warm(vertices, true)
	// The search for the shared items ends at the record's number of them, so the other vertices have yet to show that they hold these.
	c.want(c.Shared(vertices, r.Items))
	if c.likely = append(c.likely[:0], vertices...); len(c.items) != r.Items || len(c.keepHolders(c.likely)) < len(vertices) {
		return "miscounts its items"
	}
	switch components, edges, leastDegree := c.explore(vertices); {
	case components > 1:
		return "is not connected"
	case len(c.fringe) > 0 && c.goal.MinDegree == 0:
		return "has a neighbour that holds all its items"
	case edges != r.Edges:
		return "miscounts its edges"
	case len(vertices) < c.goal.MinSize || len(c.items) < c.goal.MinItems:
		return "is below the thresholds"
	case !c.goal.Fits(vertices) || !c.goal.Enough(c.items):
		return "is not among those asked for"
	case leastDegree < c.goal.MinDegree:
		return "has a vertex with too few neighbours in it"
	case len(c.fringe) > 0 && c.fringeReachesCore():
		return "is part of a larger set with its items and its least degree"
	}
	return ""
}

// want makes these the items of the record in hand.
func (c *checker) want(items []uint32) {
	c.items, c.wanted, c.unsigned = items, c.sieve.signature(items), c.unsigned[:0]
	c.squeezed = c.sieve.squeezed(c.wanted)
	for _, item := range items {
		if c.sieve.hasOwnBit(item) {
			continue
		}
		if c.unsigned = append(c.unsigned, item); c.sieve.holders[item] < c.sieve.holders[c.unsigned[0]] {
			c.unsigned[0], c.unsigned[len(c.unsigned)-1] = item, c.unsigned[0]
		}
	}
}

// atOnce is how many vertices are loaded ahead, in a graph too large for the cache.
const atOnce = 16

func (c *checker) warm(vertices []uint32, items bool) {
	if c.sieve.width < signatureBits {
		c.warmth += c.sieve.warm(vertices[:min(atOnce, len(vertices))], items)
	}
}

// explore measures the subgraph of the members, and fills c.fringe. It takes them in order, as they lie in memory.
func (c *checker) explore(vertices []uint32) (components, edges, leastDegree int) {
	c.fringe, c.forest = c.fringe[:0], sorted.Grow(c.forest[:0], len(vertices))[:len(vertices)]
	leastDegree = math.MaxInt
	for place, v := range vertices {
		if place%atOnce == 0 && place > 0 {
			c.sortOutStrangers()
			c.warm(vertices[place:], false)
		}
		inside := c.neighboursInside(v)
		edges, leastDegree = edges+len(inside), min(leastDegree, len(inside))
		root := uint32(place)
		c.forest[root] = root
		components++
		for i := 0; components > 1 && i < len(inside) && inside[i] < v; i++ {
			if other := c.forest.Root(c.members.place(inside[i])); other != root {
				c.forest[max(root, other)], root = min(root, other), min(root, other)
				components--
			}
		}
	}
	c.sortOutStrangers()
	return components, edges / 2, leastDegree
}

// neighboursInside returns the members beside v until the next call, and adds its other likely neighbours to c.strangers.
func (c *checker) neighboursInside(v uint32) []uint32 {
	c.likely = c.sieve.likely(c.likely, v, c.items, c.squeezed)
	likely, members, in, out := c.likely, c.members, 0, len(c.strangers)
	strangers := sorted.Grow(c.strangers, len(likely))[:out+len(likely)]
	for _, u := range likely {
		member := sorted.Bit(members.has(u))
		likely[in], strangers[out] = u, u
		in, out = in+member, out+1-member
	}
	c.strangers = strangers[:out]
	return likely[:in]
}

func (c *checker) sortOutStrangers() {
	c.fringe, c.strangers = append(c.fringe, c.keepHolders(c.strangers)...), c.strangers[:0]
}

// keepHolders drops, in place, the vertices that lack one of the items.
func (c *checker) keepHolders(vertices []uint32) []uint32 {
	vertices = c.sieve.keepSigned(vertices, c.wanted)
	for i := 0; i < len(c.unsigned) && len(vertices) > 0; i++ {
		vertices = c.KeepHolders(vertices, c.unsigned[i])
	}
	return vertices
}
