// Package instance keeps a graph in pieces that can be read by key. It knows no database.
//
// A graph has four parts, or five if it is directed. Each is a series of entries: a name for each vertex or item,
// or a list for each vertex. A piece holds consecutive entries of one part, and is
// found by the number of its last. It is, with numbers as unsigned varints:
//
//	its entries, the sum of the lengths of the part's earlier entries, the sum of its own
//	for each entry its length, and then a name's bytes or a list's gaps
//
// A gap is a value's distance from the least that it could be.
//
//	the lists {3, 4, 9} and {1}, after lists of 7 values  ->  02 07 04  03 03 00 04  01 01
package instance

import (
	"errors"
	"unsafe"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv/internal/pages"
)

// Part is one of a graph's series of entries.
type Part uint8

// The parts, in the order in which they are written.
const (
	VertexNames Part = iota
	ItemNames
	Neighbours
	Items
	Arcs // the successors of each vertex; a Reader of an undirected graph answers with its neighbours
	parts
)

// Stored is an instance in a store.
type Stored struct {
	Vertices, Items       int
	ItemsAbsent, Directed bool
	// Pieces shows visit a part's pieces in order, from the one that holds an entry,
	// until visit returns false. It is called from many goroutines at once.
	Pieces func(part Part, entry uint32, visit func(last uint32, data []byte) bool) error
	// Unpack reads all the instance at once, in a format that has no Pieces.
	Unpack func() (*flat.Graph, error)
}

var errPiece = errors.New("a piece of its instance is missing or malformed")

func (s *Stored) entries(part Part) int {
	if part == ItemNames {
		return s.Items
	}
	return s.Vertices
}

// holding returns the part that answers for another.
func (s *Stored) holding(part Part) Part {
	if part == Arcs && !s.Directed {
		return Neighbours
	}
	return part
}

// piece is a piece whose entries are yet to be decoded.
type piece struct {
	first, count  int // of its entries
	start, length int // among the part's bytes or values
	body          []byte
}

func parse(last uint32, data []byte) (p piece, ok bool) {
	in := pages.Fields{Rest: data}
	p.count, p.start, p.length = in.Number(), in.Number(), in.Number()
	p.first, p.body = int(last)+1-p.count, in.Rest
	return p, !in.Failed && p.count > 0 && p.first >= 0 &&
		max(p.count, p.length) <= len(p.body) && int64(p.start) < 1<<48
}

// one shows use the piece that holds an entry.
func (s *Stored) one(part Part, entry uint32, use func(piece) bool) error {
	ok := false
	err := s.Pieces(part, entry, func(last uint32, data []byte) bool {
		p, parsed := parse(last, data)
		ok = parsed && p.first <= int(entry) && use(p)
		return false
	})
	if err == nil && !ok {
		return errPiece
	}
	return err
}

// contents are decoded entries of a part: text for names, and else values, unless only their lengths are wanted.
type contents struct {
	entries, length int
	starts          flat.Offsets
	text            []byte
	values          []uint32
}

func newContents(part Part, entries, length int, onlyLengths bool) contents {
	c := contents{entries: entries, length: length, starts: flat.MakeOffsets(entries, length)}
	if part < Neighbours {
		c.text = make([]byte, length)
	} else if !onlyLengths {
		c.values = make([]uint32, length)
	}
	return c
}

// moveTo makes the contents a part of an instance. They must not change again.
func (c *contents) moveTo(in *flat.Graph, part Part) {
	names := flat.Names{Starts: c.starts, Text: unsafe.String(unsafe.SliceData(c.text), len(c.text))}
	switch lists := (flat.Lists{Starts: c.starts, Values: c.values}); part {
	case VertexNames:
		in.VertexNames = names
	case ItemNames:
		in.ItemNames = names
	case Neighbours:
		in.Adjacency = lists
	case Arcs:
		in.Arcs = &lists
	default:
		in.Holdings = lists
	}
}

// decode puts a piece's entries in their places. It touches nothing that another piece does.
func (s *Stored) decode(into *contents, part Part, p piece) bool {
	at, end, limit := p.start, p.start+p.length, s.Vertices
	if part == Items {
		limit = s.Items
	}
	if end > into.length || p.first+p.count > into.entries {
		return false
	}
	in := pages.Fields{Rest: p.body}
	for i := range p.count {
		n := in.Number()
		switch {
		case n > min(end-at, len(in.Rest)):
			return false
		case part < Neighbours:
			in.Rest = in.Rest[copy(into.text[at:at+n], in.Rest):]
		case into.values == nil:
			in.Skip(n)
		default:
			var ok bool
			if in.Rest, ok = flat.ReadGaps(into.values[at:at+n], in.Rest, limit); !ok {
				return false
			}
		}
		at += n
		into.starts.Set(p.first+i+1, at)
	}
	return !in.Failed && at == end && len(in.Rest) == 0
}
