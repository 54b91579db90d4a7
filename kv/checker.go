package kv

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/pages"
)

// sieve rules out most neighbours at a glance, by the 64 commonest items that each holds.
type sieve struct {
	bitOf      []uint64   // by item; 0 for all but the commonest
	neighbours [][]uint64 // beside the graph's lists of neighbours
}

func newSieve(g *graph.Graph) *sieve {
	n := uint32(g.NumVertices())
	holders, items := make([]int, g.NumItems()), make([]uint32, g.NumItems())
	for v := range n {
		for _, item := range g.Items(v) {
			holders[item]++
			items[item] = item
		}
	}
	slices.SortFunc(items, func(a, b uint32) int { return cmp.Compare(holders[b], holders[a]) })
	s := &sieve{make([]uint64, len(items)), make([][]uint64, n)}
	for rank, item := range items[:min(len(items), 64)] {
		s.bitOf[item] = 1 << rank
	}
	own, all := make([]uint64, n), make([]uint64, 0, 2*g.NumEdges())
	for v := range n {
		own[v] = s.signature(g.Items(v))
	}
	for v := range n {
		start := len(all)
		for _, u := range g.Neighbours(v) {
			all = append(all, own[u])
		}
		s.neighbours[v] = all[start:]
	}
	return s
}

func (s *sieve) signature(items []uint32) (bits uint64) {
	for _, item := range items {
		bits |= s.bitOf[item]
	}
	return bits
}

// checker tests records against the definition of a connector.
type checker struct {
	holdings.Sharer
	sieve   *sieve
	info    Info
	decoder pages.Decoder
	marks   []mark
	queue   []uint32
}

type mark uint8

const (
	outside mark = iota
	inside
	reached
)

func newChecker(h *holdings.Table, sieve *sieve, info Info) *checker {
	return &checker{
		Sharer:  holdings.Sharer{Table: h},
		sieve:   sieve,
		info:    info,
		decoder: pages.Decoder{Limit: uint32(h.NumVertices())},
		marks:   make([]mark, h.NumVertices()),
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
	case extensible:
		return "has a neighbour that holds all its items"
	case ends/2 != r.Edges || len(items) != r.Items:
		return "miscounts its edges or items"
	case len(vertices) < c.info.MinSize || len(items) < c.info.MinItems:
		return "is below the thresholds"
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
