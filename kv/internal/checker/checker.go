// Package checker tests records against the definition of a connector. It shares only plain data
// structures with the miners, and nothing with the filter that applies a connectivity rule.
package checker

import (
	"cmp"
	"context"
	"fmt"
	"hash/maphash"
	"sync"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/pages"
)

// checker is the state of one goroutine. It takes records in batches, and does each step for
// the whole batch before the next, so that the memory which a step reads can be prefetched.
type checker struct {
	holdings.Sharer
	prefilter *prefilter
	goal      *work.Goal
	decoder   pages.Decoder

	batch    []record
	gathered []uint32 // the vertices of the batch, end to end
	*record           // the current one

	members members
	forest  sorted.Forest
	likely  []uint32
	core    core
	region  region
	proved  *provedParts // shared by all goroutines

	shortcut *shortcut // may be nil
}

// record is a record, and what is found out about it.
type record struct {
	size, claimedEdges, claimedItems int
	vertices                         []uint32

	items            []uint32
	wanted, squeezed uint64   // the signature of the items, and the shorter form that edges have
	unsigned         []uint32 // the items without a bit of their own, the rarest first
	itemsAgree       bool

	components, edges, leastDegree int
	candidates                     []uint32 // the neighbours that may hold the items
	boundary                       []uint32 // those that do, some more than once
}

// sizes are where the checker changes its method. None changes its answers.
type sizes struct {
	planeBytes  int // past which edges get fewer bits, down to a byte for each end
	hubDegree   int
	matrixBytes int // what the shortcut may take; with 0 it is not used
}

// Check returns the first fault in a page. It is safe for concurrent use.
type Check func(page []byte) error

// New returns the check for a store with so many connectors.
func New(ctx context.Context, g *flat.Graph, h *holdings.Table, spec work.Spec, connectors int64) (Check, error) {
	at := sizes{planeBytes: 16 << 20, hubDegree: 512}
	if connectors > int64(len(g.Adjacency.Values)+len(g.Holdings.Values)) { // or the matrices cost more than they save
		at.matrixBytes = int(min(32<<20, 32*connectors))
	}
	return newAt(ctx, g, h, spec, at)
}

func newAt(ctx context.Context, g *flat.Graph, h *holdings.Table, spec work.Spec, at sizes) (Check, error) {
	if err := checkRule(spec.Connected, g); err != nil {
		return nil, err
	}
	prefilter, err := newPrefilter(ctx, g, at)
	goal, proved := work.NewGoal(g, spec), &provedParts{seed: maphash.MakeSeed()}
	var matrices *matrices
	if at.matrixBytes > 0 && spec.MinDegree == 0 && spec.Connected == "" {
		matrices = newMatrices(g, prefilter.commonest, at.matrixBytes)
	}
	checkers := sync.Pool{New: func() any {
		c := &checker{
			Sharer: holdings.Sharer{Table: h}, prefilter: prefilter, goal: goal, proved: proved,
			decoder: pages.Decoder{Limit: uint32(h.NumVertices())},
			batch:   make([]record, 0, prefetch.Batch),
			members: members{ranks: sorted.NewRanks(h.NumVertices())},
			core:    core{expensive: at.hubDegree},
		}
		if matrices != nil {
			c.shortcut = &shortcut{matrices: matrices}
		}
		return c
	}}
	return func(page []byte) error {
		c := checkers.Get().(*checker)
		defer checkers.Put(c)
		return c.checkPage(page)
	}, err
}

func (c *checker) checkPage(page []byte) error {
	c.batch, c.gathered = c.batch[:0], c.gathered[:0]
	err := new(pages.Reader).Each(page, func(r *pages.Record) error {
		if c.decoder.Decode(r.Key, r.Shared) < 0 || len(c.decoder.Vertices) == 0 {
			return pages.ErrMalformed
		}
		vertices := c.decoder.Vertices
		if c.shortcut != nil && len(vertices) <= shortcutVertices && c.passesShortcut(vertices, r) {
			return nil
		}
		c.batch, c.gathered = c.batch[:len(c.batch)+1], append(c.gathered, vertices...)
		added := &c.batch[len(c.batch)-1]
		added.size, added.claimedEdges, added.claimedItems = len(vertices), r.Edges, r.Items
		if len(c.gathered) < prefetch.Batch {
			return nil
		}
		return c.checkBatch()
	})
	return cmp.Or(c.checkBatch(), err)
}

func (c *checker) passesShortcut(vertices []uint32, r *pages.Record) bool {
	items := c.SharedAtLeast(vertices, r.Items)
	return len(items) == r.Items && c.goal.Fits(vertices) && c.goal.Enough(items) &&
		c.shortcut.accepts(vertices, items, r.Edges)
}

func (c *checker) checkBatch() error {
	batch, rest := c.batch, c.gathered
	c.batch, c.gathered = batch[:0], rest[:0]
	first := rest[:min(len(rest), 2*prefetch.Batch)]
	c.Prefetch(first)
	c.prefilter.prefetch(first)
	for i := range batch {
		c.record = &batch[i]
		c.vertices, rest = rest[:c.size], rest[c.size:]
		if c.findItems(); c.itemsAgree {
			c.explore()
		}
	}
	for i := range batch {
		c.record = &batch[i]
		if fault := c.fault(); fault != "" {
			first := c.goal.Graph.VertexName(c.vertices[0])
			return fmt.Errorf("the record of %d vertices from %q on %s", c.size, first, fault)
		}
	}
	return nil
}

// fault says what is wrong with the current record, or returns "".
func (c *checker) fault() string {
	if !c.itemsAgree {
		return "miscounts its items"
	}
	switch c.filterCandidates(); {
	case c.components > 1:
		return "is not connected"
	case len(c.boundary) > 0 && c.goal.MinDegree == 0 && c.goal.Connected == "":
		return "has a neighbour that holds all its items"
	case c.edges != c.claimedEdges:
		return "miscounts its edges"
	case c.size < c.goal.MinSize || len(c.items) < c.goal.MinItems:
		return "is below the thresholds"
	case !c.goal.Fits(c.vertices) || !c.goal.Enough(c.items):
		return "is not among those asked for"
	case c.leastDegree < c.goal.MinDegree:
		return "has a vertex with too few neighbours in it"
	}
	return c.faultAmongHolders()
}

// faultAmongHolders tests the conditions under which a connector may have neighbours that hold all its items.
func (c *checker) faultAmongHolders() string {
	switch {
	case c.goal.Connected != "" && !c.isLargestPart():
		return "breaks the rule " + c.goal.Connected + ", or is part of a larger set with its items that obeys it"
	case c.goal.MinDegree > 0 && len(c.boundary) > 0 && c.boundaryReachesCore():
		return "is part of a larger set with its items and its least degree"
	}
	return ""
}

func (c *checker) findItems() {
	c.items = append(c.items[:0], c.SharedAtLeast(c.vertices, c.claimedItems)...)
	c.wanted, c.unsigned = c.prefilter.signature(c.items), c.unsigned[:0]
	c.squeezed = c.prefilter.squeezed(c.wanted)
	for _, item := range c.items {
		if c.prefilter.hasOwnBit(item) {
			continue
		}
		if c.unsigned = append(c.unsigned, item); c.prefilter.holders[item] < c.prefilter.holders[c.unsigned[0]] {
			c.unsigned[0], c.unsigned[len(c.unsigned)-1] = item, c.unsigned[0]
		}
	}
	// The search stopped once the record's number of items was left, so later vertices may still lack some of them.
	c.likely = append(c.likely[:0], c.vertices[1:]...)
	c.itemsAgree = len(c.items) == c.claimedItems && len(c.keepHolders(c.likely)) == c.size-1
}

// keepHolders drops, in place, the vertices that lack one of the items.
func (c *checker) keepHolders(vertices []uint32) []uint32 {
	vertices = c.prefilter.keepSigned(vertices, c.wanted)
	for i := 0; i < len(c.unsigned) && len(vertices) > 0; i++ {
		vertices = c.KeepHolders(vertices, c.unsigned[i])
	}
	return vertices
}
