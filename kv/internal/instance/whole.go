package instance

import (
	"runtime"
	"unsafe"

	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
)

// spans is how many shares of a part there are for each core. Hubs make them uneven.
const spans = 8

// Whole decodes all the pieces, on all cores, straight into the arrays of a graph.
func (s *Stored) Whole() (*graph.Graph, error) {
	var all [parts]contents
	for part := range parts {
		length := 0
		if n := s.entries(part); n > 0 {
			err := s.one(part, uint32(n-1), func(p piece) bool { length = p.start + p.length; return true })
			if err != nil {
				return nil, err
			}
		}
		all[part] = newContents(part, s.entries(part), length)
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for part := range parts {
		n := s.entries(part)
		step := n/(spans*runtime.GOMAXPROCS(0)) + 1
		for from := 0; from < n; from += step {
			group.Go(func() error { return s.decodeSpan(&all[part], part, from, min(from+step, n)) })
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return (*graph.Graph)(flat.Instance{
		VertexNames: all[VertexNames].names(), ItemNames: all[ItemNames].names(),
		Neighbours: all[Neighbours].lists(), Items: all[Items].lists(),
	}.Graph()), nil
}

// decodeSpan decodes the pieces that end in [from, until), and checks that each,
// and the one after them, begins where the one before ends.
func (s *Stored) decodeSpan(into *contents, part Part, from, until int) error {
	var before piece
	done := false
	err := s.Pieces(part, uint32(from), func(last uint32, data []byte) bool {
		p, ok := parse(last, data)
		if before.count > 0 || from == 0 {
			ok = ok && p.first == before.first+before.count && p.start == before.start+before.length
		}
		if !ok || int(last) >= until {
			done = ok
			return false
		}
		before, ok = p, s.decode(into, part, p)
		done = ok && int(last)+1 == s.entries(part)
		return ok && !done
	})
	if err == nil && !done {
		return errPiece
	}
	return err
}

// string takes over the text, which must not change again.
func (c *contents) string() string { return unsafe.String(unsafe.SliceData(c.text), len(c.text)) }

func (c *contents) names() flat.Names {
	return flat.Names{Starts: flat.OffsetsOf(c.starts), Text: c.string()}
}

func (c *contents) lists() flat.Lists {
	return flat.Lists{Starts: flat.OffsetsOf(c.starts), Values: c.values}
}
