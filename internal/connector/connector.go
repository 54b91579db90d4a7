// Package connector holds the plain operations on connectors: shared items, closure, components, k-cores and the
// connectivity rules. The searches have their own versions in their hot loops, and verify has its own so that it
// checks independently. Everything else uses these.
package connector

import (
	"context"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// Lists returns an ascending list for a vertex: its neighbours, its successors or its items.
type Lists = func(vertex uint32) []uint32

// Shared returns the items that all the vertices hold, in the memory of scratch. The caller knows
// that there are at least floor of them, which often ends the work early.
func Shared(scratch []uint32, items Lists, vertices []uint32, floor int) []uint32 {
	// To copy a hub's items for each of its connectors would be quadratic. So this looks for a
	// shorter list to start from, for as long as looking costs less than the copy.
	const copiedPerLook = 256
	first, shortest := 0, items(vertices[0])
	for i := 1; i < len(vertices) && i*copiedPerLook < len(shortest)-floor; i++ {
		if list := items(vertices[i]); len(list) < len(shortest) {
			first, shortest = i, list
		}
	}
	shared := scratch[:0]
	shared = append(shared, shortest...)
	for i := 0; i < len(vertices) && len(shared) > floor; i++ {
		if i != first {
			shared = sorted.Intersect(shared[:0], shared, items(vertices[i]))
		}
	}
	return shared
}

// Closure returns, ascending, the vertices that start reaches through holders of all the wanted items, in a graph of
// n vertices. It does not pass through a vertex with fewer than minDegree such neighbours. If ctx ends it returns
// early.
func Closure(
	ctx context.Context, n int, neighbours, items Lists, start uint32, wanted []uint32, minDegree int,
) []uint32 {
	const unseen, lacks, holds, reached = 0, 1, 2, 3
	state := make([]uint8, n)
	state[start] = reached
	members := []uint32{start}
	for next := 0; next < len(members) && (next%1024 != 0 || ctx.Err() == nil); next++ {
		adjacent, holders := neighbours(members[next]), 0
		for _, v := range adjacent {
			if state[v] == unseen {
				if state[v] = lacks; sorted.Subset(wanted, items(v)) {
					state[v] = holds
				}
			}
			holders += sorted.Bit(state[v] >= holds)
		}
		for _, v := range adjacent {
			if state[v] == holds && holders >= minDegree {
				state[v], members = reached, append(members, v)
			}
		}
	}
	slices.Sort(members)
	return members
}

// All returns the vertices of a graph that has n.
func All(n int) []uint32 {
	vertices := make([]uint32, n)
	for v := range vertices {
		vertices[v] = uint32(v)
	}
	return vertices
}
