package overlay_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/overlay"
)

func ExampleConnectors() {
	var b graph.Builder
	for town, goods := range map[string][]string{"Ash": {"bread", "fish"}, "Birch": {"bread", "fish", "salt"}, "Cedar": {"bread", "salt"}} {
		for _, good := range goods {
			b.AddItem(b.Vertex(town), b.Item(good))
		}
	}
	b.AddEdge(b.Vertex("Ash"), b.Vertex("Birch"))
	b.AddEdge(b.Vertex("Birch"), b.Vertex("Cedar"))
	g := b.Build()

	for c, err := range overlay.Connectors(context.Background(), g, overlay.Options{MinSize: 2, MinItems: 1}) {
		if err != nil {
			log.Fatal(err)
		}
		for _, v := range c.Vertices {
			fmt.Print(g.VertexName(v), " ")
		}
		fmt.Print("share")
		for _, item := range c.Items {
			fmt.Print(" ", g.ItemName(item))
		}
		fmt.Println()
	}
	// Unordered output:
	// Ash Birch Cedar share bread
	// Ash Birch share bread fish
	// Birch Cedar share bread salt
}

func ExampleSets() {
	var b graph.Builder
	for _, road := range [][2]string{{"Ash", "Birch"}, {"Birch", "Cedar"}, {"Cedar", "Elm"}, {"Elm", "Fir"}} {
		b.AddEdge(b.Vertex(road[0]), b.Vertex(road[1]))
	}
	for _, town := range []string{"Ash", "Birch", "Elm", "Fir"} {
		b.AddItem(b.Vertex(town), b.Item("fish"))
	}
	g := b.Build()

	opts := overlay.SetOptions{MinEdges: 1, MinItems: 1, MinSubgraphs: 2}
	for set, err := range overlay.Sets(context.Background(), g, opts) {
		if err != nil {
			log.Fatal(err)
		}
		for _, towns := range set.Subgraphs {
			fmt.Println(g.VertexName(towns[0]), "and", g.VertexName(towns[1]), "share", g.ItemName(set.Items[0]))
		}
	}
	// Output:
	// Ash and Birch share fish
	// Elm and Fir share fish
}
