package encode

import (
	"encoding/binary"
	"slices"
	"strings"
)

const (
	dictionaryKeys = 1 << 16 // so that an index takes two bytes
	slotBits       = 17
	hashFactor     = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
)

// dictionary numbers the distinct values of a Parquet column. It finds them by a key: the bits of a number, or an id.
type dictionary struct {
	entries int
	values  []byte // in the plain encoding

	slots *[1 << slotBits]dictionarySlot // an open hash table
	used  []uint32                       // the places in it that hold a key
	// Two ids may have the same text, and Arrow misreads a dictionary with repeats.
	byText map[string]uint16
}

// dictionarySlot holds its key in halves, so that it takes only 12 bytes.
type dictionarySlot struct {
	low, high uint32
	index     uint16
	used      bool
}

func (d *dictionary) reset() {
	if d.slots == nil {
		d.slots, d.byText = new([1 << slotBits]dictionarySlot), map[string]uint16{}
	}
	for _, at := range d.used {
		d.slots[at].used = false
	}
	clear(d.byText)
	d.entries, d.values, d.used = 0, d.values[:0], d.used[:0]
}

// fits reports whether so many more keys surely fit.
func (d *dictionary) fits(keys int) bool { return len(d.used)+keys <= dictionaryKeys }

// find returns the slot of a key. If that was not there, it is added, and the caller must set its index.
func (d *dictionary) find(key uint64) (slot *dictionarySlot, added bool) {
	for at := key * hashFactor >> (64 - slotBits); ; at = (at + 1) % (1 << slotBits) {
		if slot = &d.slots[at]; !slot.used {
			*slot = dictionarySlot{low: uint32(key), high: uint32(key >> 32), used: true}
			d.used = append(d.used, uint32(at))
			return slot, true
		}
		if slot.low == uint32(key) && slot.high == uint32(key>>32) {
			return slot, false
		}
	}
}

func (d *dictionary) number(bits uint64) (index uint16) {
	slot, added := d.find(bits)
	if added {
		slot.index, d.values = uint16(d.entries), binary.LittleEndian.AppendUint64(d.values, bits)
		d.entries++
	}
	return slot.index
}

// appendIndices appends the index of each id's name.
func (d *dictionary) appendIndices(out []byte, ids []uint32, names *Names) []byte {
	at := len(out)
	out = slices.Grow(out, 2*len(ids))[:at+2*len(ids)]
	for i, id := range ids {
		slot := &d.slots[uint64(id)*hashFactor>>(64-slotBits)]
		if !slot.used || slot.low != id { // most are in the first place that find would try
			var added bool
			if slot, added = d.find(uint64(id)); added {
				slot.index = d.text(names.Name(id), names.mayRepeat)
			}
		}
		binary.LittleEndian.PutUint16(out[at+2*i:], slot.index)
	}
	return out
}

func (d *dictionary) text(name string, mayRepeat bool) (index uint16) {
	index = uint16(d.entries)
	if name = validText(name); mayRepeat || strings.Contains(name, replacement) {
		if known, ok := d.byText[name]; ok {
			return known
		}
		d.byText[name] = index
	}
	d.values = appendByteArray(d.values, name)
	d.entries++
	return index
}
