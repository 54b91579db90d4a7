package graph

import (
	"slices"
	"sync"
)

// Builder collects an instance. The zero value is ready to use.
//
// The numbers that Vertex and Item return count up from 0 and serve only for
// AddEdge and AddItem: Build numbers everything anew.
type Builder struct {
	vertices, items interner
	edges, holdings pairs
}

type pair struct{ from, to uint32 }

// pairs grows by chunks, so that nothing is ever copied.
type pairs [][]pair

func (p *pairs) add(one pair) {
	if n := len(*p); n == 0 || len((*p)[n-1]) == cap((*p)[n-1]) {
		*p = append(*p, make([]pair, 0, 64<<min(n, 10)))
	}
	last := &(*p)[len(*p)-1]
	*last = append(*last, one)
}

// Vertex adds the vertex with this name, unless it is there, and returns its number.
func (b *Builder) Vertex(name string) uint32 { return b.vertices.intern(name) }

// Item adds the item with this name, unless it is there, and returns its number.
func (b *Builder) Item(name string) uint32 { return b.items.intern(name) }

// AddEdge joins two vertices. Direction, repeats and loops are ignored.
func (b *Builder) AddEdge(u, v uint32) {
	if u != v {
		b.edges.add(pair{u, v})
	}
}

// AddItem gives an item to a vertex. Repeats are ignored.
func (b *Builder) AddItem(v, item uint32) { b.holdings.add(pair{v, item}) }

// Build returns the instance collected so far.
func (b *Builder) Build() *Graph {
	var g Graph
	var vertexPlace, itemPlace []uint32
	g.vertexNames, vertexPlace = b.vertices.sorted()
	var edges sync.WaitGroup
	edges.Go(func() { g.neighbours = group(b.edges, vertexPlace, vertexPlace, true) })
	g.itemNames, itemPlace = b.items.sorted()
	g.items = group(b.holdings, vertexPlace, itemPlace, false)
	edges.Wait()
	return &g
}

// group renumbers the pairs and gathers them into one set for each vertex.
func group(chunks pairs, fromPlace, toPlace []uint32, bothWays bool) lists {
	n := len(fromPlace)
	starts := make([]int, n+1)
	for _, chunk := range chunks {
		for _, p := range chunk {
			starts[fromPlace[p.from]]++
			if bothWays {
				starts[toPlace[p.to]]++
			}
		}
	}
	for v := range n {
		starts[v+1] += starts[v]
	}
	values := make([]uint32, starts[n])
	// Filling from the back leaves sorted input sorted.
	for _, chunk := range slices.Backward(chunks) {
		for _, p := range slices.Backward(chunk) {
			from, to := fromPlace[p.from], toPlace[p.to]
			starts[from]--
			values[starts[from]] = to
			if bothWays {
				starts[to]--
				values[starts[to]] = from
			}
		}
	}
	kept := 0
	for v := range n {
		list := values[starts[v]:starts[v+1]]
		slices.Sort(list)
		starts[v] = kept
		kept += copy(values[kept:], slices.Compact(list))
	}
	starts[n] = kept
	if kept < len(values)*3/4 {
		return lists{starts, slices.Clone(values[:kept])}
	}
	return lists{starts, values[:kept]}
}
