package graph

import "github.com/cooma/cooma/internal/flat"

// Graph is an instance. Make one with a [Builder].
type Graph flat.Opaque

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return flat.Of(g).NumVertices() }

// NumEdges returns the number of undirected edges. Two arcs between the same vertices are one edge.
func (g *Graph) NumEdges() int { return flat.Of(g).NumEdges() }

// NumItems returns the number of distinct items.
func (g *Graph) NumItems() int { return flat.Of(g).NumItems() }

// Directed reports whether the edges have a direction. Only mining for strong connectivity uses it.
func (g *Graph) Directed() bool { return flat.Of(g).Arcs != nil }

// Successors returns the vertices to which v has an arc, in ascending order.
// In an undirected graph they are its neighbours.
func (g *Graph) Successors(v uint32) []uint32 { return flat.Of(g).Successors(v) }

// Neighbours returns the vertices adjacent to v in either direction, in ascending order.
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

// WithoutIsolated returns a copy that lacks the vertices that have no edge, and then the items that no vertex holds.
// It does what ingest.Options.DropIsolated does.
func (g *Graph) WithoutIsolated() *Graph {
	changed := flat.Of(g).Clone()
	changed.DropIsolated()
	return flat.Public[Graph](changed)
}

// WithoutCommonItems returns a copy that lacks the items that more than maxHolders vertices hold.
// It does what ingest.Options.MaxHolders does, and likewise takes 0 for no limit.
func (g *Graph) WithoutCommonItems(maxHolders int) *Graph {
	changed := flat.Of(g).Clone()
	if maxHolders > 0 {
		changed.DropCommonItems(maxHolders)
	}
	return flat.Public[Graph](changed)
}
