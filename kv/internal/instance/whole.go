package instance

import (
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/sorted"
)

// spans is how many shares of a part there are for each core. Hubs make them uneven.
const spans = 8

// whole decodes all the pieces of a part, on all cores, straight into the arrays of a graph.
func (s *Stored) whole(part Part, onlyLengths bool) (contents, error) {
	n, length := s.entries(part), 0
	if n > 0 {
		measure := func(p piece) bool { length = p.start + p.length; return true }
		if err := s.one(part, uint32(n-1), measure); err != nil {
			return contents{}, err
		}
	}
	if err := memory.Claim(contentsBytes(part, n, length, onlyLengths)); err != nil {
		return contents{}, err
	}
	all := newContents(part, n, length, onlyLengths)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	step := n/(spans*runtime.GOMAXPROCS(0)) + 1
	for from := 0; from < n; from += step {
		group.Go(func() error { return s.decodeSpan(&all, part, from, min(from+step, n)) })
	}
	err := group.Wait()
	return all, err
}

func contentsBytes(part Part, entries, length int, onlyLengths bool) int64 {
	if part >= Neighbours {
		length *= 4 * sorted.Bit(!onlyLengths)
	}
	return 4*int64(entries) + int64(length)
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
