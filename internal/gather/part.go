package gather

import (
	"cmp"
	"slices"
)

// Part is one goroutine's share of the edges, or of the items held. Its zero value is ready.
//
// Pairs are kept as runs: a vertex's key with runMark set, then its targets.
// A target has reversedMark set if its edge was given towards that vertex.
// A file that is sorted by either column thus costs four bytes a pair.
type Part struct {
	vertices, items Set
	waiting         []uint32 // for vertices: in a huge set, the cache misses of a batch overlap

	chunks      []chunk
	open        []uint32
	order, slab int    // of the open chunk: its place in the file, and its slab's size
	head, last  uint32 // of the open run, if there is one: its vertex and its last target
}

type chunk struct {
	order int
	words []uint32
}

const (
	runMark      = 1 << 31
	reversedMark = 1 << 30
	keyMask      = reversedMark - 1
	batchKeys    = 1 << 10
	chunkWords   = 1 << 16
	slabWords    = 1 << 21
)

// Vertices returns every vertex of a pair, and those of AddVertex.
func (p *Part) Vertices() *Set {
	if len(p.waiting) > 0 {
		p.addWaiting()
	}
	return &p.vertices
}

// Items returns every item of a pair, and those of DeclareItem.
func (p *Part) Items() *Set { return &p.items }

func (p *Part) addWaiting() {
	p.vertices.addBatch(p.waiting)
	p.waiting = p.waiting[:0]
}

// AddVertex adds a vertex, which need be in no pair.
func (p *Part) AddVertex(v uint32) { p.vertices.Add(v) }

// DeclareItem adds an item, which no vertex need hold.
func (p *Part) DeclareItem(item uint32) { p.items.Add(item) }

// AddEdge joins two different vertices, and remembers that the edge ran from u to v.
func (p *Part) AddEdge(u, v uint32) {
	var mark uint32
	if u != p.head && (v == p.head || v == p.last) {
		u, v, mark = v, u, reversedMark
	}
	if p.waiting = append(p.waiting, v); len(p.waiting) == batchKeys {
		p.addWaiting()
	}
	p.last = v
	p.add(u, v|mark)
}

// AddItem gives an item to a vertex.
func (p *Part) AddItem(v, item uint32) {
	p.items.Add(item)
	p.add(v, item)
}

func (p *Part) add(head, target uint32) {
	if len(p.open)+2 > min(cap(p.open), chunkWords) {
		p.nextChunk()
	}
	if head != p.head || len(p.open) == 0 {
		p.vertices.Add(head)
		p.head, p.open = head, append(p.open, head|runMark)
	}
	p.open = append(p.open, target)
}

// nextChunk ends the open chunk. Chunks are cut from slabs, so that nothing is ever copied.
func (p *Part) nextChunk() {
	if p.Seal(p.order); cap(p.open) < 2 {
		p.slab = min(max(2*p.slab, 64), slabWords)
		p.open = make([]uint32, p.slab)[:0]
	}
}

// Seal says where in the file the next pairs stand. It is only a hint: pairs
// that are grouped in the order of a sorted file need no sorting.
func (p *Part) Seal(order int) {
	if len(p.open) > 0 {
		p.chunks = append(p.chunks, chunk{p.order, p.open})
	}
	p.open, p.order = p.open[len(p.open):], order
}

// DropPairs lets go of the pairs, and keeps the sets of keys.
func (p *Part) DropPairs() { p.chunks, p.open = nil, nil }

// chunksOf returns the pairs of all parts, in the order of their file.
func chunksOf(parts []*Part) []chunk {
	var all []chunk
	for _, p := range parts {
		p.Seal(p.order)
		all = append(all, p.chunks...)
	}
	slices.SortStableFunc(all, func(a, b chunk) int { return cmp.Compare(a.order, b.order) })
	return all
}

// reversed returns a copy of the chunks in which each edge runs the other way.
func reversed(chunks []chunk) (copies []chunk) {
	for _, c := range chunks {
		c.words = slices.Clone(c.words)
		for i, word := range c.words {
			if word&runMark == 0 {
				c.words[i] = word ^ reversedMark
			}
		}
		copies = append(copies, c)
	}
	return copies
}

// AddReverses adds each edge in the other direction too.
func (p *Part) AddReverses() {
	p.Seal(p.order)
	p.chunks = append(p.chunks, reversed(p.chunks)...)
}
