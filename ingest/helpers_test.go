package ingest

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/cooma/cooma/graph"
)

// readText reads two files that are held in memory.
func readText(edges, items string, opts Options) (*graph.Graph, Report, error) {
	files := map[string]string{"edges": edges, "items": items}
	opts.Edges = "edges"
	if items != "" || !strings.Contains(edges, "<graphml") {
		opts.Items = "items"
	}
	return read(context.Background(), opts, func(path string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(files[path])), nil
	})
}

// render writes an instance as "a-b b-c / a:x+y b: c:x".
func render(g *graph.Graph) string {
	var edges, vertices []string
	for v := range uint32(g.NumVertices()) {
		for _, w := range g.Neighbours(v) {
			if v < w {
				edges = append(edges, g.VertexName(v)+"-"+g.VertexName(w))
			}
		}
		var items []string
		for _, item := range g.Items(v) {
			items = append(items, g.ItemName(item))
		}
		vertices = append(vertices, g.VertexName(v)+":"+strings.Join(items, "+"))
	}
	return strings.Join(slices.Concat(edges, []string{"/"}, vertices), " ")
}
