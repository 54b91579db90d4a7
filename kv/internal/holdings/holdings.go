// Package holdings finds the items that vertices share, which records only count.
package holdings

import (
	"math"
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/sorted"
)

// Table answers which items vertices hold. The richest are in the most
// connectors, so those get a row of bits.
type Table struct {
	*graph.Graph
	rich  int     // the fewest items of a vertex with a row; asking this first spares the others a cache miss
	rowOf []int32 // where a rich vertex's row starts in rows
	rows  []uint64
}

const (
	mostWords = 1 << 20
	fewItems  = 6 // not worth a row
)

// New returns the table of a graph.
func New(g *graph.Graph) *Table {
	h := &Table{Graph: g, rowOf: make([]int32, g.NumVertices())}
	width := g.NumItems()/64 + 1
	var richer [1024]int
	for v := range uint32(g.NumVertices()) {
		richer[min(len(g.Items(v)), len(richer)-1)]++
	}
	least, rows := len(richer), 0
	for ; least > fewItems && (rows+richer[least-1])*width <= mostWords; least-- {
		rows += richer[least-1]
	}
	if h.rich = least; rows == 0 {
		h.rich = math.MaxInt
		return h
	}
	h.rows = make([]uint64, 0, rows*width)
	for v := range uint32(g.NumVertices()) {
		if len(g.Items(v)) < h.rich {
			continue
		}
		start := len(h.rows)
		h.rowOf[v], h.rows = int32(start), h.rows[:start+width]
		for _, item := range g.Items(v) {
			h.rows[start+int(item>>6)] |= 1 << (item & 63)
		}
	}
	return h
}

// appendHeld appends those of the ascending items that v holds.
func (h *Table) appendHeld(dst, items []uint32, v uint32) []uint32 {
	own := h.Items(v)
	if len(own) < h.rich || 16*len(own) < len(items) {
		return sorted.Intersect(dst, items, own)
	}
	row, n := h.rows[h.rowOf[v]:], len(dst)
	dst = slices.Grow(dst, len(items))[:n+len(items)]
	for _, item := range items {
		dst[n] = item
		n += int(row[item>>6] >> (item & 63) & 1)
	}
	return dst[:n]
}

// HoldsAll reports whether v holds all the ascending items.
func (h *Table) HoldsAll(v uint32, items []uint32) bool {
	if own := h.Items(v); len(own) < h.rich {
		return sorted.Subset(items, own)
	}
	row := h.rows[h.rowOf[v]:]
	for _, item := range items {
		if row[item>>6]>>(item&63)&1 == 0 {
			return false
		}
	}
	return true
}

// Sharer finds the items common to each of a series of vertex lists. It keeps
// those of every prefix, since sorted connectors mostly begin alike.
type Sharer struct {
	*Table
	vertices []uint32
	common   [][]uint32 // to each prefix of vertices; they point into the graph or into buffers
	buffers  [][]uint32
}

// Shared returns the items common to the vertices, until the next call. The
// caller knows that there are at least floor, which often ends the search early.
func (s *Sharer) Shared(vertices []uint32, floor int) []uint32 {
	depth := 0
	for depth < min(len(vertices), len(s.vertices)) && vertices[depth] == s.vertices[depth] {
		depth++
	}
	s.vertices, s.common = s.vertices[:depth], s.common[:depth]
	if depth == 0 {
		s.vertices, s.common = append(s.vertices, vertices[0]), append(s.common, s.Items(vertices[0]))
		depth++
	}
	items := s.common[depth-1]
	for ; depth < len(vertices) && len(items) > floor; depth++ {
		items = s.narrow(items, vertices[depth], depth)
		s.vertices, s.common = append(s.vertices, vertices[depth]), append(s.common, items)
	}
	return items
}

func (s *Sharer) narrow(items []uint32, v uint32, depth int) []uint32 {
	for len(s.buffers) <= depth {
		s.buffers = append(s.buffers, nil)
	}
	if depth > 64 && s.HoldsAll(v, items) {
		return items // spares wide connectors a buffer for every vertex
	}
	s.buffers[depth] = s.appendHeld(s.buffers[depth][:0], items, v)
	return s.buffers[depth]
}
