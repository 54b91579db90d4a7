package grow

import (
	"slices"
	"sync"

	"github.com/cooma/cooma/internal/flat"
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
	slices.SortStableFunc(wanted, func(a, b *index) int {
		return len(n.neighbours(b.vertex)) - len(n.neighbours(a.vertex))
	})
	budget := n.holdings + 2*n.Graph.NumEdges() + 16<<20
	for _, x := range wanted {
		if x.size <= budget {
			budget -= x.size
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
	x.listing.Do(func() {
		if w.indexer == nil {
			w.indexer = flat.NewIndexer(w.items, w.Graph.NumItems())
		}
		x.holders = w.indexer.Index(v, w.neighbours(v), w.AppendUsable(nil, w.ids[v]))
	})
	return &x.holders
}
