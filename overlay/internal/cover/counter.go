package cover

import (
	"math/bits"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// Counter counts how many vertices of a set each sparse base connector holds. It hashes,
// so that a worker's memory follows the set and not the number of base connectors.
type Counter struct {
	IDs, Counts []uint32
	Hits        []Hit

	table []uint32 // one more than a place in IDs, or 0
	shift int
	hubs  sorted.Hubs // the vertices that add no entries
}

// Hit says that the base connector IDs[Entry] holds the vertex at this place in the set.
type Hit struct{ Entry, Place uint32 }

// Count counts for the base connectors numbered from first on. It may leave out those that hold only one vertex of
// the set. The caller wants nothing that lies inside a base connector numbered before done, unless that holds the
// whole set, so Count may also leave out those that hold only a part of what such a one does.
func (t *Counter) Count(c *Cover, set []uint32, first, done uint32) {
	t.IDs, t.Counts, t.Hits = t.IDs[:0], t.Counts[:0], t.Hits[:0]
	if first >= c.sparseEnd {
		return
	}
	total, longest, hub := 0, 0, 0
	for place, v := range set {
		if place%prefetch.Batch == 0 && len(set) > prefetch.Batch {
			c.sparse.Prefetch(prefetch.Next(set, place))
		}
		n := len(sorted.Tail(c.sparse.At(v), first))
		if total += n; n > longest {
			longest, hub = n, place
		}
	}
	if total == longest {
		return
	}
	earlier, found := uint32(0), false
	if total-longest >= c.hubBases {
		earlier, found = t.hubs.Find(set, c.sparse.At, c.hubBases, done)
	}
	if !found {
		t.hubs.Places = append(t.hubs.Places[:0], uint32(hub))
	}
	for _, place := range t.hubs.Places {
		total -= len(sorted.Tail(c.sparse.At(set[place]), first))
	}
	size := bits.Len(uint(min(total+1, c.Bases()-int(first)))) + 1
	t.table, t.shift = sorted.Zeroed(t.table, 1<<size), 32-size
	t.Hits = sorted.Grow(t.Hits, 2*total)
	if found && earlier >= first {
		t.entry(earlier)
	}
	hubs := t.hubs.Places
	for place, v := range set {
		if len(hubs) > 0 && int(hubs[0]) == place {
			hubs = hubs[1:]
			continue
		}
		for _, id := range sorted.Tail(c.sparse.At(v), first) {
			t.record(t.entry(id), uint32(place))
		}
	}
	for _, place := range t.hubs.Places {
		t.recordHub(sorted.Tail(c.sparse.At(set[place]), first), place)
	}
}

// HubsHeldBefore reports whether the vertices are all hubs, and some sparse base connector before a number holds
// them that is not among the exceptions.
func (t *Counter) HubsHeldBefore(c *Cover, vertices []uint32, id uint32, except []uint32) bool {
	return len(vertices) <= c.widestSparse && c.sparse.Size(vertices[0]) >= c.hubBases &&
		t.hubs.ShareBelow(vertices, c.sparse.At, c.hubBases, id, except)
}

// recordHub counts a vertex for only the entries that there are, so a hub costs no more than the rest of the set.
func (t *Counter) recordHub(ids []uint32, place uint32) {
	if len(ids) > sorted.HubRatio*len(t.IDs) {
		for entry, id := range t.IDs {
			if sorted.Has(ids, id) {
				t.record(uint32(entry), place)
			}
		}
		return
	}
	for _, id := range ids {
		if entry := *t.slot(id); entry != 0 {
			t.record(entry-1, place)
		}
	}
}

func (t *Counter) record(entry, place uint32) {
	t.Counts[entry]++
	t.Hits = append(t.Hits, Hit{entry, place})
}

// entry returns that of a base connector, which it adds if there is none.
func (t *Counter) entry(id uint32) uint32 {
	slot := t.slot(id)
	if *slot == 0 {
		t.IDs, t.Counts = append(t.IDs, id), append(t.Counts, 0)
		*slot = uint32(len(t.IDs))
	}
	return *slot - 1
}

func (t *Counter) slot(id uint32) *uint32 {
	at := int(id * 0x9E3779B1 >> t.shift)
	for t.table[at] != 0 && t.IDs[t.table[at]-1] != id {
		at = (at + 1) & (len(t.table) - 1)
	}
	return &t.table[at]
}
