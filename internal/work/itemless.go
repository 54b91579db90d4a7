package work

import (
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/sorted"
)

// EmitItemlessComponents emits the components of g that share no item. They are
// the only connectors without one, so miners need not search for such.
func EmitItemlessComponents(g *graph.Graph, minSize int, host Host) {
	seen := make([]bool, g.NumVertices())
	var members, shared []uint32
	for start := range uint32(g.NumVertices()) {
		if seen[start] {
			continue
		}
		seen[start] = true
		members, shared = append(members[:0], start), append(shared[:0], g.Items(start)...)
		ends := 0
		for next := 0; next < len(members); next++ {
			u := members[next]
			shared = sorted.Intersect(shared[:0], shared, g.Items(u))
			ends += len(g.Neighbours(u))
			for _, v := range g.Neighbours(u) {
				if !seen[v] {
					seen[v] = true
					members = append(members, v)
				}
			}
		}
		if len(shared) == 0 && len(members) >= minSize {
			slices.Sort(members)
			host.Emit(members, ends/2, 0)
		}
	}
}
