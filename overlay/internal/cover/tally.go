package cover

import (
	"math/bits"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// Tally counts how many vertices of a set each sparse base connector holds. It hashes,
// so that a worker's memory follows the set and not the number of base connectors.
type Tally struct {
	IDs, Counts []uint32
	Hits        []Hit
	table       []uint32 // one more than a place in ids, or 0
	shift       int
}

// Hit says that the base connector ids[entry] holds the vertex at this place in the set.
type Hit struct{ Entry, Place uint32 }

// Count tallies the base connectors numbered from first on. It may leave out
// those that hold only one vertex of the set.
func (t *Tally) Count(c *Cover, set []uint32, first uint32) {
	holding, bases := &c.sparse, len(c.block)-int(first)
	t.IDs, t.Counts, t.Hits = t.IDs[:0], t.Counts[:0], t.Hits[:0]
	if len(holding.Values) == 0 {
		return
	}
	var last []uint32
	total, richest := 0, 0
	for place, v := range set {
		if place%prefetch.Batch == 0 && len(set) > prefetch.Batch {
			holding.Prefetch(prefetch.Next(set, place))
		}
		list := sorted.Tail(holding.At(v), first)
		if total += len(list); len(list) > len(last) {
			last, richest = list, place
		}
	}
	others := total - len(last)
	if others == 0 {
		return
	}
	size := bits.Len(uint(min(others, bases))) + 1
	t.table, t.shift = sorted.Zeroed(t.table, 1<<size), 32-size
	t.Hits = sorted.Grow(t.Hits, 2*others)
	for place, v := range set {
		if place == richest {
			continue
		}
		for _, id := range sorted.Tail(holding.At(v), first) {
			slot := t.slot(id)
			if *slot == 0 {
				t.IDs, t.Counts = append(t.IDs, id), append(t.Counts, 0)
				*slot = uint32(len(t.IDs))
			}
			t.record(*slot-1, place)
		}
	}
	// The richest vertex adds no entries, so a hub costs no more than its company.
	if len(last) > sorted.HubRatio*len(t.IDs) {
		for entry, id := range t.IDs {
			if sorted.Has(last, id) {
				t.record(uint32(entry), richest)
			}
		}
		return
	}
	for _, id := range last {
		if entry := *t.slot(id); entry != 0 {
			t.record(entry-1, richest)
		}
	}
}

func (t *Tally) record(entry uint32, place int) {
	t.Counts[entry]++
	t.Hits = append(t.Hits, Hit{entry, uint32(place)})
}

func (t *Tally) slot(id uint32) *uint32 {
	at := int(id * 0x9E3779B1 >> t.shift)
	for t.table[at] != 0 && t.IDs[t.table[at]-1] != id {
		at = (at + 1) & (len(t.table) - 1)
	}
	return &t.table[at]
}
