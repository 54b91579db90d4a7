// Package oracle gives tests instances, and answers taken straight from the definitions.
package oracle

import (
	"fmt"
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/work"
)

// Connector is a connector in the graph's numbers.
type Connector struct {
	Vertices     []uint32
	Edges, Items int
}

// Sort puts connectors in the order of a store: largest first, then by vertices.
func Sort(connectors []Connector) {
	slices.SortFunc(connectors, func(a, b Connector) int {
		if len(a.Vertices) != len(b.Vertices) {
			return len(b.Vertices) - len(a.Vertices)
		}
		return slices.Compare(a.Vertices, b.Vertices)
	})
}

// Connectors returns the connectors that meet the two thresholds.
func Connectors(g *graph.Graph, minSize, minItems int) []Connector {
	return Wanted(g, work.Spec{MinSize: minSize, MinItems: minItems})
}

// Wanted tries every set of items, so g must have few. A component of the core of
// the vertices that hold a set is a connector when it shares no other item.
func Wanted(g *graph.Graph, spec work.Spec) []Connector {
	var found []Connector
	for _, items := range ItemSets(g) {
		if len(items) < spec.MinItems || !hasAll(items, spec.WithItems, g.ItemName) {
			continue
		}
		for _, c := range coreComponents(g, items, spec.MinDegree) {
			fits := len(c) >= spec.MinSize && (spec.MaxSize == 0 || len(c) <= spec.MaxSize) && hasAll(c, spec.WithVertices, g.VertexName)
			if fits && len(Shared(g, c)) == len(items) {
				found = append(found, Connector{c, Edges(g, c), len(items)})
			}
		}
	}
	Sort(found)
	return found
}

func hasAll(ids []uint32, names []string, name func(uint32) string) bool {
	return !slices.ContainsFunc(names, func(wanted string) bool {
		return !slices.ContainsFunc(ids, func(id uint32) bool { return name(id) == wanted })
	})
}

// ItemSets returns every set of g's items.
func ItemSets(g *graph.Graph) [][]uint32 {
	sets := [][]uint32{nil}
	for item := range uint32(g.NumItems()) {
		for _, set := range sets {
			sets = append(sets, append(slices.Clone(set), item))
		}
	}
	return sets
}

// Components returns the components of the vertices that hold all the items.
func Components(g *graph.Graph, items []uint32) [][]uint32 { return coreComponents(g, items, 0) }

func coreComponents(g *graph.Graph, items []uint32, minDegree int) (components [][]uint32) {
	open := make([]bool, g.NumVertices())
	for v := range open {
		open[v] = !slices.ContainsFunc(items, func(i uint32) bool { return !slices.Contains(g.Items(uint32(v)), i) })
	}
	for changed := minDegree > 0; changed; {
		changed = false
		for v := range open {
			near := slices.DeleteFunc(slices.Clone(g.Neighbours(uint32(v))), func(u uint32) bool { return !open[u] })
			if open[v] && len(near) < minDegree {
				open[v], changed = false, true
			}
		}
	}
	for start := range open {
		if !open[start] {
			continue
		}
		open[start] = false
		component := []uint32{uint32(start)}
		for next := 0; next < len(component); next++ {
			for _, v := range g.Neighbours(component[next]) {
				if open[v] {
					open[v], component = false, append(component, v)
				}
			}
		}
		slices.Sort(component)
		components = append(components, component)
	}
	return components
}

// Shared returns the items that all the vertices hold.
func Shared(g *graph.Graph, vertices []uint32) []uint32 {
	shared := slices.Clone(g.Items(vertices[0]))
	for _, v := range vertices {
		shared = slices.DeleteFunc(shared, func(i uint32) bool { return !slices.Contains(g.Items(v), i) })
	}
	return shared
}

// Edges counts the edges between the ascending vertices.
func Edges(g *graph.Graph, vertices []uint32) (edges int) {
	for _, u := range vertices {
		for _, v := range g.Neighbours(u) {
			if _, inside := slices.BinarySearch(vertices, v); inside && u < v {
				edges++
			}
		}
	}
	return edges
}

// Diff describes the first difference between two sorted lists, or returns "".
func Diff(got, want []Connector) string {
	for i := range min(len(got), len(want)) {
		if a, b := got[i], want[i]; a.Edges != b.Edges || a.Items != b.Items || !slices.Equal(a.Vertices, b.Vertices) {
			return fmt.Sprintf("connector %d is %v, want %v", i, a, b)
		}
	}
	if len(got) != len(want) {
		return fmt.Sprintf("got %d connectors, want %d", len(got), len(want))
	}
	return ""
}
