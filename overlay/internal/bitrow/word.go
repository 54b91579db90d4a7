package bitrow

import "math/bits"

// Graph has at most 64 vertices, so that a set of them is one word. The last place of
// each array stands for no vertex, and stays 0: assembly reads it when a set runs out.
type Graph struct {
	Adjacency [65]uint64
	Names     [65]uint32
	named     [64]uint32
}

// Component returns the component of a set that holds its lowest vertex.
func (g *Graph) Component(set uint64) uint64 {
	if hasVectors {
		return componentBMI(g, set)
	}
	return g.componentInGo(set)
}

func (g *Graph) componentInGo(set uint64) uint64 {
	frontier := set & -set
	unseen := set ^ frontier
	for frontier != 0 && unseen != 0 {
		next := g.Adjacency[bits.TrailingZeros64(frontier)] & unseen
		unseen ^= next
		frontier = frontier&(frontier-1) | next
	}
	return set ^ unseen
}

// Name returns the names of a set's vertices, which last until the next call, and the number of its edges.
func (g *Graph) Name(set uint64) (names []uint32, edges int) {
	if hasVectors {
		edges = nameBMI(g, set)
	} else {
		edges = g.nameInGo(set)
	}
	return g.named[:bits.OnesCount64(set)], edges
}

func (g *Graph) nameInGo(set uint64) (edges int) {
	for n := 0; set != 0; n++ {
		v := bits.TrailingZeros64(set)
		set &= set - 1
		g.named[n&63] = g.Names[v]
		edges += bits.OnesCount64(g.Adjacency[v] & set)
	}
	return edges
}
