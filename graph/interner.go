package graph

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/internal/natural"
)

// interner numbers names in the order in which they first appear.
type interner struct {
	names  []string
	byName nameTable
	// byValue spares the table for small decimal names, the usual kind. It holds numbers plus one.
	byValue []uint32
}

const maxDirectValue = 1 << 22

func (in *interner) intern(name string) uint32 {
	if value, ok := decimal(name); ok && value < maxDirectValue {
		if missing := int(value) + 1 - len(in.byValue); missing > 0 {
			in.byValue = append(in.byValue, make([]uint32, missing)...)
		}
		if in.byValue[value] == 0 {
			in.byValue[value] = in.add(name) + 1
		}
		return in.byValue[value] - 1
	}
	in.byName.makeRoom(in.names)
	slot := in.byName.find(name, in.names)
	if slot.number == 0 {
		if normal := norm.NFC.String(name); normal != name {
			return in.intern(normal)
		}
		*slot = nameSlot{in.add(name) + 1, headOf(name)}
		in.byName.used++
	}
	return slot.number - 1
}

// nameTable is a hash table that keeps the start of each name in its slot. A
// lookup then costs one cache miss where a map of strings costs three, and on a
// large graph those are most of the time that reading takes.
type nameTable struct {
	slots []nameSlot
	used  int
}

type nameSlot struct {
	number uint32 // plus one; 0 in an empty slot
	head   nameHead
}

// nameHead is a name's length, up to 255, and as much of it as fits.
type nameHead [28]byte

var nameSeed = maphash.MakeSeed()

func headOf(name string) (head nameHead) {
	head[0] = byte(min(len(name), 255))
	copy(head[1:], name)
	return head
}

// find returns the name's slot, or the empty one where it belongs.
func (t *nameTable) find(name string, names []string) *nameSlot {
	head, mask := headOf(name), uint64(len(t.slots)-1)
	for at := maphash.String(nameSeed, name); ; at++ {
		slot := &t.slots[at&mask]
		if slot.number == 0 || (slot.head == head && (len(name) < len(head) || names[slot.number-1] == name)) {
			return slot
		}
	}
}

func (t *nameTable) makeRoom(names []string) {
	if 3*t.used < 2*len(t.slots) {
		return
	}
	old := t.slots
	t.slots = make([]nameSlot, max(2*len(old), 64))
	for _, slot := range old {
		if slot.number != 0 {
			*t.find(names[slot.number-1], names) = slot
		}
	}
}

func (in *interner) add(name string) uint32 {
	in.names = append(in.names, strings.Clone(name))
	return uint32(len(in.names) - 1)
}

// decimal returns the value of a name that is a number with no leading zero.
func decimal(name string) (value uint64, ok bool) {
	if name == "" || len(name) > 19 || (name[0] == '0' && len(name) > 1) {
		return 0, false
	}
	for i := range len(name) {
		if !isDigit(name[i]) {
			return 0, false
		}
		value = value*10 + uint64(name[i]-'0')
	}
	return value, true
}

// sorted returns the names in natural order, and the place there of each provisional number.
func (in *interner) sorted() (names, []uint32) {
	type entry struct {
		value   uint64
		id      uint32
		numeric bool
	}
	order := make([]entry, len(in.names))
	for id, name := range in.names {
		value, numeric := decimal(name)
		order[id] = entry{value, uint32(id), numeric}
	}
	slices.SortFunc(order, func(a, b entry) int {
		if a.numeric && b.numeric {
			return cmp.Compare(a.value, b.value)
		}
		return natural.Compare(in.names[a.id], in.names[b.id])
	})
	sorted, place := make(names, len(order)), make([]uint32, len(order))
	for at, e := range order {
		sorted[at], place[e.id] = in.names[e.id], uint32(at)
	}
	return sorted, place
}
