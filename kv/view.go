package kv

import (
	"cmp"
	"context"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/surprise"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/labels"
)

// View looks up single vertices, items and labels, and reads only what it needs; [Store.Graph] reads everything.
// Vertices and items have the numbers that they have in that graph, and lists must not be changed.
//
// A view is for one goroutine, and keeps the labels that the store had when it was made. After a
// failure to read, its answers are empty or wrong: call Err before you rely on them.
type View struct {
	Vertices, Items Names

	store  *Store
	source *source
	labels *labels.File
}

// View returns a view, which must be closed. It fails with [ErrClosed] once the store is closed.
func (s *Store) View() (*View, error) {
	file, err := s.openLabels()
	if err != nil {
		return nil, err
	}
	v := &View{store: s, source: s.newSource(), labels: file}
	v.Vertices = Names{v, labels.Vertices, s.db.State.Vertices, instance.VertexNames}
	v.Items = Names{v, labels.Items, s.db.State.Items, instance.ItemNames}
	return v, nil
}

// Err returns the first failure to read.
func (v *View) Err() error { return cmp.Or(v.source.err, v.store.errIfClosed()) }

// Close releases the view.
func (v *View) Close() { v.labels.Close() }

// Neighbours returns the vertices adjacent to one, in ascending order.
func (v *View) Neighbours(vertex uint32) []uint32 { return v.source.list(instance.Neighbours, vertex) }

// Successors returns, in ascending order, the neighbours to which a vertex has an arc.
// Unless the store is [Info.Directed], those are all its neighbours.
func (v *View) Successors(vertex uint32) []uint32 {
	if !v.store.db.State.Directed {
		return v.Neighbours(vertex)
	}
	return v.source.list(instance.Arcs, vertex)
}

// ItemsOf returns the items that a vertex holds, in ascending order.
func (v *View) ItemsOf(vertex uint32) []uint32 { return v.source.list(instance.Items, vertex) }

// Holders counts the vertices that hold an item. The first call on an open store reads the items of every vertex.
func (v *View) Holders(item uint32) int {
	counts, err := v.store.holderCounts()
	if err != nil {
		v.source.err = cmp.Or(v.source.err, err)
		return 0
	}
	return int(counts[item])
}

func (s *Store) countHolders() ([]int32, error) {
	in, err := s.load(instance.Items)
	if err != nil {
		return nil, err
	}
	counts := make([]int32, s.db.State.Items)
	for _, item := range in.Holdings.Values {
		counts[item]++
	}
	return counts, nil
}

// Connector names the connector with these ascending vertices and shared items.
// Unless maxNames is 0, it names no more vertices than that.
func (v *View) Connector(vertices, items []uint32, edges, maxNames int) Connector {
	n := namer{View: v, most: maxNames}
	return n.connector(vertices, items, edges)
}

// Surprise scores one connector, as an order [BySurprise] would. It reads the items of every vertex of the graph.
func (v *View) Surprise(
	ctx context.Context, vertices, items []uint32, edges int,
) (bits float64, holders int, err error) {
	for u := range uint32(v.Vertices.Len()) {
		if u%(1<<16) == 0 && ctx.Err() != nil {
			return 0, 0, ctx.Err()
		}
		holders += sorted.Bit(sorted.Subset(items, v.ItemsOf(u)))
	}
	shape := surprise.Shape{Size: len(vertices), Cut: -2 * edges, Items: len(items), FewestItems: v.Items.Len()}
	for _, u := range vertices {
		shape.Cut += len(v.Neighbours(u))
		shape.FewestItems = min(shape.FewestItems, len(v.ItemsOf(u)))
	}
	return roundedBits(surprise.NewModel(v.Vertices.Len()).Bits(shape, holders)), holders, v.Err()
}
