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
	var byVertex sorted.Lists
	for _, class := range classOf {
		byVertex.Values = append(byVertex.Values, class)
		byVertex.End()
	}
	c.members = byVertex.Invert(count)
	c.neighbours.Values = make([]uint32, 0, len(neighbours.Values))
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

// splitter finds the components of vertex sets that are made of whole classes.
type splitter struct {
	*contracted
	state                    []visit
	classes, reached, member []uint32
}

type visit uint8

const (
	outside visit = iota
	unseen
	seen
)

// hubRatio is how much longer than a set a list of neighbours must be before
// searching the list for each member beats reading it.
const hubRatio = 16

// split calls found with each component of the ascending set that has at least
// minSize vertices. found must not call split.
func (s *splitter) split(set []uint32, minSize int, found func(vertices []uint32, edges int)) {
	s.classes = s.classes[:0]
	for _, v := range set {
		if class := s.classOf[v]; s.state[class] == outside {
			s.state[class] = unseen
			s.classes = append(s.classes, class)
		}
	}
	for _, start := range s.classes {
		if s.state[start] != unseen {
			continue
		}
		edges := s.reach(start)
		vertices := set
		if len(s.reached) < len(s.classes) {
			s.member = s.member[:0]
			for _, class := range s.reached {
				s.member = append(s.member, s.members.At(class)...)
			}
			slices.Sort(s.member)
			vertices = s.member
		}
		if len(vertices) >= minSize {
			found(vertices, edges)
		}
	}
	for _, class := range s.classes {
		s.state[class] = outside
	}
}

// reach leaves the component of start in s.reached and returns its edges.
func (s *splitter) reach(start uint32) int {
	s.reached = append(s.reached[:0], start)
	s.state[start] = seen
	ends := 0
	follow := func(entry int, class uint32) {
		ends += int(s.parallel[entry])
		if s.state[class] == unseen {
			s.state[class] = seen
			s.reached = append(s.reached, class)
		}
	}
	for next := 0; next < len(s.reached); next++ {
		from := s.reached[next]
		ends += s.inner[from]
		first, list := s.neighbours.Start(from), s.neighbours.At(from)
		if len(list) > hubRatio*len(s.classes) {
			for _, class := range s.classes {
				if i, adjacent := slices.BinarySearch(list, class); adjacent {
					follow(first+i, class)
				}
			}
			continue
		}
		for i, class := range list {
			if s.state[class] != outside {
				follow(first+i, class)
			}
		}
	}
	return ends / 2
}
