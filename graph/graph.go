package graph

import "github.com/cooma/cooma/internal/flat"

// Graph is an instance. Make one with a [Builder].
type Graph struct {
	vertexNames, itemNames flat.Names
	neighbours, items      flat.Lists
}

// Assemble is for packages ingest and kv. Its argument's type is internal, so other programs have no use for it.
func Assemble(in flat.Instance) *Graph {
	return &Graph{in.VertexNames, in.ItemNames, in.Neighbours, in.Items}
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return g.vertexNames.Len() }

// NumEdges returns the number of undirected edges.
func (g *Graph) NumEdges() int { return len(g.neighbours.Values) / 2 }

// NumItems returns the number of distinct items.
func (g *Graph) NumItems() int { return g.itemNames.Len() }

// Neighbours returns the vertices adjacent to v, in ascending order.
func (g *Graph) Neighbours(v uint32) []uint32 { return g.neighbours.At(v) }

// Items returns the items that v holds, in ascending order.
func (g *Graph) Items(v uint32) []uint32 { return g.items.At(v) }

// VertexName returns the name of vertex v.
func (g *Graph) VertexName(v uint32) string { return g.vertexNames.At(v) }

// ItemName returns the name of an item.
func (g *Graph) ItemName(item uint32) string { return g.itemNames.At(item) }

// Vertex returns the number of the vertex with this name, if there is one.
func (g *Graph) Vertex(name string) (uint32, bool) { return g.vertexNames.Find(name) }

// Item returns the number of the item with this name, if there is one.
func (g *Graph) Item(name string) (uint32, bool) { return g.itemNames.Find(name) }
