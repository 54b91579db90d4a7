package drawing

import (
	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
)

// orderedGraph is a subgraph for gonum, with places as node IDs. Gonum's own
// graphs list their nodes in map order, which would change a layout on each run.
type orderedGraph struct {
	*simple.UndirectedGraph
	nodes []gonum.Node
}

func newOrderedGraph(s Subgraph) orderedGraph {
	g := orderedGraph{UndirectedGraph: simple.NewUndirectedGraph()}
	for i := range s.Vertices {
		g.AddNode(simple.Node(i))
		g.nodes = append(g.nodes, simple.Node(i))
	}
	for i, j := range s.Edges() {
		g.SetEdge(simple.Edge{F: simple.Node(i), T: simple.Node(j)})
	}
	return g
}

func (g orderedGraph) Nodes() gonum.Nodes { return iterator.NewOrderedNodes(g.nodes) }
