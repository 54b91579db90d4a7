package bitrow

import (
	"math"
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
)

// Stack is a stack of sets of up to 64 vertices that answers one question:
// does any of them hold this set? It is stored by vertex, so one AND tests 64 sets.
type Stack struct {
	Sets    []uint64
	shelves []*shelf
}

// shelf has, for each vertex, which of shelfSets consecutive sets hold it.
// The last row is all ones, and stands for no vertex.
type shelf [65][4]uint64

const shelfSets = 256

// Push adds a set.
func (e *Stack) Push(set uint64) {
	n := len(e.Sets)
	if n/shelfSets == len(e.shelves) {
		e.shelves = append(e.shelves, &shelf{64: {math.MaxUint64, math.MaxUint64, math.MaxUint64, math.MaxUint64}})
	}
	e.Sets = append(e.Sets, set)
	s, place := e.shelves[n/shelfSets], uint8(n)
	if hasVectors {
		markAVX2(s, set, &rowOfOne[place])
		return
	}
	for ; set != 0; set &= set - 1 {
		s[bits.TrailingZeros64(set)][place>>6] |= 1 << (place & 63)
	}
}

var rowOfOne = func() (rows [shelfSets][4]uint64) {
	for place := range rows {
		rows[place][place>>6] = 1 << (place & 63)
	}
	return rows
}()

// PopTo keeps only the first n sets. All the others lie within x.
func (e *Stack) PopTo(n int, x uint64) {
	for at := n; at < len(e.Sets); at = (at | 63) + 1 {
		s, word, kept := e.shelves[at/shelfSets], at>>6&3, uint64(1)<<(at&63)-1
		for rest := x; rest != 0; rest &= rest - 1 {
			s[bits.TrailingZeros64(rest)&63][word] &= kept
		}
	}
	e.Sets = e.Sets[:n]
}

// Piece is a set that is not empty, with two numbers of the caller's.
type Piece struct {
	Set          uint64
	Weight, Size uint32
}

// DropHeld drops, in place, the pieces that some set holds. Taking many at once spares a branch on each answer.
func (e *Stack) DropHeld(pieces []Piece) []Piece {
	if len(e.Sets) == 0 || len(pieces) == 0 {
		return pieces
	}
	shelves := e.shelves[:(len(e.Sets)+shelfSets-1)/shelfSets]
	if hasVectors {
		return pieces[:dropHeldAVX2(shelves, pieces)]
	}
	return pieces[:dropHeldInGo(shelves, pieces)]
}

// AnyHolds reports whether some set holds one that is not empty.
func (e *Stack) AnyHolds(set uint64) bool { return len(e.DropHeld([]Piece{{Set: set}})) == 0 }

func dropHeldInGo(shelves []*shelf, pieces []Piece) (kept int) {
	for _, p := range pieces {
		pieces[kept] = p
		kept += sorted.Bit(!anyHolds(shelves, p.Set))
	}
	return kept
}

func anyHolds(shelves []*shelf, set uint64) bool {
	for _, s := range shelves {
		a, b, c, d := ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)
		for rest := set; rest != 0; rest &= rest - 1 {
			row := &s[bits.TrailingZeros64(rest)&63]
			a, b, c, d = a&row[0], b&row[1], c&row[2], d&row[3]
		}
		if a|b|c|d != 0 {
			return true
		}
	}
	return false
}
