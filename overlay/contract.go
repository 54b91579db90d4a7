package overlay

import (
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// contracted is the graph after Reduction 4. A class is a connected group of
// vertices that the same base connectors hold: no connector ever splits it.
type contracted struct {
	classOf    []uint32
	members    sorted.Lists
	neighbours sorted.Lists // of classes
	parallel   []uint32     // beside neighbours.Values: the edges that each entry stands for
	inner      []int        // twice the edges inside each class
}

func contract(neighbours, holding *sorted.Lists, skip bool) *contracted {
	n := uint32(neighbours.Len())
	classes := sorted.NewForest(int(n))
	for u := range n {
		for _, v := range neighbours.At(u) {
			if v > u && !skip && slices.Equal(holding.At(u), holding.At(v)) {
				classes.Join(u, v)
			}
		}
	}
	classOf, count := classes.Number()
	c := &contracted{classOf: classOf, inner: make([]int, count)}
	byVertex := sorted.Sized(slices.Repeat([]uint32{1}, int(n)))
	copy(byVertex.Values, classOf)
	c.members = byVertex.Invert(count)
	c.neighbours = sorted.WithRoom(count, len(neighbours.Values))
	c.parallel = make([]uint32, 0, len(neighbours.Values))
	var ends []uint32
	for class := range uint32(count) {
		ends = ends[:0]
		for _, u := range c.members.At(class) {
			for _, v := range neighbours.At(u) {
				ends = append(ends, classOf[v])
			}
		}
		c.addClass(class, ends)
	}
	return c
}

// addClass records the classes at the far ends of all the edges of one class.
func (c *contracted) addClass(class uint32, ends []uint32) {
	slices.Sort(ends)
	for i, other := range ends {
		switch {
		case other == class:
			c.inner[class]++
		case i > 0 && other == ends[i-1]:
			c.parallel[len(c.parallel)-1]++
		default:
			c.neighbours.Values = append(c.neighbours.Values, other)
			c.parallel = append(c.parallel, 1)
		}
	}
	c.neighbours.End()
}
