package overlay

import "math/bits"

// exclusions is a stack of sets of up to 64 vertices that answers one question:
// does any of them hold this set? It is stored by vertex, so one AND tests 64 sets.
type exclusions struct {
	sets    []uint64
	shelves []*shelf
}

// shelf has, for each vertex, which of shelfSets consecutive sets hold it.
type shelf [64][4]uint64

const shelfSets = 256

func (e *exclusions) push(set uint64) {
	n := len(e.sets)
	if n/shelfSets == len(e.shelves) {
		e.shelves = append(e.shelves, new(shelf))
	}
	e.sets = append(e.sets, set)
	s, word, bit := e.shelves[n/shelfSets], n>>6&3, uint64(1)<<(n&63)
	for ; set != 0; set &= set - 1 {
		s[bits.TrailingZeros64(set)&63][word] |= bit
	}
}

// popTo keeps only the first n sets. All the others lie within x.
func (e *exclusions) popTo(n int, x uint64) {
	for at := n; at < len(e.sets); at = (at | 63) + 1 {
		s, word, kept := e.shelves[at/shelfSets], at>>6&3, uint64(1)<<(at&63)-1
		for rest := x; rest != 0; rest &= rest - 1 {
			s[bits.TrailingZeros64(rest)&63][word] &= kept
		}
	}
	e.sets = e.sets[:n]
}

// anyHolds takes a set that is not empty.
func (e *exclusions) anyHolds(set uint64) bool {
	for _, s := range e.shelves[:(len(e.sets)+shelfSets-1)/shelfSets] {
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
