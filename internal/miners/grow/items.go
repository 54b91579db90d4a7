package grow

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// itemView shows the items of any vertex as a row of bits. Those are the network's rows if it has them.
// Otherwise they are over the items of the root, and the latest are kept in a cache of a fixed size.
type itemView struct {
	*miner
	words int      // in a row
	own   []uint32 // the root's items that count
	whole []word   // those as a row

	bits  []uint32 // by item: one more than its place in own, or 0
	cache []word
	tags  []uint64 // of each slot of the cache: epoch plus its vertex
	slots uint32   // in use, less one
	epoch uint64
	hits  []hit

	cacheMissSteps int // steps that a cache would have saved
	touched        uint32
}

// hit is an item of the root that a vertex holds, as a bit and as a place among the vertex's own.
type hit struct{ bit, place uint32 }

const (
	cacheSlots, cacheWords = 1 << 13, 1 << 16
	// lopsided is how many times the root's items a vertex must hold for a search of them to beat a pass.
	lopsided = 32
)

// focus makes v the root.
func (l *itemView) focus(v uint32) {
	if l.words = l.rowWords; l.rows != nil && l.Anchors == nil {
		l.whole = l.row(v)
		return
	}
	if l.rows == nil {
		l.forget()
	}
	if l.own = l.AppendUsable(l.own[:0], l.ids[v]); l.rows == nil {
		l.words = wordsFor(len(l.own))
		l.slots = 1<<(bits.Len(uint(min(cacheSlots, cacheWords/l.words+1)))-1) - 1
		l.cache = sorted.Resized(l.cache, int(l.slots+1)*l.words)
	}
	l.whole = sorted.Resized(l.whole, l.words)
	clear(l.whole)
	for place, bit := range l.own {
		if l.rows == nil {
			l.bits[bit], bit = uint32(place+1), uint32(place)
		}
		setBit(l.whole, bit)
	}
}

// forget drops the last root's bits and rows.
func (l *itemView) forget() {
	if l.bits == nil {
		l.bits, l.tags = make([]uint32, l.Graph.NumItems()), make([]uint64, cacheSlots)
	}
	for _, item := range l.own {
		l.bits[item] = 0
	}
	l.epoch += uint64(len(l.ids))
}

// item returns the item that a bit stands for.
func (l *itemView) item(bit uint32) uint32 {
	if l.rows != nil {
		return bit
	}
	return l.own[bit]
}

// held returns the root's items that v holds, if the network has no rows. They are good until the next call.
func (l *itemView) held(v uint32) []hit {
	items, n := l.items(v), 0
	l.cacheMissSteps += l.missSteps + min(len(items), lopsided*len(l.own))/4
	l.hits = sorted.Resized(l.hits, min(len(items), len(l.own)+1))
	hits, bits := l.hits, l.bits
	if len(items) > lopsided*len(l.own) {
		for bit, item := range l.own {
			place, found := slices.BinarySearch(items, item)
			hits[n] = hit{uint32(bit), uint32(place)}
			n += sorted.Bit(found)
		}
		return hits[:n]
	}
	for place, item := range items {
		if bit := bits[item]; bit != 0 {
			hits[n] = hit{bit - 1, uint32(place)}
			n++
		}
	}
	return hits[:n]
}

// overlap counts the root's items in a list, if the network has no rows.
func (l *itemView) overlap(items []uint32) (n uint32) {
	bits := l.bits
	if len(items) > lopsided*len(l.own) {
		for _, item := range l.own {
			n += uint32(sorted.Bit(sorted.Has(items, item)))
		}
		return n
	}
	for _, item := range items {
		n += uint32(sorted.Bit(bits[item] != 0))
	}
	return n
}

// touch reads a little of the items of some vertices, in loops whose cache misses overlap.
func (l *itemView) touch(vertices []uint32) {
	for _, v := range vertices {
		l.touched += l.items(v)[0]
	}
}

// row returns the items of v. It is good until the next call.
func (l *itemView) row(v uint32) []word {
	if l.rows != nil {
		return l.rows[int(v)*l.words:][:l.words]
	}
	slot := v & l.slots
	row := l.cache[int(slot)*l.words:][:l.words]
	if l.tags[slot] != l.epoch+uint64(v) {
		l.tags[slot] = l.epoch + uint64(v)
		clear(row)
		for _, h := range l.held(v) {
			setBit(row, h.bit)
		}
	}
	return row
}

// wideRow is the words from which it is worth asking whether a vertex has fewer items than that.
const wideRow = 8

// meet returns what v holds of a set of items.
func (l *itemView) meet(v uint32, set []word) contact {
	if len(set) < wideRow || l.rows != nil || len(l.items(v)) >= len(set) {
		return meetRow(v, l.row(v), set)
	}
	c := contact{vertex: v}
	for _, h := range l.held(v) {
		if hasBit(set, h.bit) {
			c.add(h.bit)
		}
	}
	return c
}

// narrow appends to dst the items that a contact holds of its set.
func (l *itemView) narrow(dst, set []word, ambiguous word, c *contact) []word {
	if c.fold.and(ambiguous).empty() {
		for _, items := range set {
			dst = append(dst, items.and(c.fold))
		}
		return dst
	}
	for k, items := range l.row(c.vertex)[:len(set)] {
		dst = append(dst, items.and(set[k]))
	}
	return dst
}

// appendSharing appends the contacts that hold at least need of the top frame's items, as they meet those.
// They are contacts of a larger set, in which these bits are ambiguous.
func (w *worker) appendSharing(dst, contacts []contact, ambiguous word, need uint32) []contact {
	f, n := w.top(), len(dst)
	dst, w.steps = sorted.Grow(dst, len(contacts))[:n+len(contacts)], w.steps+len(contacts)
	if f.fold.and(ambiguous).empty() {
		return dst[:n+filterFolds(dst[n:], contacts, f.fold, need)]
	}
	set, hidden := w.shared(f), f.count-f.fold.count()
	for i := range contacts {
		fold := contacts[i].fold.and(f.fold)
		c := contact{fold, contacts[i].vertex, fold.count()}
		if c.count+hidden >= need && !fold.and(ambiguous).empty() {
			c, w.steps = w.meet(c.vertex, set), w.steps+2*len(set)
		}
		dst[n] = c
		n += sorted.Bit(c.count >= need)
	}
	return dst[:n]
}

// appendSharingVertices is appendSharing for vertices.
func (l *itemView) appendSharingVertices(dst []contact, vertices []uint32, set []word, need uint32) []contact {
	n := len(dst)
	dst = sorted.Grow(dst, len(vertices))[:n+len(vertices)]
	if l.rows != nil {
		return dst[:n+filterRows(dst[n:], vertices, l.rows, set, need)]
	}
	for _, v := range vertices {
		dst[n] = l.meet(v, set)
		n += sorted.Bit(dst[n].count >= need)
	}
	return dst[:n]
}
