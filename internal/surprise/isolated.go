package surprise

import "github.com/cooma/cooma/internal/diagnostic"

// NoteOnIsolated tells a user when the vertices with no edge are over a fifth of the graph, or returns nil.
// They count in n, and so lift connectors that chance explains above 0 bits.
func NoteOnIsolated(vertices, isolated int) *diagnostic.Diagnostic {
	if 5*isolated <= vertices || isolated == vertices {
		return nil
	}
	return diagnostic.Notef("isolated-vertices", "%d of the %d vertices have no edge, which makes every connector look "+
		"more surprising than it is; mine with %s to leave them out", isolated, vertices, diagnostic.Option("drop-isolated"))
}
