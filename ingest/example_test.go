package ingest_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/cooma/cooma/ingest"
)

func ExampleRead() {
	opts := ingest.Options{Edges: "testdata/friends.csv", Items: "testdata/genres.json"}
	g, report, err := ingest.Read(context.Background(), opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumVertices(), "vertices,", g.NumEdges(), "edges,", g.NumItems(), "items")
	fmt.Println(report.Edges.Layout, report.Edges.Header, report.Items.Layout)
	// Output:
	// 3 vertices, 2 edges, 2 items
	// pairs [Source Target Weight] json
}

// Readers stand in for files, such as those of an upload.
func ExampleRead_readers() {
	g, report, err := ingest.Read(context.Background(), ingest.Options{
		Edges: "follows", Items: "sets.gmt",
		Readers: map[string]io.Reader{
			"follows":  strings.NewReader("source,target\nada,bo\nbo,ada\nbo,cy\n"),
			"sets.gmt": strings.NewReader("jazz\tna\tada\tbo\tcy\n"),
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumEdges(), "edges")
	for _, d := range report.Diagnostics {
		fmt.Println(d.Severity, d.Code, d.File)
	}
	// Output:
	// 2 edges
	// note direction-dropped follows
}

// A refusal has a code for programs, and a message that names the fields of Options.
func ExampleDiagnostic() {
	_, _, err := ingest.Read(context.Background(), ingest.Options{Edges: "testdata/friends.csv", MaxHolders: -1})
	if d, ok := errors.AsType[*ingest.Diagnostic](err); ok {
		fmt.Println(d.Code)
		fmt.Println(d)
	}
	// Output:
	// invalid-option
	// MaxHolders is -1: use a number of vertices, or 0 for any
}
