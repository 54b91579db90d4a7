package kv

// Connector is a maximal connected set of vertices that share a set of items.
type Connector struct {
	Vertices []string `json:"vertices"` // in natural order
	Items    []string `json:"items"`    // those that all the vertices hold, in natural order
	Edges    int      `json:"edges"`    // edges between the vertices
}

// Density returns edges over pairs of vertices, and 1 for a single vertex.
func (c Connector) Density() float64 { return density(len(c.Vertices), c.Edges) }

func density(size, edges int) float64 {
	if size < 2 {
		return 1
	}
	return float64(edges) / (float64(size) * float64(size-1) / 2)
}
