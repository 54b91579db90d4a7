package kv

import "github.com/cooma/cooma/kv/internal/pages"

// Connector is a maximal connected set of vertices that share a set of items.
type Connector struct {
	Vertices []string `json:"vertices"` // in natural order
	Items    []string `json:"items"`    // those that all the vertices hold, in natural order
	Edges    int      `json:"edges"`    // edges between the vertices

	// Omitted counts the vertices that [Filter.MaxNames] left off the end of Vertices.
	Omitted int `json:"omitted,omitempty"`

	// Surprise is the bits by which the connector beats chance, to a thousandth; it is not a p-value. Holders
	// counts the vertices of the graph that hold all its items. Both are set only in an order [BySurprise].
	Surprise float64 `json:"surprise,omitempty"`
	Holders  int     `json:"holders,omitempty"`

	// These run beside Vertices and Items, and repeat the name of one that has no label.
	// Each is nil unless the store has labels of its kind.
	VertexLabels []string `json:"vertex_labels,omitempty"`
	ItemLabels   []string `json:"item_labels,omitempty"`
}

// Size returns the number of vertices.
func (c Connector) Size() int { return len(c.Vertices) + c.Omitted }

// Density returns edges over pairs of vertices, and 1 for a single vertex.
func (c Connector) Density() float64 { return pages.Density(c.Size(), c.Edges) }
