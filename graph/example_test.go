package graph_test

import (
	"fmt"

	"github.com/cooma/cooma/graph"
)

func Example() {
	var b graph.Builder
	b.AddEdge(b.Vertex("v10"), b.Vertex("v2"))
	b.AddItem(b.Vertex("v2"), b.Item("jazz"))
	g := b.Build()
	fmt.Println(g.VertexName(0), g.VertexName(g.Neighbours(0)[0]), g.ItemName(g.Items(0)[0]))
	// Output: v2 v10 jazz
}

func ExampleGraph_WithoutIsolated() {
	var b graph.Builder
	b.AddEdge(b.Vertex("Ada"), b.Vertex("Bo"))
	for _, name := range []string{"Ada", "Bo", "Cy"} {
		b.AddItem(b.Vertex(name), b.Item("music"))
	}
	b.AddItem(b.Vertex("Ada"), b.Item("jazz"))
	g := b.Build().WithoutIsolated().WithoutCommonItems(1)
	fmt.Println(g.NumVertices(), "vertices, and the item", g.ItemName(0), "of", g.NumItems())
	// Output: 2 vertices, and the item jazz of 1
}
