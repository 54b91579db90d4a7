package graph

import "github.com/cooma/cooma/internal/flat"

// Graph is an instance. Make one with a [Builder].
type Graph flat.Opaque

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return flat.Of(g).NumVertices() }

// NumEdges returns the number of undirected edges.
func (g *Graph) NumEdges() int { return flat.Of(g).NumEdges() }

// NumItems returns the number of distinct items.
func (g *Graph) NumItems() int { return flat.Of(g).NumItems() }

// Neighbours returns the vertices adjacent to v, in ascending order.
func (g *Graph) Neighbours(v uint32) []uint32 { return flat.Of(g).Neighbours(v) }

// Items returns the items that v holds, in ascending order.
func (g *Graph) Items(v uint32) []uint32 { return flat.Of(g).Items(v) }

// VertexName returns the name of vertex v.
func (g *Graph) VertexName(v uint32) string { return flat.Of(g).VertexName(v) }

// ItemName returns the name of an item.
func (g *Graph) ItemName(item uint32) string { return flat.Of(g).ItemName(item) }

// Vertex returns the number of the vertex with this name, if there is one.
func (g *Graph) Vertex(name string) (uint32, bool) { return flat.Of(g).Vertex(name) }

// Item returns the number of the item with this name, if there is one.
func (g *Graph) Item(name string) (uint32, bool) { return flat.Of(g).Item(name) }
