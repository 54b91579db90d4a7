package kv

import (
	"cmp"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/instance"
)

// namer turns records into connectors.
type namer struct {
	*View
	most   int // vertices to name, or 0 for all
	sharer holdings.Sharer
	common []uint32
	slab   []string // lists are carved from large allocations
}

// shared returns, until the next call, the items common to the vertices, of which the record says there are count.
func (n *namer) shared(vertices []uint32, count int) []uint32 {
	if n.source.whole(instance.Items) != nil {
		if n.sharer.Table == nil {
			n.sharer.Table = n.store.holdings()
		}
		return n.sharer.Shared(vertices, count)
	}
	n.common = append(n.common[:0], n.ItemsOf(vertices[0])...)
	for i := 1; i < len(vertices) && len(n.common) > count; i++ {
		n.common = sorted.Intersect(n.common[:0], n.common, n.ItemsOf(vertices[i]))
	}
	return n.common
}

func (n *namer) connector(vertices, items []uint32, edges int) Connector {
	named := vertices[:min(len(vertices), cmp.Or(n.most, len(vertices)))]
	c := Connector{Vertices: n.carve(len(named)), Items: n.carve(len(items)), Edges: edges, Omitted: len(vertices) - len(named)}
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
		c.VertexLabels = n.carve(len(named))
		fill(c.VertexLabels, named, n.Vertices.Label)
	}
	if n.Items.Labelled() {
		c.ItemLabels = n.carve(len(items))
		fill(c.ItemLabels, items, n.Items.Label)
	}
	return c
}

func (n *namer) carve(length int) []string {
	if n.slab == nil || len(n.slab) < length {
		n.slab = make([]string, max(length, 512))
	}
	list := n.slab[:length:length]
	n.slab = n.slab[length:]
	return list
}

func fill(list []string, numbers []uint32, text func(uint32) string) {
	for i, number := range numbers {
		list[i] = text(number)
	}
}
