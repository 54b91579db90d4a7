package export_test

import (
	"context"
	"log"
	"os"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv"
)

// Package ingest, which reads dumps back, has the tests of their formats.
func ExampleDumpEdges() {
	var b graph.Builder
	b.AddEdge(b.Vertex("Ada"), b.Vertex("Doe, Jo"))
	b.AddItem(b.Vertex("Max"), b.Item("jazz"))
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	ctx := context.Background()
	if _, err := checkpoint.Mine(ctx, dir, b.Build(), checkpoint.Options{Algorithm: checkpoint.Auto}); err != nil {
		log.Panic(err)
	}
	store, err := kv.Open(ctx, dir)
	if err != nil {
		log.Panic(err)
	}
	defer store.Close()

	if err := export.DumpEdges(ctx, os.Stdout, store, export.CSV); err != nil {
		log.Panic(err)
	}
	// Output:
	// cooma_vertex,cooma_neighbour
	// Ada,"Doe, Jo"
	// Max,
}
