package connector

import (
	"iter"
	"math"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// Splitter cuts sets of vertices into their maximal parts under a rule, or into the components of their k-core.
// A set costs about the edges at its vertices, whatever the size of the graph, and nothing recurses.
// A splitter is for one goroutine.
type Splitter struct {
	neighbours, successors Lists
	rule                   Rule
	minDegree              int

	// place numbers from 1 the vertices in hand: those of a large set while it is induced, and else those of small.
	place []uint32
	small bitGraph

	// The rest is about one large set, by the places of its vertices from 0.
	edges, arcs flat.Lists
	order, low  []uint32 // of the depth-first search, from 1
	part        []uint32 // from 1; 0 for a vertex outside the k-core
	heads       []uint32 // by part: under TwoVertex the cut vertex, which belongs to it too
	path        []step
	open        []uint32 // visited, and in no part yet
	partEdges   []int
	members     flat.Lists
	result      []uint32
}

// step is a vertex on the search's path, and how many of its edges have been followed.
type step struct{ vertex, followed uint32 }

// closed is the order of a vertex that no later part can hold.
const closed = math.MaxUint32

// NewSplitter returns a splitter for a graph of n vertices. Only [Strong] needs successors, and only [Plain] takes a
// minDegree.
func NewSplitter(n int, neighbours, successors Lists, rule Rule, minDegree int) *Splitter {
	return &Splitter{
		neighbours: neighbours,
		successors: successors,
		rule:       rule,
		minDegree:  minDegree,
		place:      make([]uint32, n),
	}
}

// Parts yields the maximal parts of an ascending set, each with the number of undirected edges inside it.
// A part ascends, and lasts until the next. Under [TwoVertex] two parts may share a vertex.
func (s *Splitter) Parts(set []uint32) iter.Seq2[[]uint32, int] {
	return func(yield func([]uint32, int) bool) {
		if len(set) <= wordSize && s.rule != Plain {
			s.smallParts(set, yield)
		} else {
			s.largeParts(set, yield)
		}
	}
}

func (s *Splitter) largeParts(set []uint32, yield func([]uint32, int) bool) {
	s.findParts(set)
	s.countEdges()
	s.members.Invert(len(set), func(v uint32) []uint32 { return s.part[v : v+1] }, len(s.heads))
	for part := uint32(1); int(part) < len(s.heads); part++ {
		s.result = append(s.result[:0], s.members.At(part)...)
		if s.rule == TwoVertex {
			at, _ := slices.BinarySearch(s.result, s.heads[part])
			s.result = slices.Insert(s.result, at, s.heads[part])
		}
		if len(s.result) < s.rule.MinSize() {
			continue
		}
		for i, v := range s.result {
			s.result[i] = set[v]
		}
		if !yield(s.result, s.partEdges[part]) {
			return
		}
	}
}

// findParts induces the subgraph of a set, and gives each of its vertices a part, however small.
func (s *Splitter) findParts(set []uint32) {
	s.forgetSmall()
	for i, v := range set {
		s.place[v] = uint32(i + 1)
	}
	s.induce(&s.edges, set, s.neighbours)
	followed := &s.edges
	if s.rule == Strong {
		followed = &s.arcs
		s.induce(followed, set, s.successors)
	}
	for _, v := range set {
		s.place[v] = 0
	}
	n := len(set)
	s.order, s.low = sorted.Zeroed(s.order, n), sorted.Resized(s.low, n)
	s.part, s.heads = sorted.Zeroed(s.part, n), append(s.heads[:0], 0)
	if s.minDegree > 0 {
		degrees := s.low
		for v := range degrees {
			degrees[v] = uint32(s.edges.Size(uint32(v)))
		}
		for _, v := range sorted.Peel(degrees, s.minDegree, s.open, s.edges.At) {
			s.order[v] = closed
		}
	}
	for v := range uint32(n) {
		if s.order[v] == 0 {
			s.search(followed, v)
		}
	}
}

func (s *Splitter) induce(dst *flat.Lists, set []uint32, lists Lists) {
	dst.Reset()
	for _, v := range set {
		list, n := s.narrowed(lists(v), set), len(dst.Values)
		values := sorted.Grow(dst.Values, len(list))[:n+len(list)]
		for _, u := range list {
			values[n] = s.place[u] - 1
			n += sorted.Bit(s.place[u] != 0)
		}
		dst.Values = values[:n]
		dst.End()
	}
}

// narrowed returns a hub's list cut down to an ascending set, which spares reading it all. Other lists stay whole.
func (s *Splitter) narrowed(list, set []uint32) []uint32 {
	if len(list) <= sorted.HubRatio*len(set) {
		return list
	}
	s.result = sorted.Intersect(s.result[:0], set, list)
	return s.result
}

// search is Tarjan's depth-first search for strong components. On undirected edges it finds the components, and those
// that no bridge crosses when it ignores the way back to a vertex's parent. For TwoVertex it closes a part one step
// higher.
func (s *Splitter) search(followed *flat.Lists, root uint32) {
	visited := uint32(1)
	s.order[root], s.low[root] = visited, visited
	s.path, s.open = append(s.path[:0], step{vertex: root}), append(s.open[:0], root)
	for len(s.path) > 0 {
		top := &s.path[len(s.path)-1]
		v, parent := top.vertex, top.vertex
		if len(s.path) > 1 {
			parent = s.path[len(s.path)-2].vertex
		}
		if child, found := s.nextChild(followed.At(v), top, parent); found {
			visited++
			s.order[child], s.low[child] = visited, visited
			s.path, s.open = append(s.path, step{vertex: child}), append(s.open, child)
			continue
		}
		s.path = s.path[:len(s.path)-1]
		if s.low[v] == s.order[v] || s.rule == TwoVertex && s.low[v] >= s.order[parent] {
			s.closePart(v, parent)
		}
		s.low[parent] = min(s.low[parent], s.low[v])
	}
}

// nextChild follows a step's edges up to the first vertex that is not yet visited.
func (s *Splitter) nextChild(edges []uint32, at *step, parent uint32) (child uint32, found bool) {
	if s.rule != TwoEdge {
		parent = closed
	}
	low := s.low[at.vertex]
	for i, u := range edges[at.followed:] {
		if s.order[u] == 0 {
			child, found, at.followed = u, true, at.followed+uint32(i)+1
			break
		}
		if u != parent {
			low = min(low, s.order[u])
		}
	}
	s.low[at.vertex] = low
	return child, found
}

// closePart makes a part of the open vertices from first on.
func (s *Splitter) closePart(first, head uint32) {
	for v := uint32(closed); v != first; {
		v, s.open = s.open[len(s.open)-1], s.open[:len(s.open)-1]
		s.part[v], s.order[v] = uint32(len(s.heads)), closed
	}
	s.heads = append(s.heads, head)
}

func (s *Splitter) countEdges() {
	s.partEdges = sorted.Zeroed(s.partEdges, len(s.heads))
	for v, part := range s.part {
		head, ends := uint32(closed), 0
		if s.rule == TwoVertex {
			head = s.heads[part]
		}
		for _, u := range s.edges.At(uint32(v)) {
			ends += sorted.Bit(s.part[u] == part) + 2*sorted.Bit(u == head)
		}
		s.partEdges[part] += ends
	}
	for part := range s.partEdges {
		s.partEdges[part] /= 2
	}
}
