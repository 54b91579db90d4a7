package encode

import (
	"encoding/binary"
	"slices"
	"strings"
)

const (
	dictionaryKeys = 1 << 16 // so that an index takes two bytes
	slotBits       = 17
)

// dictionary numbers the distinct values of a Parquet column. It finds them by a key: the bits of a number, or an id.
type dictionary struct {
	entries int
	values  []byte // in the plain encoding

	slots []uint32 // an open hash table of places in keys, plus one
	keys  []dictionaryKey
	// Two ids may have the same label, and Arrow misreads a dictionary with repeats.
	byText map[string]uint16
}

type dictionaryKey struct {
	key   uint64
	index uint16
}

func (d *dictionary) reset() {
	if d.slots == nil {
		d.slots, d.byText = make([]uint32, 1<<slotBits), map[string]uint16{}
	} else if len(d.keys) > 0 {
		clear(d.slots)
		clear(d.byText)
	}
	d.entries, d.values, d.keys = 0, d.values[:0], d.keys[:0]
}

// fits reports whether so many more keys surely fit.
func (d *dictionary) fits(keys int) bool { return len(d.keys)+keys <= dictionaryKeys }

// slot returns the slot that holds a key, or else the empty one that would.
func (d *dictionary) slot(key uint64) *uint32 {
	for at := key * 0x9e3779b97f4a7c15 >> (64 - slotBits); ; at = (at + 1) % (1 << slotBits) {
		if slot := &d.slots[at]; *slot == 0 || d.keys[*slot-1].key == key {
			return slot
		}
	}
}

func (d *dictionary) number(bits uint64) (index uint16) {
	slot := d.slot(bits)
	if *slot == 0 {
		d.keys = append(d.keys, dictionaryKey{bits, uint16(d.entries)})
		d.values = binary.LittleEndian.AppendUint64(d.values, bits)
		*slot = uint32(len(d.keys))
		d.entries++
	}
	return d.keys[*slot-1].index
}

// appendIndices appends the index of each id's name.
func (d *dictionary) appendIndices(out []byte, ids []uint32, names *Names) []byte {
	at := len(out)
	out = slices.Grow(out, 2*len(ids))[:at+2*len(ids)]
	for i, id := range ids {
		slot := d.slot(uint64(id))
		if *slot == 0 {
			d.keys = append(d.keys, dictionaryKey{uint64(id), d.text(names.Name(id))})
			*slot = uint32(len(d.keys))
		}
		binary.LittleEndian.PutUint16(out[at+2*i:], d.keys[*slot-1].index)
	}
	return out
}

func (d *dictionary) text(name string) (index uint16) {
	name = strings.ToValidUTF8(name, "\uFFFD")
	index, known := d.byText[name]
	if !known {
		index, d.values = uint16(d.entries), appendByteArray(d.values, name)
		d.byText[name] = index
		d.entries++
	}
	return index
}
