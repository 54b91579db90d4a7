package bitrow

import (
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
)

// Component is a connected set of two or more vertices, in a graph that has a row of bits for each vertex's
// neighbours. The rows stand end to end, each as wide as the set, and the matrix is its own transpose.
type Component struct {
	Set     Set
	Members []uint32
	IDs     []uint32 // of the members, after List
}

const (
	// vectorWords is the widest row that the assembly takes: two registers.
	vectorWords = 16
	// vectorSlack is how far it may write past the end of a list.
	vectorSlack = 16
)

// Take drops single vertices from rest up to its first component, and moves that to c with its members in
// any order. It reports whether there was one.
func (c *Component) Take(rest Set, adjacency []uint64) bool {
	c.Set, c.Members = sorted.Resized(c.Set, len(rest)), sorted.Resized(c.Members, 64*len(rest)+vectorSlack)
	if hasWideVectors && len(rest) <= vectorWords {
		c.Members = c.Members[:takeAVX512(c, rest, adjacency)]
	} else {
		c.Members = c.Members[:c.takeInGo(rest, adjacency)]
	}
	return len(c.Members) > 0
}

func (c *Component) takeInGo(rest Set, adjacency []uint64) (size int) {
	first := firstLinked(rest, adjacency)
	if first < 0 {
		return 0
	}
	component, members, width := c.Set[:len(rest)], c.Members, len(rest)
	copy(component, rest)
	members[0] = uint32(first)
	rest.Unset(first)
	from, n := 0, 1
	for from < n {
		frontier := members[from:n]
		from = n
		for k, unseen := range rest {
			if unseen == 0 {
				continue
			}
			near, words := uint64(0), adjacency[k:]
			for _, v := range frontier {
				near |= words[int(v)*width]
			}
			rest[k] = unseen &^ near
			for near &= unseen; near != 0; near &= near - 1 {
				members[n] = uint32(k<<6 | bits.TrailingZeros64(near))
				n++
			}
		}
	}
	for k := range component {
		component[k] &^= rest[k]
	}
	return n
}

// firstLinked drops vertices from rest up to the first that has a neighbour there, and returns that, or -1.
func firstLinked(rest Set, adjacency []uint64) int {
	for k := range rest {
		for ; rest[k] != 0; rest[k] &= rest[k] - 1 {
			v, near := k<<6|bits.TrailingZeros64(rest[k]), uint64(0)
			for i, word := range adjacency[v*len(rest):][:len(rest)] {
				near |= word & rest[i]
			}
			if near != 0 {
				return v
			}
		}
	}
	return -1
}

// List sorts the members, fills IDs from idOf and returns the number of edges.
// lowerEnds must hold every vertex that has a greater neighbour.
func (c *Component) List(idOf []uint32, adjacency []uint64, lowerEnds Set) (edges int) {
	c.IDs = sorted.Resized(c.IDs, len(c.Members)+vectorSlack)[:len(c.Members)]
	if hasWideVectors && len(c.Set) <= vectorWords {
		return listAVX512(c, idOf, adjacency)
	}
	return c.listInGo(idOf, adjacency, lowerEnds)
}

func (c *Component) listInGo(idOf []uint32, adjacency []uint64, lowerEnds Set) (edges int) {
	members, ids, n := c.Members, c.IDs, 0
	for at, all := range c.Set {
		for word := all; word != 0; word &= word - 1 {
			v := at<<6 | bits.TrailingZeros64(word)
			members[n], ids[n] = uint32(v), idOf[v]
			n++
		}
		// Each edge is counted from its lesser end.
		later := c.Set[at+1:]
		for ends := all & lowerEnds[at]; ends != 0; ends &= ends - 1 {
			row := adjacency[(at<<6|bits.TrailingZeros64(ends))*len(c.Set)+at:][:len(later)+1]
			edges += bits.OnesCount64(row[0] & all & (ends ^ -ends))
			for k, others := range later {
				edges += bits.OnesCount64(row[k+1] & others)
			}
		}
	}
	return edges
}
