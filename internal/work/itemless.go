package work

import (
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// EmitItemless emits the components of the graph's core that share no item, if they are wanted.
// They are the only connectors without one, so miners need not search for such.
func (g *Goal) EmitItemless(host Host) {
	if !g.Enough(nil) || g.Shard != 0 {
		return
	}
	inside := g.core()
	seen := make([]bool, len(inside))
	var members, shared []uint32
	for start := range uint32(len(inside)) {
		if seen[start] || !inside[start] {
			continue
		}
		seen[start] = true
		members, shared = append(members[:0], start), append(shared[:0], g.Graph.Items(start)...)
		ends := 0
		for next := 0; next < len(members); next++ {
			u := members[next]
			shared = sorted.Intersect(shared[:0], shared, g.Graph.Items(u))
			for _, v := range g.Graph.Neighbours(u) {
				if ends += sorted.Bit(inside[v]); inside[v] && !seen[v] {
					seen[v] = true
					members = append(members, v)
				}
			}
		}
		if slices.Sort(members); len(shared) == 0 && g.Fits(members) {
			host.Emit(members, ends/2, 0)
		}
	}
}

// core says which vertices are left when those of fewer than MinDegree neighbours keep being removed.
func (g *Goal) core() []bool {
	degrees := make([]uint32, g.Graph.NumVertices())
	for v := range degrees {
		degrees[v] = uint32(len(g.Graph.Neighbours(uint32(v))))
	}
	sorted.Peel(degrees, g.MinDegree, nil, g.Graph.Neighbours)
	inside := make([]bool, len(degrees))
	for v, degree := range degrees {
		inside[v] = int(degree) >= g.MinDegree
	}
	return inside
}
