package kv

import "github.com/cooma/cooma/kv/internal/pages"

// Connector is a maximal connected set of vertices that share a set of items.
type Connector struct {
	Vertices []string `json:"vertices"` // in natural order
	Items    []string `json:"items"`    // those that all the vertices hold, in natural order
	Edges    int      `json:"edges"`    // edges between the vertices
}

// Density returns edges over pairs of vertices, and 1 for a single vertex.
func (c Connector) Density() float64 { return pages.Density(len(c.Vertices), c.Edges) }
