// Package drawing lays out the subgraph of a connector and draws it as SVG.
package drawing

import (
	"cmp"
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
	// Tones is nil, or has a tone for each place. The core of a large subgraph favours the vertices that are not Plain.
	Tones []Tone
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

func (s Subgraph) tone(place int) Tone {
	if s.Tones == nil {
		return Plain
	}
	return s.Tones[place]
}

// core returns a connected part with at most size vertices. It starts from the vertex of highest degree, with its
// paths to those that have a tone, and always grows by the adjacent vertex of highest degree.
func (s Subgraph) core(size int) Subgraph {
	degrees := s.Degrees()
	kept := s.pathsToTones(slices.Index(degrees, slices.Max(degrees)), size*2/3)
	seen, frontier := make([]bool, len(degrees)), []int(nil)
	for _, i := range kept {
		seen[i] = true
	}
	for next := 0; len(kept) < size; {
		for ; next < len(kept); next++ {
			for j := range s.Neighbours(kept[next]) {
				if !seen[j] {
					seen[j], frontier = true, append(frontier, j)
				}
			}
		}
		if len(frontier) == 0 {
			break
		}
		best := slices.MaxFunc(frontier, func(i, j int) int { return degrees[i] - degrees[j] })
		kept, frontier = append(kept, best), slices.DeleteFunc(frontier, func(i int) bool { return i == best })
	}
	slices.Sort(kept)
	core := Subgraph{Graph: s.Graph, Successors: s.Successors}
	for _, i := range kept {
		core.Vertices, core.Tones = append(core.Vertices, s.Vertices[i]), append(core.Tones, s.tone(i))
	}
	return core
}

// pathsToTones returns at most size places: the root, and shortest paths from it to the nearest vertices that have
// a tone. The tones take turns, so that many of one do not crowd out a few of the other.
func (s Subgraph) pathsToTones(root, size int) []int {
	kept := []int{root}
	if s.Tones == nil {
		return kept
	}
	var byTone [Lost + 1][]int
	parents := map[int]int{root: root}
	for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
		for j := range s.Neighbours(queue[0]) {
			if _, reached := parents[j]; !reached {
				parents[j], queue, byTone[s.Tones[j]] = queue[0], append(queue, j), append(byTone[s.Tones[j]], j)
			}
		}
	}
	for turn := range size {
		for _, places := range byTone[Plain+1:] {
			if turn >= len(places) {
				continue
			}
			longer := kept
			for i := places[turn]; len(longer) <= size && !slices.Contains(kept, i); i = parents[i] {
				longer = append(longer, i)
			}
			if len(longer) <= size {
				kept = longer
			}
		}
	}
	return kept
}
