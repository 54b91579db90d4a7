package oracle

import (
	"iter"

	"github.com/cooma/cooma/graph"
)

// Named returns the connectors by their names, each as row makes it.
func Named[Row any](g *graph.Graph, connectors []Connector, row func(vertices, items []string, edges int) Row) (rows []Row) {
	for _, c := range connectors {
		vertices, items := []string{}, []string{}
		for _, v := range c.Vertices {
			vertices = append(vertices, g.VertexName(v))
		}
		for _, item := range Shared(g, c.Vertices) {
			items = append(items, g.ItemName(item))
		}
		rows = append(rows, row(vertices, items, c.Edges))
	}
	return rows
}

// Collect gathers the result of a query.
func Collect[Row any](query iter.Seq2[Row, error]) (rows []Row, err error) {
	for row, err := range query {
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}
