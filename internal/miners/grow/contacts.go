package grow

import "github.com/cooma/cooma/internal/sorted"

// contactCache keeps, for the vertices that a root's search has lately passed, their neighbours that share enough
// with both. Where the network has no rows, those are expensive to find, and few of all the neighbours.
type contactCache struct {
	slots    [contactSlots]contactSlot
	contacts []contact // of all the slots
	epoch    uint64
	counted  []contact
	set      []word
}

type contactSlot struct {
	tag       uint64 // epoch plus the vertex
	from, to  uint32
	ambiguous word
}

const contactSlots, maxCachedContacts = 1 << 11, 1 << 15

func (w *worker) clearContactCache() {
	w.contactCache.contacts = w.contactCache.contacts[:0]
	w.contactCache.epoch += uint64(len(w.ids))
}

// contactsOf returns the contacts of a vertex that is no hub. They are good until the next call.
func (w *worker) contactsOf(v uint32) (_ []contact, ambiguous word) {
	n := &w.contactCache
	slot := &n.slots[v%contactSlots]
	if slot.tag == n.epoch+uint64(v) {
		return n.contacts[slot.from:slot.to], slot.ambiguous
	}
	if len(n.contacts) > maxCachedContacts {
		w.clearContactCache()
	}
	from, neighbours := len(n.contacts), w.neighbours(v)
	var both folded
	w.cacheMissSteps += len(neighbours)
	if holders := w.indexOf(v); holders != nil {
		n.counted = sorted.Resized(n.counted, len(neighbours))
		clear(n.counted)
		for _, h := range w.held(v) {
			both, w.cacheMissSteps = both.with(single(h.bit)), w.cacheMissSteps+w.missSteps/2
			countItem(n.counted, holders.At(h.place), single(h.bit))
		}
		for place, c := range n.counted {
			if c.vertex = neighbours[place]; c.count >= w.minItems {
				n.contacts = append(sorted.Grow(n.contacts, 1), c)
			}
		}
	} else {
		w.touch(neighbours)
		n.set = append(n.set[:0], w.row(v)...)
		both, n.contacts = foldRow(n.set), w.appendSharingVertices(n.contacts, neighbours, n.set, w.minItems)
	}
	*slot = contactSlot{n.epoch + uint64(v), uint32(from), uint32(len(n.contacts)), both.ambiguous}
	return n.contacts[from:], both.ambiguous
}

func countItem(contacts []contact, places []uint32, item word) {
	for _, place := range places {
		c := &contacts[place]
		c.fold, c.count = c.fold.or(item), c.count+1
	}
}
