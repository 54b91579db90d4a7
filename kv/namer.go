package kv

import (
	"cmp"

	"github.com/cooma/cooma/kv/internal/instance"
)

// namer turns records into connectors.
type namer struct {
	*View
	most  int // vertices to name, or 0 for all
	names slab[string]
	ids   slab[uint32]
}

// shared returns, until the next call, the items common to the vertices, of which the record says there are count.
func (n *namer) shared(vertices []uint32, count int) []uint32 {
	return n.source.sharedItems(vertices, count)
}

// row names the connector of these vertices, which share this many items. It copies the vertices.
func (n *namer) row(vertices []uint32, edges, items int) Row {
	shared := n.shared(vertices, items)
	row := Row{n.connector(vertices, shared, edges), n.ids.take(len(vertices)), n.ids.take(len(shared))}
	copy(row.VertexIDs, vertices)
	copy(row.ItemIDs, shared)
	return row
}

func (n *namer) connector(vertices, items []uint32, edges int) Connector {
	named := vertices[:min(len(vertices), cmp.Or(n.most, len(vertices)))]
	c := Connector{Edges: edges, Omitted: len(vertices) - len(named)}
	c.Vertices, c.Items = n.names.take(len(named)), n.names.take(len(items))
	if in := n.source.whole(instance.VertexNames); in != nil {
		fill(c.Vertices, named, in.VertexNames.At)
	} else {
		fill(c.Vertices, named, n.Vertices.Name)
	}
	if in := n.source.whole(instance.ItemNames); in != nil {
		fill(c.Items, items, in.ItemNames.At)
	} else {
		fill(c.Items, items, n.Items.Name)
	}
	if n.Vertices.Labelled() {
		c.VertexLabels = n.names.take(len(named))
		fill(c.VertexLabels, named, n.Vertices.Label)
	}
	if n.Items.Labelled() {
		c.ItemLabels = n.names.take(len(items))
		fill(c.ItemLabels, items, n.Items.Label)
	}
	return c
}

// slab cuts short lists from large allocations, which spares the allocator a call for each.
type slab[T any] []T

func (s *slab[T]) take(length int) []T {
	if *s == nil || len(*s) < length {
		*s = make([]T, max(length, 512))
	}
	list := (*s)[:length:length]
	*s = (*s)[length:]
	return list
}

func fill(list []string, numbers []uint32, text func(uint32) string) {
	for i, number := range numbers {
		list[i] = text(number)
	}
}
