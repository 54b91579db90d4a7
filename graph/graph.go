package graph

// Graph is an instance. Make one with a [Builder].
type Graph struct {
	vertexNames, itemNames names
	neighbours, items      lists
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return len(g.vertexNames) }

// NumEdges returns the number of undirected edges.
func (g *Graph) NumEdges() int { return len(g.neighbours.values) / 2 }

// NumItems returns the number of distinct items.
func (g *Graph) NumItems() int { return len(g.itemNames) }

// Neighbours returns the vertices adjacent to v, in ascending order.
func (g *Graph) Neighbours(v uint32) []uint32 { return g.neighbours.at(v) }

// Items returns the items that v holds, in ascending order.
func (g *Graph) Items(v uint32) []uint32 { return g.items.at(v) }

// VertexName returns the name of vertex v.
func (g *Graph) VertexName(v uint32) string { return g.vertexNames[v] }

// ItemName returns the name of an item.
func (g *Graph) ItemName(item uint32) string { return g.itemNames[item] }

// Vertex returns the number of the vertex with this name, if there is one.
func (g *Graph) Vertex(name string) (uint32, bool) { return g.vertexNames.find(name) }

// Item returns the number of the item with this name, if there is one.
func (g *Graph) Item(name string) (uint32, bool) { return g.itemNames.find(name) }

// lists holds one ascending list for each vertex, end to end.
type lists struct {
	starts []int
	values []uint32
}

func (l *lists) at(v uint32) []uint32 {
	end := l.starts[v+1]
	return l.values[l.starts[v]:end:end]
}
