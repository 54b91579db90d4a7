package checker

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// The shortcut accepts a small connector without listing any neighbours. For each member it counts the
// neighbours that hold all the items. If every member holds them, these counts add up to twice the edges
// inside exactly when no neighbour outside does. Whatever it cannot accept goes to the general check.
const (
	shortcutVertices = 64  // the members of a record are the bits of a word
	shortcutItems    = 255 // it knows only the commonest items, and numbers them by a byte from 1
	shortcutDegree   = 4096
)

// matrix says which neighbours of a vertex hold each of its items. A row has bit 0 for the vertex itself, and then
// a bit for each neighbour. Row 0 is empty, and stands for the items that the vertex lacks.
type matrix struct {
	rowOf [shortcutItems + 1]uint8
	word  []uint64      // the rows, if each fits a word
	wide  [][][4]uint64 // or else the rows for each 256 bits
}

// matrices holds those of the vertices with the most items, which are in the most connectors.
type matrices struct {
	of     []*matrix // by vertex
	number []uint8   // by item; 0 for one that is too rare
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
	for i := 0; i < len(vertices) && budget > 0; i++ {
		budget -= all.add(g, vertices[i])
	}
	return all
}

// add builds the matrix of v, and returns its bytes.
func (all *matrices) add(g *flat.Graph, v uint32) (bytes int) {
	m, rows, neighbours := new(matrix), 1, g.Neighbours(v)
	for _, item := range g.Items(v) {
		if number := all.number[item]; number > 0 {
			m.rowOf[number] = uint8(rows)
			rows++
		}
	}
	if len(neighbours) < 64 {
		m.word = make([]uint64, rows)
	} else {
		m.wide = slices.Collect(slices.Chunk(make([][4]uint64, rows*(len(neighbours)/256+1)), rows))
	}
	for bit, u := range slices.Concat([]uint32{v}, neighbours) {
		for _, item := range g.Items(u) {
			switch row := m.rowOf[all.number[item]]; {
			case row == 0:
			case m.word != nil:
				m.word[row] |= 1 << bit
			default:
				m.wide[bit/256][row][bit/64%4] |= 1 << (bit % 64)
			}
		}
	}
	all.of[v] = m
	return len(m.rowOf) + 8*len(m.word) + 32*rows*len(m.wide)
}

// count returns how many of the vertex and its neighbours hold all of some items, and 1 if the vertex does.
func (m *matrix) count(items []uint8) (holders int, itself uint64) {
	if rows := m.word; rows != nil {
		all := ^uint64(0)
		for _, item := range items {
			all &= rows[m.rowOf[item]]
		}
		return bits.OnesCount64(all), all & 1
	}
	for _, rows := range slices.Backward(m.wide) {
		a, b, c, d := ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)
		for _, item := range items {
			row := &rows[m.rowOf[item]]
			a, b, c, d = a&row[0], b&row[1], c&row[2], d&row[3]
		}
		holders += bits.OnesCount64(a) + bits.OnesCount64(b) + bits.OnesCount64(c) + bits.OnesCount64(d)
		itself = a & 1
	}
	return holders, itself
}

// shortcut is one goroutine's state. Successive records mostly begin alike, so it keeps what it knows of each member.
type shortcut struct {
	*matrices
	neighbours *flat.Lists
	place      []uint8 // by vertex: a member's place plus one, or 0

	known   int // how many members are described below
	members [shortcutVertices]struct {
		vertex uint32
		edges  int    // between this member and those before it, and between those
		linked uint64 // a bit for itself, and for each adjacent member before it
		matrix *matrix
	}
}

// accepts reports whether at most shortcutVertices vertices surely all hold the items, have so many edges,
// are connected, and have no neighbour that holds the items.
func (s *shortcut) accepts(vertices, items []uint32, edges int) bool {
	var numbers [shortcutItems]uint8
	if len(items) == 0 || len(items) > len(numbers) || !s.describe(vertices) {
		return false
	}
	for i, item := range items {
		numbers[i] = s.number[item] // a rare item picks the empty row
	}
	total, allHold := 0, uint64(1)
	for i := range s.members[:s.known] {
		holders, itself := s.members[i].matrix.count(numbers[:len(items)])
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
	for ; s.known > kept; s.known-- {
		s.place[s.members[s.known-1].vertex] = 0
	}
	for _, v := range vertices[kept:] {
		m := &s.members[s.known]
		if m.matrix = s.of[v]; m.matrix == nil {
			return false
		}
		before := s.adjacentBefore(v, vertices[:s.known])
		edges += bits.OnesCount64(before)
		m.vertex, m.edges, m.linked = v, edges, before|1<<s.known
		s.known++
		s.place[v] = uint8(s.known)
	}
	return true
}

// adjacentBefore returns a bit for each of the members so far that is adjacent to v.
func (s *shortcut) adjacentBefore(v uint32, members []uint32) (adjacent uint64) {
	neighbours := s.neighbours.At(v)
	if far := sorted.HubRatio * len(members); len(neighbours) > far && neighbours[far] < v {
		for place, u := range members {
			adjacent |= uint64(sorted.Bit(sorted.Has(neighbours, u))) << place
		}
		return adjacent
	}
	for _, u := range neighbours {
		if u > v {
			break
		}
		adjacent |= 1 << (s.place[u] - 1) // a shift by 255 leaves nothing
	}
	return adjacent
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
