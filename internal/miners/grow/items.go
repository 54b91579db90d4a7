package grow

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// lens shows the items of any vertex as a row of bits. Those are the network's rows if it has them.
// Otherwise they are over the items of the root, and the latest are kept in a cache of a fixed size.
type lens struct {
	*miner
	words int      // in a row
	own   []uint32 // the root's items that count
	whole []uint64 // those as a row

	places []uint32 // by item: one more than its place in own, or 0
	cache  []uint64
	tags   []uint64 // of each slot of the cache: epoch plus its vertex
	slots  uint32   // in use, less one
	epoch  uint64
	hits   []uint32
}

const (
	cacheSlots, cacheWords = 1 << 14, 1 << 17
	// lopsided is how many times the root's items a vertex must hold for a search of them to beat a pass.
	lopsided = 16
)

func wordsFor(bits int) int { return (bits + 63) >> 6 }

// focus makes v the root.
func (l *lens) focus(v uint32) {
	if l.rows != nil && l.Anchors == nil {
		l.words = l.rowWords
		l.whole = l.row(v)
		return
	}
	if l.rows == nil {
		l.forget()
	}
	l.own = l.AppendUsable(l.own[:0], l.names[v])
	if l.words = l.rowWords; l.rows == nil {
		l.words = wordsFor(len(l.own))
		l.slots = 1<<(bits.Len(uint(min(cacheSlots, cacheWords/l.words+1)))-1) - 1
		l.cache = slices.Grow(l.cache[:0], int(l.slots+1)*l.words)[:int(l.slots+1)*l.words]
	}
	l.whole = append(l.whole[:0], make([]uint64, l.words)...)
	for place, bit := range l.own {
		if l.rows == nil {
			l.places[bit], bit = uint32(place+1), uint32(place)
		}
		l.whole[bit>>6] |= 1 << (bit & 63)
	}
}

// forget drops the last root's places and rows.
func (l *lens) forget() {
	if l.places == nil {
		l.places, l.tags = make([]uint32, l.Graph.NumItems()), make([]uint64, cacheSlots)
	}
	for _, item := range l.own {
		l.places[item] = 0
	}
	if l.epoch += 1 << 32; l.epoch == 0 {
		clear(l.tags)
		l.epoch = 1 << 32
	}
}

// item returns the item that a bit stands for.
func (l *lens) item(bit int) uint32 {
	if l.rows != nil {
		return uint32(bit)
	}
	return l.own[bit]
}

// held returns, for each of the root's items that v holds, one more than its bit.
func (l *lens) held(v uint32) []uint32 {
	items, n := l.items(v), 0
	if len(items) > lopsided*len(l.own) {
		l.hits = sorted.Intersect(l.hits[:0], l.own, items)
		items = l.hits
	}
	hits, places := sorted.Grow(l.hits[:0], len(items))[:len(items)], l.places
	for _, item := range items {
		hits[n] = places[item]
		n += sorted.Bit(hits[n] != 0)
	}
	l.hits = hits
	return hits[:n]
}

// overlap counts the root's items that v holds, and leaves the cache alone.
func (l *lens) overlap(v uint32) uint32 {
	if l.rows == nil {
		return uint32(len(l.held(v)))
	}
	return l.meet(v, l.whole).count
}

// row returns the items of v. It is good until the next call.
func (l *lens) row(v uint32) []uint64 {
	if l.rows != nil {
		return l.rows[int(v)*l.words:][:l.words]
	}
	slot := v & l.slots
	row := l.cache[int(slot)*l.words:][:l.words]
	if l.tags[slot] != l.epoch+uint64(v) {
		l.tags[slot] = l.epoch + uint64(v)
		clear(row)
		for _, hit := range l.held(v) {
			row[(hit-1)>>6] |= 1 << ((hit - 1) & 63)
		}
	}
	return row
}

// contact is a vertex beside a connector, and what it holds of the connector's items.
type contact struct {
	fold   uint64 // the words of those items, ORed: all of them if a row is one word, and else a filter
	vertex uint32
	count  uint32
}

// wideRow is the words from which it is worth asking whether a vertex has fewer items than that.
const wideRow = 16

// meet returns what v holds of a set of items.
func (l *lens) meet(v uint32, set []uint64) contact {
	fold, count := uint64(0), 0
	if len(set) >= wideRow && l.rows == nil && len(l.items(v)) < len(set) {
		for _, hit := range l.held(v) {
			bit := set[(hit-1)>>6] & (1 << ((hit - 1) & 63))
			fold, count = fold|bit, count+sorted.Bit(bit != 0)
		}
		return contact{fold, v, uint32(count)}
	}
	for k, word := range l.row(v)[:len(set)] {
		word &= set[k]
		fold, count = fold|word, count+bits.OnesCount64(word)
	}
	return contact{fold, v, uint32(count)}
}

// narrow appends to dst the items of a set that v holds.
func (l *lens) narrow(dst, set []uint64, v uint32) []uint64 {
	for k, word := range l.row(v)[:len(set)] {
		dst = append(dst, word&set[k])
	}
	return dst
}

// appendRich appends those of the contacts that hold at least need of a smaller set of items, as they meet that.
func (l *lens) appendRich(dst, contacts []contact, set []uint64, need uint32) []contact {
	n := len(dst)
	dst = sorted.Grow(dst, len(contacts))[:n+len(contacts)]
	if len(set) == 1 {
		for _, c := range contacts {
			c.fold &= set[0]
			c.count = uint32(bits.OnesCount64(c.fold))
			dst[n] = c
			n += sorted.Bit(c.count >= need)
		}
		return dst[:n]
	}
	for _, c := range contacts {
		dst[n] = l.meet(c.vertex, set)
		n += sorted.Bit(dst[n].count >= need)
	}
	return dst[:n]
}
