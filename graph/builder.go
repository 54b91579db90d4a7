package graph

import (
	"context"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/gather"
)

// Builder collects an instance. The zero value is ready to use.
//
// The numbers that Vertex and Item return count up from 0 and serve only for
// AddEdge, AddArc and AddItem: Build numbers everything anew.
type Builder struct {
	vertices, items       numberer
	edges, arcs, holdings gather.Part
	directed              bool
}

// numberer numbers names in the order in which they first appear.
type numberer struct {
	names *gather.Dictionary
	keys  []uint32 // by number

	// These hold numbers plus one, by key. Only large numbers as names need the map.
	ofSmall, ofText []uint32
	ofLarge         map[uint32]*uint32
}

const smallKeys = 1 << 22

func (a *numberer) number(name string) uint32 {
	if a.names == nil {
		a.names, a.ofLarge = new(gather.Dictionary), map[uint32]*uint32{}
	}
	key := a.names.Key(name)
	slot := a.slot(key)
	if *slot == 0 {
		a.keys = append(a.keys, key)
		*slot = uint32(len(a.keys))
	}
	return *slot - 1
}

func (a *numberer) slot(key uint32) *uint32 {
	table := &a.ofSmall
	if key >= gather.NumberKeys {
		table, key = &a.ofText, key-gather.NumberKeys
	} else if key >= smallKeys {
		if a.ofLarge[key] == nil {
			a.ofLarge[key] = new(uint32)
		}
		return a.ofLarge[key]
	}
	if missing := int(key) + 1 - len(*table); missing > 0 {
		*table = append(*table, make([]uint32, missing)...)
	}
	return &(*table)[key]
}

// Vertex adds the vertex with this name, unless it is there, and returns its number.
func (b *Builder) Vertex(name string) uint32 { return b.vertices.number(name) }

// Item adds the item with this name, unless it is there, and returns its number.
func (b *Builder) Item(name string) uint32 { return b.items.number(name) }

// AddEdge joins two vertices. Direction, repeats and loops are ignored.
func (b *Builder) AddEdge(u, v uint32) {
	if u != v {
		b.edges.AddEdge(b.vertices.keys[u], b.vertices.keys[v])
	}
}

// AddArc joins two vertices in one direction, and makes the graph directed. There, an edge
// from AddEdge runs both ways. Repeats and loops are ignored.
func (b *Builder) AddArc(from, to uint32) {
	if b.directed = true; from != to {
		b.arcs.AddEdge(b.vertices.keys[from], b.vertices.keys[to])
	}
}

// AddItem gives an item to a vertex. Repeats are ignored.
func (b *Builder) AddItem(v, item uint32) { b.holdings.AddItem(b.vertices.keys[v], b.items.keys[item]) }

// Build returns the instance collected so far.
func (b *Builder) Build() *Graph {
	in := gather.Input{
		Vertices: b.vertices.names, Items: b.items.names, Holdings: []*gather.Part{&b.holdings},
		Edges: []*gather.Part{&b.arcs}, Symmetric: []*gather.Part{&b.edges}, Directed: b.directed,
	}
	for _, key := range b.vertices.keys {
		b.edges.AddVertex(key)
	}
	for _, key := range b.items.keys {
		in.MoreItems.Add(key)
	}
	built, _ := gather.Build(context.Background(), in, func() {}) // it fails only with its context
	return flat.Public[Graph](&built)
}
