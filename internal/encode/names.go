package encode

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// Names gives the text of numbered vertices or items. It is for one goroutine and one format,
// since it keeps the names that it has escaped, in memory that does not grow with their number.
type Names struct {
	Count int
	Name  func(id uint32) string

	mayRepeat bool       // two ids may have the same text, as labels do
	slots     []nameSlot // by the low bits of an id
	escaped   []byte
	// Where most lookups miss, keeping names costs more than it saves. So after every trialMisses
	// the keeping may pause for pausedLookups, during which lookups is negative.
	lookups, misses int
}

// nameSlot says where an escaped name lies. A length of 0 marks a name that its escaper declined.
type nameSlot struct{ idPlusOne, start, length uint32 }

const (
	mostNameSlots    = 1 << 17
	mostEscapedBytes = 4 << 20
	trialMisses      = 1 << 16
	pausedLookups    = 1 << 20
	shortName        = 32 // bytes that one fixed move copies
)

// escaper appends a name as some format writes it, with the separator that follows it. It appends
// nothing if the name cannot be written without regard to its neighbours.
type escaper func(out []byte, name string) []byte

// appendAll appends the escaped names, or reports that one was declined. It must always be given the same escaper.
func (n *Names) appendAll(out []byte, ids []uint32, escape escaper) (_ []byte, ok bool) {
	if n.lookups += len(ids); n.lookups < 0 {
		return n.appendAnew(out, ids, escape)
	}
	if n.slots == nil {
		n.slots = make([]nameSlot, min(1<<bits.Len(uint(n.Count)), mostNameSlots))
	}
	slots := n.slots
	for _, id := range ids {
		slot := &slots[int(id)&(len(slots)-1)]
		if slot.idPlusOne != id+1 {
			*slot = n.remember(id, escape)
		}
		at, start, length := len(out), int(slot.start), int(slot.length)
		switch {
		case length == 0:
			return out, false
		case length <= shortName && at+shortName <= cap(out):
			text := [shortName]byte(n.escaped[start : start+shortName]) // a direct copy would call memmove
			*(*[shortName]byte)(out[at : at+shortName]) = text
			out = out[:at+length]
		default:
			out = append(out, n.escaped[start:start+length]...)
		}
	}
	return out, true
}

// appendAnew is appendAll for names that are not worth keeping.
func (n *Names) appendAnew(out []byte, ids []uint32, escape escaper) (_ []byte, ok bool) {
	for _, id := range ids {
		before := len(out)
		if out = escape(out, n.Name(id)); len(out) == before {
			return out, false
		}
	}
	return out, true
}

func (n *Names) remember(id uint32, escape escaper) nameSlot {
	if n.misses++; n.misses == trialMisses {
		n.misses, n.lookups = 0, -pausedLookups*sorted.Bit(n.lookups < 2*trialMisses)
	}
	if len(n.escaped) > mostEscapedBytes {
		clear(n.slots)
		n.escaped = n.escaped[:0]
	}
	start := len(n.escaped)
	n.escaped = slices.Grow(escape(n.escaped, n.Name(id)), shortName)
	return nameSlot{id + 1, uint32(start), uint32(len(n.escaped) - start)}
}

// Named returns the names of numbered vertices or items.
func Named(ids []uint32, nameOf func(uint32) string) []string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = nameOf(id)
	}
	return names
}
