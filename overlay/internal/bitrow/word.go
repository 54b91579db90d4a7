package bitrow

import "math/bits"

// Graph has at most 64 vertices, so that a set of them is one word. The last place of
// each array stands for no vertex, and stays 0: assembly reads it when a set runs out.
type Graph struct {
	Adjacency [65]uint64
	IDs       [65]uint32
	listed    [64]uint32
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

// List returns the ids of a set's vertices, which last until the next call, and the number of its edges.
func (g *Graph) List(set uint64) (ids []uint32, edges int) {
	if hasVectors {
		edges = listBMI(g, set)
	} else {
		edges = g.listInGo(set)
	}
	return g.listed[:bits.OnesCount64(set)], edges
}

func (g *Graph) listInGo(set uint64) (edges int) {
	for n := 0; set != 0; n++ {
		v := bits.TrailingZeros64(set)
		set &= set - 1
		g.listed[n&63] = g.IDs[v]
		edges += bits.OnesCount64(g.Adjacency[v] & set)
	}
	return edges
}
