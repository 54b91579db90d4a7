// Package flat holds an instance as plain arrays, which can be filled on all cores, and its binary form.
package flat

import (
	"slices"

	"github.com/cooma/cooma/internal/memory"
)

// Graph is an instance. Every internal package works on this type. Once a graph is shared, nothing in it changes.
type Graph struct {
	VertexNames, ItemNames Names
	// Adjacency and Holdings have an ascending list for each vertex: its neighbours, and its items.
	Adjacency, Holdings Lists
	// Arcs is nil unless the graph is directed. Then it lists the neighbours to which each vertex has an arc.
	Arcs *Lists
	// ItemsAbsent says that each vertex holds the items that it lacked in the input. It is no part of the binary form.
	ItemsAbsent bool
}

// Opaque is what the public graph.Graph is defined as, so that other modules cannot reach the arrays.
type Opaque = struct{ arrays *Graph }

// Of returns the arrays of a graph.Graph.
func Of[G ~Opaque](g *G) *Graph {
	if arrays := Opaque(*g).arrays; arrays != nil {
		return arrays
	}
	return new(Graph)
}

// Public returns a graph.Graph that shares the arrays of g.
func Public[G ~Opaque](g *Graph) *G { return &G{arrays: g} }

// NumVertices counts the vertices.
func (g *Graph) NumVertices() int { return g.VertexNames.Len() }

// NumEdges counts the edges.
func (g *Graph) NumEdges() int { return len(g.Adjacency.Values) / 2 }

// NumItems counts the items.
func (g *Graph) NumItems() int { return g.ItemNames.Len() }

// Neighbours of v, ascending.
func (g *Graph) Neighbours(v uint32) []uint32 { return g.Adjacency.At(v) }

// Successors of v, ascending. In an undirected graph they are its neighbours.
func (g *Graph) Successors(v uint32) []uint32 {
	if g.Arcs == nil {
		return g.Neighbours(v)
	}
	return g.Arcs.At(v)
}

// EdgesFrom lists each edge or arc at just one vertex: it returns the successors of v, or else its later neighbours.
func (g *Graph) EdgesFrom(v uint32) []uint32 {
	if g.Arcs != nil {
		return g.Arcs.At(v)
	}
	later, _ := slices.BinarySearch(g.Neighbours(v), v)
	return g.Neighbours(v)[later:]
}

// Items of v, ascending.
func (g *Graph) Items(v uint32) []uint32 { return g.Holdings.At(v) }

// VertexName names a vertex.
func (g *Graph) VertexName(v uint32) string { return g.VertexNames.At(v) }

// ItemName names an item.
func (g *Graph) ItemName(item uint32) string { return g.ItemNames.At(item) }

// Vertex finds a vertex by name.
func (g *Graph) Vertex(name string) (uint32, bool) { return g.VertexNames.Find(name) }

// Item finds an item by name.
func (g *Graph) Item(name string) (uint32, bool) { return g.ItemNames.Find(name) }

// Size returns what the graph's memory depends on.
func (g *Graph) Size() memory.Size {
	return memory.Size{
		Vertices: int64(g.NumVertices()), Edges: int64(g.NumEdges()), Holdings: int64(len(g.Holdings.Values)),
		NameBytes: int64(len(g.VertexNames.Text) + len(g.ItemNames.Text)),
	}
}

// Holders counts the vertices that hold each item.
func (g *Graph) Holders() []int {
	holders := make([]int, g.ItemNames.Len())
	for _, item := range g.Holdings.Values {
		holders[item]++
	}
	return holders
}
