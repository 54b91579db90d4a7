// Package drawing lays out the subgraph of a connector and draws it as SVG.
package drawing

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// Graph is what a drawing needs of the instance.
type Graph interface{ Neighbours(v uint32) []uint32 }

// Subgraph is some vertices of a graph with all the edges between them. Its
// methods name a vertex by its place in Vertices.
type Subgraph struct {
	Graph    Graph
	Vertices []uint32 // ascending
	// Successors gives, ascending, the neighbours to which a vertex has an arc. It is nil if the graph is undirected.
	Successors func(v uint32) []uint32
}

// Induce returns the subgraph on the named vertices, whose numbers find returns.
func Induce(g Graph, find func(name string) (uint32, bool), names []string) (Subgraph, error) {
	vertices := make([]uint32, len(names))
	for i, name := range names {
		v, ok := find(name)
		if !ok {
			return Subgraph{}, fmt.Errorf("the graph has no vertex %q", name)
		}
		vertices[i] = v
	}
	slices.Sort(vertices)
	return Subgraph{Graph: g, Vertices: vertices}, nil
}

// Neighbours yields, ascending, the places of the vertices adjacent to the one at place i.
func (s Subgraph) Neighbours(i int) iter.Seq[int] {
	return s.placesOf(s.Graph.Neighbours(s.Vertices[i]))
}

// placesOf walks the shorter of two lists, so that a hub costs a small subgraph little.
func (s Subgraph) placesOf(adjacent []uint32) iter.Seq[int] {
	return func(yield func(int) bool) {
		if len(adjacent) > len(s.Vertices) {
			for j, v := range s.Vertices {
				if sorted.Has(adjacent, v) && !yield(j) {
					return
				}
			}
			return
		}
		for _, v := range adjacent {
			if j, inside := slices.BinarySearch(s.Vertices, v); inside && !yield(j) {
				return
			}
		}
	}
}

// Edges yields each edge once, as two places, the lesser first.
func (s Subgraph) Edges() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i := range s.Vertices {
			for j := range s.Neighbours(i) {
				if i < j && !yield(i, j) {
					return
				}
			}
		}
	}
}

// Arcs yields each arc of a directed graph as two places, from and to.
func (s Subgraph) Arcs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i, v := range s.Vertices {
			for j := range s.placesOf(s.Successors(v)) {
				if !yield(i, j) {
					return
				}
			}
		}
	}
}

// ByDegree returns the vertices, those with the most edges inside the subgraph first.
func (s Subgraph) ByDegree() []uint32 {
	degrees, order := s.Degrees(), make([]uint32, len(s.Vertices))
	for i := range order {
		order[i] = uint32(i)
	}
	slices.SortFunc(order, func(i, j uint32) int { return cmp.Or(degrees[j]-degrees[i], cmp.Compare(i, j)) })
	for i, place := range order {
		order[i] = s.Vertices[place]
	}
	return order
}

// Degrees returns the number of edges inside the subgraph at each place.
func (s Subgraph) Degrees() []int {
	degrees := make([]int, len(s.Vertices))
	for i, j := range s.Edges() {
		degrees[i]++
		degrees[j]++
	}
	return degrees
}

// core returns a connected part with at most size vertices. It grows from the
// vertex of highest degree, always by the adjacent vertex of highest degree.
func (s Subgraph) core(size int) Subgraph {
	degrees := s.Degrees()
	frontier := []int{slices.Index(degrees, slices.Max(degrees))}
	seen := map[int]bool{frontier[0]: true}
	var kept []uint32
	for len(kept) < size && len(frontier) > 0 {
		best := slices.MaxFunc(frontier, func(i, j int) int { return degrees[i] - degrees[j] })
		frontier = slices.DeleteFunc(frontier, func(i int) bool { return i == best })
		kept = append(kept, s.Vertices[best])
		for j := range s.Neighbours(best) {
			if !seen[j] {
				seen[j] = true
				frontier = append(frontier, j)
			}
		}
	}
	slices.Sort(kept)
	return Subgraph{s.Graph, kept, s.Successors}
}
