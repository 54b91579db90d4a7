package surprise

import "fmt"

// IsolatedNote tells a user when the vertices with no edge are over a fifth of the graph, or returns "".
// They count in n, and so lift connectors that chance explains above 0 bits.
func IsolatedNote(vertices, linked int) string {
	isolated := vertices - linked
	if 5*isolated <= vertices || linked == 0 {
		return ""
	}
	return fmt.Sprintf("%d of the %d vertices have no edge, which makes every connector look more surprising than it is; mine with --drop-isolated to leave them out",
		isolated, vertices)
}
