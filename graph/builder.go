package graph

import (
	"context"

	"github.com/cooma/cooma/internal/gather"
)

// Builder collects an instance. The zero value is ready to use.
//
// The numbers that Vertex and Item return count up from 0 and serve only for
// AddEdge and AddItem: Build numbers everything anew.
type Builder struct {
	vertices, items arrivals
	edges, holdings gather.Part
}

// arrivals numbers names in the order in which they first appear.
type arrivals struct {
	names   *gather.Dictionary
	keys    []uint32 // by number
	numbers map[uint32]uint32
}

func (a *arrivals) number(name string) uint32 {
	if a.names == nil {
		a.names, a.numbers = new(gather.Dictionary), map[uint32]uint32{}
	}
	key := a.names.Key(name)
	number, ok := a.numbers[key]
	if !ok {
		number = uint32(len(a.keys))
		a.keys, a.numbers[key] = append(a.keys, key), number
	}
	return number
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

// AddItem gives an item to a vertex. Repeats are ignored.
func (b *Builder) AddItem(v, item uint32) { b.holdings.AddItem(b.vertices.keys[v], b.items.keys[item]) }

// Build returns the instance collected so far.
func (b *Builder) Build() *Graph {
	in := gather.Input{Vertices: b.vertices.names, Items: b.items.names, Edges: []*gather.Part{&b.edges}, Holdings: []*gather.Part{&b.holdings}}
	for _, key := range b.vertices.keys {
		b.edges.Vertices.Add(key)
	}
	for _, key := range b.items.keys {
		in.MoreItems.Add(key)
	}
	built, _ := gather.Build(context.Background(), in, func() {}) // it fails only with its context
	return (*Graph)(built.Graph())
}
