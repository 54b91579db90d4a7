package oracle

import (
	"context"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv"
)

// Named returns the connectors as a query gives them.
func Named(g *graph.Graph, connectors []Connector) (rows []kv.Connector) {
	for _, c := range connectors {
		row := kv.Connector{Items: []string{}, Edges: c.Edges}
		for _, v := range c.Vertices {
			row.Vertices = append(row.Vertices, g.VertexName(v))
		}
		for _, item := range Shared(g, c.Vertices) {
			row.Items = append(row.Items, g.ItemName(item))
		}
		rows = append(rows, row)
	}
	return rows
}

// Rows collects the result of a query.
func Rows(ctx context.Context, store *kv.Store, f kv.Filter) (rows []kv.Connector, err error) {
	for row, err := range store.Query(ctx, f) {
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// Tiny returns settings under which a small instance makes queued tasks, many
// runs, pages, segments and merges, and a checkpoint after every block.
func Tiny() tuning.Settings {
	return tuning.Settings{
		WordWidth: 4, MatrixWidth: 7, Quantum: 2,
		PageBytes: 40, SegmentPages: 3, BufferBytes: 900, StepBytes: 200, FanIn: 4,
	}
}
