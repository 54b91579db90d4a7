package grow

import (
	"slices"
	"sync"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// index lists the neighbours of one vertex by item. It is made when a search first comes to the vertex.
type index struct {
	vertex  uint32
	size    int // in values of four bytes
	listing sync.Once
	holders flat.Lists // for each item of the vertex: places among its neighbours, ascending
}

// indexDegree is the fewest neighbours that are worth an index: among those of a hub if there are rows.
func (n *network) indexDegree() int {
	if n.rows != nil {
		return n.tuning.HubDegree
	}
	return max(n.tuning.HubDegree/32, 1)
}

// allowIndexes leaves the vertices of most neighbours theirs, while those come to at most a few times the instance.
func (n *network) allowIndexes() {
	var wanted []*index
	for _, c := range n.chunks {
		wanted = append(wanted, c.indexes...)
	}
	wanted = slices.DeleteFunc(wanted, func(x *index) bool { return x == nil })
	slices.SortStableFunc(wanted, func(a, b *index) int { return len(n.neighbours(b.vertex)) - len(n.neighbours(a.vertex)) })
	room := n.holdings + 2*n.Graph.NumEdges() + 16<<20
	for _, x := range wanted {
		if x.size <= room {
			room -= x.size
		} else {
			n.chunks[x.vertex/chunkSize].indexes[x.vertex%chunkSize] = nil
		}
	}
}

// indexOf returns nil if v has none.
func (w *worker) indexOf(v uint32) *flat.Lists {
	indexes := w.chunks[v/chunkSize].indexes
	if indexes == nil || indexes[v%chunkSize] == nil {
		return nil
	}
	x := indexes[v%chunkSize]
	x.listing.Do(func() { w.lister.list(&x.holders, v) })
	return &x.holders
}

// lister makes indexes.
type lister struct {
	places  []uint32 // by item: one more than its place among those of the vertex, or 0
	shared  flat.Lists
	usable  []uint32
	touched uint32
	*network
}

func (l *lister) list(holders *flat.Lists, v uint32) {
	items, neighbours := l.items(v), l.neighbours(v)
	l.places, l.usable = resized(l.places, l.Graph.NumItems()), l.AppendUsable(l.usable[:0], l.names[v])
	place := 0
	for _, item := range l.usable {
		place += slices.Index(items[place:], item)
		l.places[item] = uint32(place + 1)
	}
	l.shared.Reset()
	for _, u := range neighbours {
		l.touched += l.items(u)[0] // these cache misses overlap
	}
	for _, u := range neighbours {
		others, n := l.items(u), len(l.shared.Values)
		if len(others) > lopsided*len(items) {
			others = sorted.Intersect(nil, items, others)
		}
		values, places := sorted.Grow(l.shared.Values, len(others))[:n+len(others)], l.places
		for _, item := range others {
			values[n] = places[item] - 1
			n += sorted.Bit(places[item] != 0)
		}
		l.shared.Values = values[:n]
		l.shared.End()
	}
	holders.Invert(len(neighbours), l.shared.At, len(items))
	for _, item := range l.usable {
		l.places[item] = 0
	}
}
