package connector

import (
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
)

const wordSize = 64

// bitGraph is the subgraph of up to 64 vertices, each a bit of a word. A search emits many small sets in a row that
// mostly have the same vertices, so it is kept from one set to the next, and starts again only when it is full.
type bitGraph struct {
	vertices          []uint32
	adjacent, out, in [wordSize]uint64
}

func (s *Splitter) forgetSmall() {
	for _, v := range s.small.vertices {
		s.place[v] = 0
	}
	s.small.vertices = s.small.vertices[:0]
}

// admit brings a set into the bit graph, and returns it as a word.
func (s *Splitter) admit(set []uint32) (word uint64) {
	missing := 0
	for _, v := range set {
		missing += sorted.Bit(s.place[v] == 0)
		word |= 1 << (s.place[v] - 1)
	}
	if missing == 0 {
		return word
	}
	if len(s.small.vertices)+missing > wordSize {
		s.forgetSmall()
		word = 0
	}
	for _, v := range set {
		if s.place[v] == 0 {
			word |= s.add(v)
		}
	}
	return word
}

// add gives a vertex the next bit, and returns that.
func (s *Splitter) add(v uint32) uint64 {
	g := &s.small
	at, neighbours, adjacent := len(g.vertices), s.neighbours(v), uint64(0)
	if len(neighbours) > sorted.HubRatio*at {
		for i, u := range g.vertices {
			adjacent |= uint64(sorted.Bit(sorted.Has(neighbours, u))) << i
		}
	} else {
		for _, u := range neighbours {
			adjacent |= 1 << (s.place[u] - 1) // the shift of a vertex with no place gives 0
		}
	}
	bit := uint64(1) << at
	g.adjacent[at], g.out[at], g.in[at] = adjacent, 0, 0
	for ; adjacent != 0; adjacent &= adjacent - 1 {
		i := bits.TrailingZeros64(adjacent)
		g.adjacent[i] |= bit
		if s.rule != Strong {
			continue
		}
		if sorted.Has(s.successors(v), g.vertices[i]) {
			g.out[at], g.in[i] = g.out[at]|1<<i, g.in[i]|bit
		}
		if sorted.Has(s.successors(g.vertices[i]), v) {
			g.in[at], g.out[i] = g.in[at]|1<<i, g.out[i]|bit
		}
	}
	g.vertices, s.place[v] = append(g.vertices, v), uint32(at+1)
	return bit
}

func (s *Splitter) smallParts(set []uint32, yield func([]uint32, int) bool) {
	var memory [wordSize]uint64
	whole, parts := s.admit(set), memory[:0]
	if s.rule == Strong {
		parts = s.small.strongParts(parts, whole)
	} else {
		parts = s.small.twoConnectedParts(parts, whole, s.rule)
	}
	for _, part := range parts {
		if bits.OnesCount64(part) < s.rule.MinSize() {
			continue
		}
		members, ends := set, 0
		for rest := part; rest != 0; rest &= rest - 1 {
			ends += bits.OnesCount64(s.small.adjacent[bits.TrailingZeros64(rest)&63] & part)
		}
		if part != whole {
			s.result = sorted.Resized(s.result, len(set))
			n := 0
			for _, v := range set {
				s.result[n] = v
				n += int(part >> (s.place[v] - 1) & 1)
			}
			members = s.result[:n]
		}
		if !yield(members, ends/2) {
			return
		}
	}
}

// strongParts takes, for one vertex after another, those that it reaches and that reach it.
func (g *bitGraph) strongParts(parts []uint64, set uint64) []uint64 {
	for set != 0 {
		first := set & -set
		part := reach(&g.in, first, reach(&g.out, first, set))
		parts, set = append(parts, part), set&^part
	}
	return parts
}

func reach(rows *[wordSize]uint64, from, within uint64) uint64 {
	reached := from
	for todo := from; todo != 0 && reached != within; {
		found := rows[bits.TrailingZeros64(todo)&63] & within &^ reached
		reached, todo = reached|found, todo&(todo-1)|found
	}
	return reached
}

// twoConnectedParts is the search of [Splitter.search] on words. A subtree closes a part when no edge leads from it
// to the path above: to its parent or higher under TwoEdge, and to higher than its parent under TwoVertex.
func (g *bitGraph) twoConnectedParts(parts []uint64, unvisited uint64, rule Rule) []uint64 {
	// Each level has its vertex, the subtree's vertices that are in no part yet, and their neighbours.
	var path [wordSize]struct{ vertex, open, touched uint64 }
	byVertex := rule == TwoVertex
	for depth, onPath := -1, uint64(0); depth >= 0 || unvisited != 0; {
		next, parent := unvisited, uint64(0)
		if depth >= 0 {
			parent = path[depth].vertex
			next &= g.adjacent[bits.TrailingZeros64(parent)&63]
		}
		if next &= -next; next != 0 {
			depth, unvisited, onPath = depth+1, unvisited&^next, onPath|next
			level := &path[depth]
			level.vertex, level.open, level.touched = next, next, g.adjacent[bits.TrailingZeros64(next)&63]&^parent
			continue
		}
		done, head := path[depth], uint64(0)
		if depth, onPath = depth-1, onPath&^done.vertex; depth >= 0 && byVertex {
			head = path[depth].vertex
		}
		if done.touched&onPath&^head == 0 {
			parts = append(parts, done.open|head)
		} else {
			path[depth].open |= done.open
			path[depth].touched |= done.touched
		}
	}
	return parts
}
