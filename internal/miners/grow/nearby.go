package grow

import "github.com/cooma/cooma/internal/sorted"

// nearby keeps, for the vertices that a root's search has lately passed, their neighbours that share enough
// with both. Where the network has no rows, those are dear to find, and few of all the neighbours.
type nearby struct {
	slots    [nearbySlots]nearbySlot
	contacts []contact // of all the slots
	epoch    uint64
	tally    []contact
	set      []word
}

type nearbySlot struct {
	tag      uint64 // epoch plus the vertex
	from, to uint32
	blurred  word
}

const nearbySlots, nearbyContacts = 1 << 11, 1 << 15

func (w *worker) forgetNearby() {
	w.nearby.contacts = w.nearby.contacts[:0]
	w.nearby.epoch += uint64(len(w.names))
}

// near returns the contacts of a vertex that is no hub. They are good until the next call.
func (w *worker) near(v uint32) (_ []contact, blurred word) {
	n := &w.nearby
	slot := &n.slots[v%nearbySlots]
	if slot.tag == n.epoch+uint64(v) {
		return n.contacts[slot.from:slot.to], slot.blurred
	}
	if len(n.contacts) > nearbyContacts {
		w.forgetNearby()
	}
	from, neighbours := len(n.contacts), w.neighbours(v)
	var both folded
	w.cold += len(neighbours)
	if holders := w.indexOf(v); holders != nil {
		n.tally = sorted.Resized(n.tally, len(neighbours))
		clear(n.tally)
		for _, h := range w.held(v) {
			both, w.cold = both.with(single(h.bit)), w.cold+w.missSteps/2
			tally(n.tally, holders.At(h.place), single(h.bit))
		}
		for place, c := range n.tally {
			if c.vertex = neighbours[place]; c.count >= w.minItems {
				n.contacts = append(sorted.Grow(n.contacts, 1), c)
			}
		}
	} else {
		w.touch(neighbours)
		n.set = append(n.set[:0], w.row(v)...)
		both, n.contacts = foldRow(n.set), w.appendMet(n.contacts, neighbours, n.set, w.minItems)
	}
	*slot = nearbySlot{n.epoch + uint64(v), uint32(from), uint32(len(n.contacts)), both.blurred}
	return n.contacts[from:], both.blurred
}

func tally(contacts []contact, places []uint32, item word) {
	for _, place := range places {
		c := &contacts[place]
		c.fold, c.count = c.fold.or(item), c.count+1
	}
}
