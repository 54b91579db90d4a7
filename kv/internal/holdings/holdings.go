// Package holdings finds the items that vertices share, which records only count.
package holdings

import (
	"math"
	"slices"
	"sync"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// Table answers which items vertices hold. Those with the most items are in
// the most connectors, so they get a row of bits.
type Table struct {
	lists     flat.Lists
	items     int
	manyItems int     // the fewest items of a vertex with a row; asking this first spares the others a cache miss
	rowOf     []int32 // where a vertex's row starts in rows
	rows      []uint64

	loadMasks func() *masks
}

const (
	mostWords = 1 << 20
	fewItems  = 6 // not worth a row
)

// New returns the table of the vertices' lists, in a graph of so many items.
func New(lists flat.Lists, items int) *Table {
	h := &Table{lists: lists, items: items}
	h.loadMasks = sync.OnceValue(h.newMasks)
	width := items/64 + 1
	var withCount [1024]int
	for v := range uint32(h.NumVertices()) {
		withCount[min(len(h.Items(v)), len(withCount)-1)]++
	}
	least, rows := len(withCount), 0
	for ; least > fewItems && (rows+withCount[least-1])*width <= mostWords; least-- {
		rows += withCount[least-1]
	}
	if h.manyItems = least; rows == 0 {
		h.manyItems = math.MaxInt
		return h
	}
	h.rowOf, h.rows = make([]int32, lists.Len()), make([]uint64, 0, rows*width)
	for v := range uint32(h.NumVertices()) {
		if len(h.Items(v)) < h.manyItems {
			continue
		}
		start := len(h.rows)
		h.rowOf[v], h.rows = int32(start), h.rows[:start+width]
		for _, item := range h.Items(v) {
			h.rows[start+int(item>>6)] |= 1 << (item & 63)
		}
	}
	return h
}

// NumVertices counts the vertices.
func (h *Table) NumVertices() int { return h.lists.Len() }

// NumItems counts the items.
func (h *Table) NumItems() int { return h.items }

// Items returns those of v, ascending.
func (h *Table) Items(v uint32) []uint32 { return h.lists.At(v) }

// Prefetch asks for the items of some vertices.
func (h *Table) Prefetch(vertices []uint32) { h.lists.Prefetch(vertices) }

// appendHeld appends those of the ascending items that v holds to dst, which may be items[:0].
func (h *Table) appendHeld(dst, items []uint32, v uint32) []uint32 {
	own := h.Items(v)
	if len(own) < h.manyItems || 16*len(own) < len(items) {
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

// holdsAll reports whether v holds all the ascending items.
func (h *Table) holdsAll(v uint32, items []uint32) bool {
	if own := h.Items(v); len(own) < h.manyItems {
		return !slices.ContainsFunc(items, func(item uint32) bool { return count(own, item) == 0 })
	}
	row := h.rows[h.rowOf[v]:]
	for _, item := range items {
		if row[item>>6]>>(item&63)&1 == 0 {
			return false
		}
	}
	return true
}

// KeepHolders drops, in place, the vertices that lack an item.
func (h *Table) KeepHolders(vertices []uint32, item uint32) []uint32 {
	n := 0
	for i, v := range vertices {
		if i%prefetch.Batch == 0 {
			h.Prefetch(prefetch.Next(vertices, i))
		}
		vertices[n] = v
		if own := h.Items(v); len(own) >= h.manyItems {
			n += int(h.rows[int(h.rowOf[v])+int(item>>6)] >> (item & 63) & 1)
		} else {
			n += count(own, item)
		}
	}
	return vertices[:n]
}

// count returns 1 if an ascending list has the item, and else 0, by a search that branches only on the length.
func count(list []uint32, item uint32) int {
	at := 0
	for left := len(list); left > 1; left -= left / 2 {
		at += left / 2 & -sorted.Bit(list[at+left/2] <= item)
	}
	return sorted.Bit(len(list) > 0 && list[at] == item)
}

// Sharer finds the items common to each of a series of vertex lists. It keeps
// those of every short prefix, since sorted connectors mostly begin alike.
type Sharer struct {
	*Table
	vertices []uint32
	common   [][]uint32                  // to each prefix of vertices; they point into the graph or into buffers
	buffers  [longestPrefix + 1][]uint32 // the last is for all longer prefixes

	masks  *masks // nil until there have been many calls
	calls  int
	masked [maskItems]uint32
}

const longestPrefix = 64

// Prefetch asks for what it will read of some vertices.
func (s *Sharer) Prefetch(vertices []uint32) {
	if s.masks != nil && len(s.masks.rare) == 0 {
		prefetch.At(s.masks.common, vertices, 0)
	} else {
		s.Table.Prefetch(vertices)
	}
}

// Shared returns the items common to the vertices, until the next call. The caller knows how many there are.
func (s *Sharer) Shared(vertices []uint32, count int) []uint32 {
	if s.masksPay(len(vertices)) {
		if items := s.masks.sharedCommon(&s.masked, vertices); len(items) == count {
			return items
		}
	}
	return s.byLists(vertices, count)
}

// SharedAtLeast is Shared for a caller that knows only that there are at least floor.
// If there are fewer, it returns at most floor items, among which are the shared ones.
func (s *Sharer) SharedAtLeast(vertices []uint32, floor int) []uint32 {
	if s.masksPay(len(vertices)) && !s.masks.mayShareRare(vertices) {
		return s.masks.sharedCommon(&s.masked, vertices)
	}
	return s.byLists(vertices, floor)
}

// byLists intersects the vertices' lists, and stops early once only floor items are left.
func (s *Sharer) byLists(vertices []uint32, floor int) []uint32 {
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
	for ; depth < min(len(vertices), longestPrefix) && len(items) > floor; depth++ {
		s.buffers[depth] = s.appendHeld(s.buffers[depth][:0], items, vertices[depth])
		items = s.buffers[depth]
		s.vertices, s.common = append(s.vertices, vertices[depth]), append(s.common, items)
	}
	for last := &s.buffers[longestPrefix]; depth < len(vertices) && len(items) > floor; depth++ {
		if !s.holdsAll(vertices[depth], items) {
			*last = s.appendHeld((*last)[:0], items, vertices[depth])
			items = *last
		}
	}
	return items
}
