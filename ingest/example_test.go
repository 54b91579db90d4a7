package ingest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cooma/cooma/ingest"
)

func ExampleRead() {
	g, report, err := ingest.Read(context.Background(), ingest.Options{Edges: "testdata/friends.csv", Items: "testdata/genres.json"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumVertices(), "vertices,", g.NumEdges(), "edges,", g.NumItems(), "items")
	fmt.Println(report.Edges.Layout, report.Edges.Header, report.Items.Layout)
	// Output:
	// 3 vertices, 2 edges, 2 items
	// pairs [Source Target Weight] json
}
