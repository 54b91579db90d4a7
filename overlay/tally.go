package overlay

import (
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
)

// tally counts how many vertices of a set each sparse base connector holds. It hashes,
// so that a worker's memory follows the set and not the number of base connectors.
type tally struct {
	ids, counts []uint32
	hits        []hit
	table       []uint32 // one more than a place in ids, or 0
	shift       int
	touched     uint32
}

// hit says that the base connector ids[entry] holds the vertex at this place in the set.
type hit struct{ entry, place uint32 }

// count tallies the base connectors numbered from first on. It may leave out
// those that hold only one vertex of the set.
func (t *tally) count(c *cover, set []uint32, first uint32) {
	holding, bases := &c.sparse, len(c.block)-int(first)
	t.ids, t.counts, t.hits = t.ids[:0], t.counts[:0], t.hits[:0]
	if len(holding.Values) == 0 {
		return
	}
	var last []uint32
	total, richest := 0, 0
	for place, v := range set {
		if place%atOnce == 0 && len(set) > atOnce && holding.Len() > cachedVertices {
			t.touched += touch(holding, set[place:min(place+atOnce, len(set))])
		}
		list := tail(holding.At(v), first)
		if total += len(list); len(list) > len(last) {
			last, richest = list, place
		}
	}
	others := total - len(last)
	if others == 0 {
		return
	}
	size := bits.Len(uint(min(others, bases))) + 1
	t.table, t.shift = zeroed(t.table, 1<<size), 32-size
	t.hits = sorted.Grow(t.hits, 2*others)
	for place, v := range set {
		if place == richest {
			continue
		}
		for _, id := range tail(holding.At(v), first) {
			slot := t.slot(id)
			if *slot == 0 {
				t.ids, t.counts = append(t.ids, id), append(t.counts, 0)
				*slot = uint32(len(t.ids))
			}
			t.record(*slot-1, place)
		}
	}
	// The richest vertex adds no entries, so a hub costs no more than its company.
	if len(last) > hubRatio*len(t.ids) {
		for entry, id := range t.ids {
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

func (t *tally) record(entry uint32, place int) {
	t.counts[entry]++
	t.hits = append(t.hits, hit{entry, uint32(place)})
}

func (t *tally) slot(id uint32) *uint32 {
	at := int(id * 0x9E3779B1 >> t.shift)
	for t.table[at] != 0 && t.ids[t.table[at]-1] != id {
		at = (at + 1) & (len(t.table) - 1)
	}
	return &t.table[at]
}
