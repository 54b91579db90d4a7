package overlay

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
)

// wordSearch finishes the subtree of a connector of at most 64 vertices, with
// every set of vertices in one word.
type wordSearch struct {
	vertices  [64]uint32
	adjacency [64]uint64
	names     [64]uint32
	anchors   uint64 // which every connector must contain
	minDegree int
	excluded  bitrow.Stack
	levels    [65]level // each step down loses a vertex
}

// level is the state of one connector X on the path.
type level struct {
	// pieces are the children of X: the distinct components of its overlays that
	// no excluded set holds, smallest first. No piece holds a later one, so
	// every piece is a new connector.
	pieces []piece
	cuts   []piece // the overlays, before they are split
}

type piece struct {
	set    uint64
	weight uint32 // the items that it adds to those of X
	size   uint32
}

func (w *worker) searchWord(f *frame, items int) {
	s := &w.word
	copy(s.vertices[:], f.vertices)
	copy(s.adjacency[:], f.adjacency)
	s.anchors, s.minDegree = 0, w.MinDegree
	for _, v := range w.Anchors {
		place, _ := slices.BinarySearch(f.vertices, v)
		s.anchors |= 1 << place
	}
	top := &s.levels[0]
	// The last are mostly the largest, and hold many of the others.
	for _, set := range slices.Backward(f.columns[:f.excluded]) {
		if bits.OnesCount64(set) >= w.least && !s.excluded.AnyHolds(set) {
			s.excluded.Push(set)
		}
	}
	top.cuts = top.cuts[:0]
	for c := f.excluded; c < len(f.weights); c++ {
		top.cuts = append(top.cuts, piece{set: f.columns[c], weight: f.weights[c]})
	}
	s.splitCuts(top, w.least)
	x := ^uint64(0) >> (64 - len(f.vertices))
	w.descend(0, x, items)
	s.excluded.PopTo(0, x)
}

// descend reports each piece of the connector x at this depth, and its subtree.
func (w *worker) descend(depth int, x uint64, items int) {
	s := &w.word
	here, below := &s.levels[depth], &s.levels[depth+1]
	inherited := len(s.excluded.Sets)
	for i, p := range here.pieces {
		held, cutting := below.cut(here.pieces[i+1:], p.set, w.least)
		shared := items + int(p.weight) + held
		if w.wanted(int(p.size), shared) {
			w.host.Emit(s.names[:p.size], s.name(p.set), shared)
		}
		if cutting > 0 && (shared+1 >= w.minItems || (shared+cutting >= w.minItems && s.hasRichEdge(p.set, below.cuts, w.minItems-shared))) {
			s.splitCuts(below, w.least)
			w.descend(depth+1, p.set, shared)
		}
		if i+1 == len(here.pieces) {
			break
		}
		if s.excluded.Push(p.set); w.mustYield(0) {
			w.pushRestOfWord(x)
			break
		}
	}
	s.excluded.PopTo(inherited, x)
}

// cut overlays y on the later pieces. It leaves in l.cuts those that hold part of
// y, and returns the weight of those that hold all of it and of those that cut it.
func (l *level) cut(later []piece, y uint64, least int) (held, cutting int) {
	cuts := sorted.Resized(l.cuts, len(later))
	n := 0
	for _, p := range later {
		set := p.set & y
		cuts[n] = piece{set: set, weight: p.weight}
		whole, part := sorted.Bit(set == y), sorted.Bit(bits.OnesCount64(set) >= least)
		held += int(p.weight) & -whole
		cutting += int(p.weight) & -(part - whole)
		n += part - whole
	}
	l.cuts = cuts[:n]
	return held, cutting
}

// splitCuts turns l.cuts into l.pieces. Most cuts are settled whole, before the search for their components.
func (s *wordSearch) splitCuts(l *level, least int) {
	l.pieces = l.pieces[:0]
	for _, c := range l.cuts {
		if l.settles(c, &s.excluded) {
			continue
		}
		rest := c.set
		if s.minDegree > 1 {
			rest = s.core(rest, s.minDegree)
		}
		for bits.OnesCount64(rest) >= least {
			set := s.component(rest)
			rest ^= set
			p := piece{set, c.weight, uint32(bits.OnesCount64(set))}
			if int(p.size) >= least && s.anchors&^set == 0 && (set == c.set || !l.settles(p, &s.excluded)) {
				l.insert(p)
			}
		}
	}
}

// settles reports whether p gives no new piece: an excluded set holds it, or it is a piece already, which gains its weight.
func (l *level) settles(p piece, excluded *bitrow.Stack) bool {
	pieces := l.pieces
	for i := range pieces {
		if pieces[i].set == p.set {
			pieces[i].weight += p.weight
			return true
		}
	}
	return excluded.AnyHolds(p.set)
}

func (l *level) insert(p piece) {
	l.pieces = append(l.pieces, p)
	pieces, at := l.pieces, len(l.pieces)-1
	for ; at > 0 && pieces[at-1].size > p.size; at-- {
		pieces[at] = pieces[at-1]
	}
	pieces[at] = p
}

// component returns the component of set that holds its lowest vertex.
func (s *wordSearch) component(set uint64) uint64 {
	frontier := set & -set
	unseen := set ^ frontier
	for frontier != 0 && unseen != 0 {
		next := s.adjacency[bits.TrailingZeros64(frontier)&63] & unseen
		unseen ^= next
		frontier = frontier&(frontier-1) | next
	}
	return set ^ unseen
}

// name writes the graph's numbers for set to s.names and returns its edges.
func (s *wordSearch) name(set uint64) (edges int) {
	for n := 0; set != 0; n++ {
		v := bits.TrailingZeros64(set) & 63
		set &= set - 1
		s.names[n&63] = s.vertices[v]
		edges += bits.OnesCount64(s.adjacency[v] & set)
	}
	return edges
}

func (w *worker) pushRestOfWord(x uint64) {
	var done []byte
	for _, set := range w.word.excluded.Sets {
		if bits.OnesCount64(set&x) >= w.least {
			done = appendDone(done, bitrow.Set{set}, bitrow.Set{x})
		}
	}
	w.word.name(x)
	w.push(w.label, w.word.names[:bits.OnesCount64(x)], done)
}
