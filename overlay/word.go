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
	bitrow.Graph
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

// piece has the items that it adds to those of X as its weight.
type piece = bitrow.Piece

func (w *worker) searchWord(f *frame, items int) {
	s := &w.word
	copy(s.IDs[:64], f.vertices)
	copy(s.Adjacency[:64], f.adjacency)
	s.anchors, s.minDegree = 0, w.MinDegree
	for _, v := range w.Anchors {
		place, _ := slices.BinarySearch(f.vertices, v)
		s.anchors |= 1 << place
	}
	top := &s.levels[0]
	// The last are mostly the largest, and hold many of the others.
	for sets := f.columns[:f.excluded]; len(sets) > 0; {
		top.cuts = top.cuts[:0]
		for ; len(sets) > 0 && len(top.cuts) <= min(len(s.excluded.Sets), 16); sets = sets[:len(sets)-1] {
			if set := sets[len(sets)-1]; bits.OnesCount64(set) >= w.leastSize {
				top.cuts = append(top.cuts, piece{Set: set})
			}
		}
		for i, c := range s.excluded.DropHeld(top.cuts) {
			if i == 0 || !s.excluded.AnyHolds(c.Set) {
				s.excluded.Push(c.Set)
			}
		}
	}
	top.cuts = top.cuts[:0]
	for c := f.excluded; c < len(f.weights); c++ {
		if f.columns[c] != 0 {
			top.cuts = append(top.cuts, piece{Set: f.columns[c], Weight: f.weights[c]})
		}
	}
	s.splitCuts(top, w.leastSize)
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
		held, cutting := below.cut(here.pieces[i+1:], p.Set, w.leastSize)
		shared := items + int(p.Weight) + held
		if w.wanted(int(p.Size), shared) {
			ids, edges := s.List(p.Set)
			w.host.Emit(ids, edges, shared)
		}
		missing := w.minItems - shared
		if cutting > 0 && (missing <= 1 || (cutting >= missing && s.hasEdgeWithinBound(p.Set, below.cuts, missing))) {
			s.splitCuts(below, w.leastSize)
			w.descend(depth+1, p.Set, shared)
		}
		if i+1 == len(here.pieces) {
			break
		}
		if held+cutting > 0 { // or it holds nothing that is yet to be found
			s.excluded.Push(p.Set)
		}
		if w.mustYield(0) {
			w.pushRestOfWord(x, here.pieces[:i+1])
			break
		}
	}
	s.excluded.PopTo(inherited, x)
}

// cut overlays y on the later pieces. It leaves in l.cuts those that hold part of
// y, and returns the weight of those that hold all of it and of those that cut it.
func (l *level) cut(later []piece, y uint64, leastSize int) (held, cutting int) {
	cuts := sorted.Resized(l.cuts, len(later))
	n := 0
	for _, p := range later {
		set := p.Set & y
		cuts[n] = piece{Set: set, Weight: p.Weight}
		whole, part := sorted.Bit(set == y), sorted.Bit(bits.OnesCount64(set) >= leastSize)
		held += int(p.Weight) & -whole
		cutting += int(p.Weight) & -(part - whole)
		n += part - whole
	}
	l.cuts = cuts[:n]
	return held, cutting
}

// splitCuts turns l.cuts into l.pieces. Most cuts are settled whole, before the search for their components.
func (s *wordSearch) splitCuts(l *level, leastSize int) {
	l.pieces = l.pieces[:0]
	for _, c := range s.excluded.DropHeld(l.cuts) {
		if l.joins(c) {
			continue
		}
		rest := c.Set
		if s.minDegree > 1 {
			rest = s.core(rest, s.minDegree)
		}
		for bits.OnesCount64(rest) >= leastSize {
			set := s.Component(rest)
			rest ^= set
			p := piece{Set: set, Weight: c.Weight, Size: uint32(bits.OnesCount64(set))}
			if int(p.Size) >= leastSize && s.anchors&^set == 0 &&
				(set == c.Set || !l.joins(p) && !s.excluded.AnyHolds(set)) {
				l.insert(p)
			}
		}
	}
}

// joins reports whether p is a piece already, which then gains its weight.
func (l *level) joins(p piece) bool {
	pieces := l.pieces
	for i := range pieces {
		if pieces[i].Set == p.Set {
			pieces[i].Weight += p.Weight
			return true
		}
	}
	return false
}

func (l *level) insert(p piece) {
	l.pieces = append(l.pieces, p)
	pieces, at := l.pieces, len(l.pieces)-1
	for ; at > 0 && pieces[at-1].Size > p.Size; at-- {
		pieces[at] = pieces[at-1]
	}
	pieces[at] = p
}

func (w *worker) pushRestOfWord(x uint64, finished []piece) {
	sets := slices.Clone(w.word.excluded.Sets)
	for _, p := range finished {
		if !w.word.excluded.AnyHolds(p.Set) {
			sets = append(sets, p.Set)
		}
	}
	var done []byte
	for _, set := range sets {
		if bits.OnesCount64(set&x) >= w.leastSize {
			done = appendDone(done, bitrow.Set{set}, bitrow.Set{x})
		}
	}
	ids, _ := w.word.List(x)
	w.push(w.label, ids, done)
}
