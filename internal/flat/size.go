package flat

import "github.com/cooma/cooma/internal/memory"

// Size returns what the graph's memory depends on.
func (g *Graph) Size() memory.Size {
	return memory.Size{
		Vertices: int64(g.NumVertices()), Edges: int64(g.NumEdges()), Holdings: int64(len(g.in.Items.Values)),
		NameBytes: int64(len(g.in.VertexNames.Text) + len(g.in.ItemNames.Text)),
	}
}

// ItemLists returns the items of all vertices, which do not keep the rest of the graph alive.
func (g *Graph) ItemLists() Lists { return g.in.Items }
