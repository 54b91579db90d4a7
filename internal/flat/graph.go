package flat

// Graph is an instance that is complete. A graph.Graph is one under another name, and converts to and
// from it, so that the packages below graph can read it.
type Graph struct{ in Instance }

// Graph takes the arrays over.
func (in Instance) Graph() *Graph { return &Graph{in} }

// Instance returns the arrays, which must not be changed.
func (g *Graph) Instance() *Instance { return &g.in }

// NumVertices counts the vertices.
func (g *Graph) NumVertices() int { return g.in.VertexNames.Len() }

// NumEdges counts the edges.
func (g *Graph) NumEdges() int { return len(g.in.Neighbours.Values) / 2 }

// NumItems counts the items.
func (g *Graph) NumItems() int { return g.in.ItemNames.Len() }

// Neighbours of v, ascending.
func (g *Graph) Neighbours(v uint32) []uint32 { return g.in.Neighbours.At(v) }

// Items of v, ascending.
func (g *Graph) Items(v uint32) []uint32 { return g.in.Items.At(v) }

// VertexName names a vertex.
func (g *Graph) VertexName(v uint32) string { return g.in.VertexNames.At(v) }

// ItemName names an item.
func (g *Graph) ItemName(item uint32) string { return g.in.ItemNames.At(item) }

// Vertex finds a vertex by name.
func (g *Graph) Vertex(name string) (uint32, bool) { return g.in.VertexNames.Find(name) }

// Item finds an item by name.
func (g *Graph) Item(name string) (uint32, bool) { return g.in.ItemNames.Find(name) }

// ItemsAbsent is that of the instance.
func (g *Graph) ItemsAbsent() bool { return g.in.ItemsAbsent }

// SetItemsAbsent restores what a decoder cannot know, before the graph is shared.
func (g *Graph) SetItemsAbsent(absent bool) { g.in.ItemsAbsent = absent }
