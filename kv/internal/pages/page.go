package pages

import (
	"bytes"
	"encoding/binary"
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

// Writer packs ascending records into pages.
type Writer struct {
	page  []byte
	last  []byte
	Limit int // a page is closed at this size
	Emit  func(last, page []byte) error
}

// Add appends r, after setting r.Shared to what the page records.
func (p *Writer) Add(r *Record) error {
	if len(p.page) >= p.Limit {
		if err := p.Flush(); err != nil {
			return err
		}
	}
	key := r.Key
	shared := CommonPrefix(p.last, key)
	if shared == len(key) || (shared < len(p.last) && key[shared] < p.last[shared]) {
		return ErrOrder
	}
	if len(p.page) == 0 {
		shared = 0
	}
	r.Shared = shared
	if cap(p.last) < len(key)+slack {
		p.last = slices.Grow(p.last, len(key)+slack)
	}
	p.last = p.last[:len(key)]
	more, at := len(key)-shared, len(p.page)
	if shared|r.Edges|r.Items < 0x80 && more <= slack && at+4+slack <= cap(p.page) {
		// The usual record: four numbers of one byte, and a suffix that one move copies.
		suffix, out := [slack]byte(key[shared:shared+slack]), p.page[at:at+4+slack]
		*(*[slack]byte)(p.last[shared : shared+slack]) = suffix
		out[0], out[1] = byte(shared), byte(more)
		*(*[slack]byte)(out[2:]) = suffix
		out[2+more], out[3+more] = byte(r.Edges), byte(r.Items)
		p.page = p.page[:at+4+more]
		return nil
	}
	copy(p.last[shared:], key[shared:])
	page := binary.AppendUvarint(binary.AppendUvarint(p.page, uint64(shared)), uint64(more))
	page = append(page, key[shared:]...)
	p.page = binary.AppendUvarint(binary.AppendUvarint(page, uint64(r.Edges)), uint64(r.Items))
	return nil
}

// Flush closes the current page.
func (p *Writer) Flush() error {
	if len(p.page) == 0 {
		return nil
	}
	page := p.page
	p.page = page[:0]
	return p.Emit(p.last, page)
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
		if more <= slack && shared <= len(p.Key) && shared+2*slack <= cap(p.Key) {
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
	if p.at == len(p.page) {
		p.at = 0
		if p.page, p.Err = p.more(); p.Err != nil || len(p.page) == 0 {
			p.page = nil
			return false
		}
	}
	in := Fields{Rest: p.page[p.at:]}
	shared := in.Number()
	suffix := in.Bytes()
	p.Edges, p.Items = in.Number(), in.Number()
	if in.Failed || shared > len(p.Key) {
		p.page, p.at, p.Err = nil, 0, ErrMalformed
		return false
	}
	p.Shared = shared
	for limit := min(len(p.Key), shared+len(suffix)); p.Shared < limit && p.Key[p.Shared] == suffix[p.Shared-shared]; {
		p.Shared++
	}
	p.Key = slices.Grow(append(p.Key[:shared], suffix...), 2*slack)
	p.at = len(p.page) - len(in.Rest)
	return true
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
