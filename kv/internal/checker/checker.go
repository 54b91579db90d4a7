// Package checker tests records against the definition of a connector. It shares no code with the miners' searches.
package checker

import (
	"fmt"
	"sync"

	"github.com/cooma/cooma/internal/flat"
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
	marks   []mark
	queue   []uint32
	degrees []uint32 // by vertex, in the marked set; only under a least degree
}

type mark uint8

const (
	outside mark = iota
	inside
	reached
)

// New returns a function that finds the first fault in a page. It is safe for concurrent use.
func New(h *holdings.Table, spec work.Spec) func(page []byte) error {
	sieve, goal := newSieve(h.Graph), work.NewGoal((*flat.Graph)(h.Graph), spec)
	checkers := sync.Pool{New: func() any {
		return &checker{
			Sharer: holdings.Sharer{Table: h}, sieve: sieve, goal: goal,
			decoder: pages.Decoder{Limit: uint32(h.NumVertices())},
			marks:   make([]mark, h.NumVertices()),
		}
	}}
	return func(page []byte) error {
		c := checkers.Get().(*checker)
		defer checkers.Put(c)
		return c.checkPage(page)
	}
}

func (c *checker) checkPage(page []byte) error {
	return new(pages.Reader).Each(page, func(r *pages.Record) error {
		if c.decoder.Decode(r.Key, r.Shared) < 0 {
			return pages.ErrMalformed
		}
		vertices := c.decoder.Vertices
		if fault := c.fault(vertices, r); fault != "" {
			return fmt.Errorf("the record of %d vertices from %q on %s", len(vertices), c.VertexName(vertices[0]), fault)
		}
		return nil
	})
}

// fault says what is wrong with a record, or returns "".
func (c *checker) fault(vertices []uint32, r *pages.Record) string {
	items := c.Shared(vertices, 0)
	for _, v := range vertices {
		c.marks[v] = inside
	}
	ends, extensible := c.explore(vertices[0], items)
	for _, v := range vertices {
		c.marks[v] = outside
	}
	switch {
	case len(c.queue) < len(vertices):
		return "is not connected"
	case extensible && c.goal.MinDegree == 0:
		return "has a neighbour that holds all its items"
	case ends/2 != r.Edges || len(items) != r.Items:
		return "miscounts its edges or items"
	case len(vertices) < c.goal.MinSize || len(items) < c.goal.MinItems:
		return "is below the thresholds"
	case !c.goal.Fits(vertices) || !c.goal.Enough(items):
		return "is not among those asked for"
	case c.goal.MinDegree > 0:
		return c.degreeFault(vertices, items)
	}
	return ""
}

// explore leaves in c.queue the marked vertices that start reaches. It returns
// their edges' ends, and whether an unmarked neighbour holds all the items.
func (c *checker) explore(start uint32, items []uint32) (ends int, extensible bool) {
	c.queue, c.marks[start] = append(c.queue[:0], start), reached
	wanted := c.sieve.signature(items)
	for next := 0; next < len(c.queue); next++ {
		neighbours := c.Neighbours(c.queue[next])
		for i, held := range c.sieve.neighbours[c.queue[next]] {
			if wanted&^held != 0 {
				continue
			}
			switch v := neighbours[i]; c.marks[v] {
			case outside:
				extensible = extensible || c.HoldsAll(v, items)
			case inside:
				c.queue, c.marks[v] = append(c.queue, v), reached
				ends++
			case reached:
				ends++
			}
		}
	}
	return ends, extensible
}
