package pages

import (
	"bytes"
	"errors"
	"slices"
)

// Record is a connector as pages hold it.
type Record struct {
	Key          []byte // with slack after it
	Shared       int    // bytes in common with the record before, or fewer
	Edges, Items int
}

// The faults that a damaged page gives.
var (
	ErrMalformed = errors.New("a record is malformed")
	ErrOrder     = errors.New("a connector is repeated or out of order")
)

// Density returns edges over pairs of vertices, and 1 for a single vertex.
func Density(size, edges int) float64 {
	if size < 2 {
		return 1
	}
	return float64(edges) / (float64(size) * float64(size-1) / 2)
}

// Reader unpacks a series of pages.
type Reader struct {
	Record
	page []byte
	at   int
	more func() ([]byte, error)
	Err  error
}

// NewReader reads the pages that more returns, up to the first nil. Each need last only until the call after.
func NewReader(more func() ([]byte, error)) *Reader { return &Reader{more: more} }

// Each visits the records of one page, until visit fails.
func (p *Reader) Each(page []byte, visit func(*Record) error) error {
	*p = Reader{Record: Record{Key: p.Key[:0]}, page: page, more: func() ([]byte, error) { return nil, nil }}
	for p.Next() {
		if err := visit(&p.Record); err != nil {
			return err
		}
	}
	return p.Err
}

// Next moves to the next record, and sets shared exactly, even across pages.
func (p *Reader) Next() bool {
	if in := p.page[p.at:]; len(in) >= 4+slack && p.at > 0 {
		shared, more := int(in[0]), int(in[1])
		if uint(more-1) < slack && shared <= len(p.Key) && shared+2*slack <= cap(p.Key) {
			if edges, items := in[2+more], in[3+more]; (in[0]|edges|items)&0x80 == 0 {
				*(*[slack]byte)(p.Key[shared : shared+slack]) = [slack]byte(in[2:])
				p.Key, p.Shared, p.Edges, p.Items = p.Key[:shared+more], shared, int(edges), int(items)
				p.at += 4 + more
				return true
			}
		}
	}
	return p.nextInGeneral()
}

func (p *Reader) nextInGeneral() bool {
	shared, suffix := p.nextSuffix(p.Key)
	if suffix != nil {
		p.Key, p.Shared = slices.Grow(append(p.Key[:shared], suffix...), 2*slack), shared
	}
	return suffix != nil
}

// nextSuffix reads the record after the one with this key. It returns how many bytes their keys share,
// and the further ones, of which there is at least one. At the end, or at a fault, those are nil.
func (p *Reader) nextSuffix(key []byte) (shared int, suffix []byte) {
	if p.at == len(p.page) {
		p.at = 0
		if p.page, p.Err = p.more(); p.Err != nil || len(p.page) == 0 {
			p.page = nil
			return 0, nil
		}
	}
	in := Fields{Rest: p.page[p.at:]}
	shared, suffix = in.Number(), in.Bytes()
	p.Edges, p.Items = in.Number(), in.Number()
	if in.Failed || shared > len(key) || len(suffix) == 0 {
		p.page, p.at, p.Err = nil, 0, ErrMalformed
		return 0, nil
	}
	for p.at = len(p.page) - len(in.Rest); shared < len(key) && len(suffix) > 1 && key[shared] == suffix[0]; {
		shared, suffix = shared+1, suffix[1:]
	}
	return shared, suffix
}

// Seek moves to the first record whose key is at least from.
func (p *Reader) Seek(from []byte) bool {
	for p.Next() {
		if bytes.Compare(p.Key, from) >= 0 {
			return true
		}
	}
	return false
}
