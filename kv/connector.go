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
	// counts the vertices of the graph that hold all its items. Both are set in an order [BySurprise]
	// or [ByCohesion], and under [Filter.Scores].
	Surprise float64 `json:"surprise,omitempty"`
	Holders  int     `json:"holders,omitempty"`

	// Cohesion says how tight a group it is, from 0 to 1 and to a millionth: the share of its vertices' edge ends that
	// stay inside it, times the square root of its density. It is set in an order [ByCohesion], and under [Filter.Scores].
	Cohesion float64 `json:"cohesion,omitempty"`

	// These run beside Vertices and Items, and repeat the name of one that has no label.
	// Each is nil unless the store has labels of its kind.
	VertexLabels []string `json:"vertex_labels,omitempty"`
	ItemLabels   []string `json:"item_labels,omitempty"`
}

// Row is a connector with the numbers that its vertices and items have in [Store.Graph] and in a [View].
type Row struct {
	Connector
	VertexIDs []uint32 `json:"-"` // ascending, and complete even under [Filter.MaxNames]
	ItemIDs   []uint32 `json:"-"` // ascending
}

// Size returns the number of vertices.
func (c Connector) Size() int { return len(c.Vertices) + c.Omitted }

// Density returns edges over pairs of vertices, and 1 for a single vertex.
func (c Connector) Density() float64 { return pages.Density(c.Size(), c.Edges) }
