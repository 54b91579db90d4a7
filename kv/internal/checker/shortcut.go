package checker

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/flat"
)

// The shortcut accepts a small connector without listing any neighbours. For each member it counts the
// neighbours that hold all the items. If every member holds them, these counts add up to twice the edges
// inside exactly when no neighbour outside does. Whatever it cannot accept goes to the general check.
const (
	shortcutVertices = 64   // the members of a record are the bits of a word
	shortcutItems    = 255  // it knows only the commonest items, and numbers them by a byte from 1
	shortcutDegree   = 4096 // a vertex of this degree gets no matrix
	mostMatrices     = 4096
)

// matrix says which neighbours of a vertex hold each item.
type matrix struct {
	// Each item has a row, in blocks of 256 bits: bit 0 for the vertex itself, and then a bit for each neighbour.
	blocks [][shortcutItems + 1][4]uint64

	serial   uint16
	adjacent [mostMatrices / 64]uint64 // a bit for the serial of each neighbour that has a matrix
}

// matrices holds those of the vertices with the most items, which are in the most connectors.
type matrices struct {
	of     []*matrix // by vertex
	number []uint8   // by item; 0, whose row is empty, for one that is too rare
}

// newMatrices takes the items from the commonest on, and stops at about this many bytes.
func newMatrices(g *flat.Graph, commonest []uint32, budget int) *matrices {
	all := &matrices{of: make([]*matrix, g.NumVertices()), number: make([]uint8, g.NumItems())}
	for i, item := range commonest[:min(len(commonest), shortcutItems)] {
		all.number[item] = uint8(i + 1)
	}
	var vertices []uint32
	for v := range uint32(g.NumVertices()) {
		if len(g.Neighbours(v)) < shortcutDegree {
			vertices = append(vertices, v)
		}
	}
	slices.SortFunc(vertices, func(a, b uint32) int { return cmp.Compare(len(g.Items(b)), len(g.Items(a))) })
	for i := 0; i < min(len(vertices), mostMatrices) && budget > 0; i++ {
		budget -= all.add(g, vertices[i], uint16(i))
	}
	return all
}

// add builds the matrix of v, and returns its bytes.
func (all *matrices) add(g *flat.Graph, v uint32, serial uint16) (bytes int) {
	m := &matrix{serial: serial, blocks: make([][shortcutItems + 1][4]uint64, len(g.Neighbours(v))/256+1)}
	for bit, u := range slices.Concat([]uint32{v}, g.Neighbours(v)) {
		for _, item := range g.Items(u) {
			if number := all.number[item]; number > 0 {
				m.blocks[bit/256][number][bit/64%4] |= 1 << (bit % 64)
			}
		}
		if other := all.of[u]; other != nil {
			m.adjacent[other.serial/64] |= 1 << (other.serial % 64)
			other.adjacent[serial/64] |= 1 << (serial % 64)
		}
	}
	all.of[v] = m
	return 32 * (shortcutItems + 1) * len(m.blocks)
}

// count returns how many of the vertex and its neighbours hold all of some items, and 1 if the vertex does.
// The items come four at a time, which spares the loop most of its branches.
func (m *matrix) count(items [][4]uint8) (holders int, itself uint64) {
	for block := len(m.blocks) - 1; block >= 0; block-- {
		rows := &m.blocks[block]
		a, b, c, d := ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)
		for i := range items {
			w, x, y, z := &rows[items[i][0]], &rows[items[i][1]], &rows[items[i][2]], &rows[items[i][3]]
			a, b = a&w[0]&x[0]&y[0]&z[0], b&w[1]&x[1]&y[1]&z[1]
			c, d = c&w[2]&x[2]&y[2]&z[2], d&w[3]&x[3]&y[3]&z[3]
		}
		holders += bits.OnesCount64(a) + bits.OnesCount64(b) + bits.OnesCount64(c) + bits.OnesCount64(d)
		itself = a & 1
	}
	return holders, itself
}

// shortcut is one goroutine's state. Successive records mostly begin alike, so it keeps what it knows of each member.
type shortcut struct {
	*matrices
	numbers [(shortcutItems + 1) / 4][4]uint8 // of the current items

	known   int // how many members are described below
	members [shortcutVertices]struct {
		vertex uint32
		serial uint16
		edges  int    // between this member and those before it, and between those
		linked uint64 // a bit for itself, and for each adjacent member before it
		matrix *matrix
	}
}

// accepts reports whether at most shortcutVertices vertices surely all hold the items, have so many edges,
// are connected, and have no neighbour that holds the items.
func (s *shortcut) accepts(vertices, items []uint32, edges int) bool {
	if len(items) == 0 || len(items) > shortcutItems || !s.describe(vertices) {
		return false
	}
	numbers := s.numbers[:(len(items)+3)/4]
	for i := range 4 * len(numbers) { // the last item fills up its four, and a rare one picks an empty row
		numbers[i>>2][i&3] = s.number[items[min(i, len(items)-1)]]
	}
	total, allHold := 0, uint64(1)
	for i := range s.members[:s.known] {
		holders, itself := s.members[i].matrix.count(numbers)
		total, allHold = total+holders, allHold&itself
	}
	return allHold == 1 && total == s.known+2*edges && s.members[s.known-1].edges == edges && s.connected()
}

// describe makes these vertices the members, unless one has no matrix.
func (s *shortcut) describe(vertices []uint32) bool {
	kept, edges := 0, 0
	for ; kept < min(s.known, len(vertices)) && s.members[kept].vertex == vertices[kept]; kept++ {
		edges = s.members[kept].edges
	}
	for s.known = kept; s.known < len(vertices); s.known++ {
		m, v := &s.members[s.known], vertices[s.known]
		if m.matrix = s.of[v]; m.matrix == nil {
			return false
		}
		var before uint64
		for place := range s.members[:s.known] {
			serial := s.members[place].serial % mostMatrices
			before |= m.matrix.adjacent[serial/64] >> (serial % 64) & 1 << place
		}
		edges += bits.OnesCount64(before)
		m.vertex, m.serial, m.edges, m.linked = v, m.matrix.serial, edges, before|1<<s.known
	}
	return true
}

func (s *shortcut) connected() bool {
	all := ^uint64(0) >> (shortcutVertices - s.known)
	for reached, before := uint64(1), uint64(0); reached != all; {
		if reached == before {
			return false
		}
		before = reached
		for i := range s.members[:s.known] {
			if linked := s.members[i].linked; linked&reached != 0 {
				reached |= linked
			}
		}
	}
	return true
}
