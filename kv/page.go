package kv

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// record is a connector as pages hold it.
type record struct {
	key          []byte // with slack after it
	shared       int    // bytes in common with the record before, or fewer
	edges, items int
}

// pageWriter packs ascending records into pages.
type pageWriter struct {
	page  []byte
	last  []byte
	limit int
	emit  func(last, page []byte) error
}

// add appends r, after setting r.shared to what the page records.
func (p *pageWriter) add(r *record) error {
	if len(p.page) >= p.limit {
		if err := p.flush(); err != nil {
			return err
		}
	}
	key := r.key
	shared := commonPrefix(p.last, key)
	if shared == len(key) || (shared < len(p.last) && key[shared] < p.last[shared]) {
		return errOrder
	}
	if len(p.page) == 0 {
		shared = 0
	}
	r.shared = shared
	if cap(p.last) < len(key)+slack {
		p.last = slices.Grow(p.last, len(key)+slack)
	}
	p.last = p.last[:len(key)]
	more, at := len(key)-shared, len(p.page)
	if shared|r.edges|r.items < 0x80 && more <= slack && at+4+slack <= cap(p.page) {
		// The usual record: four numbers of one byte, and a suffix that one move copies.
		suffix, out := [slack]byte(key[shared:shared+slack]), p.page[at:at+4+slack]
		*(*[slack]byte)(p.last[shared : shared+slack]) = suffix
		out[0], out[1] = byte(shared), byte(more)
		*(*[slack]byte)(out[2:]) = suffix
		out[2+more], out[3+more] = byte(r.edges), byte(r.items)
		p.page = p.page[:at+4+more]
		return nil
	}
	copy(p.last[shared:], key[shared:])
	page := binary.AppendUvarint(binary.AppendUvarint(p.page, uint64(shared)), uint64(more))
	page = append(page, key[shared:]...)
	p.page = binary.AppendUvarint(binary.AppendUvarint(page, uint64(r.edges)), uint64(r.items))
	return nil
}

func (p *pageWriter) flush() error {
	if len(p.page) == 0 {
		return nil
	}
	page := p.page
	p.page = page[:0]
	return p.emit(p.last, page)
}

// pageReader unpacks a series of pages.
type pageReader struct {
	record
	page []byte
	at   int
	more func() ([]byte, error) // the next page, or nil; it need last only until the call after
	err  error
}

// next moves to the next record, and sets shared exactly, even across pages.
func (p *pageReader) next() bool {
	if in := p.page[p.at:]; len(in) >= 4+slack && p.at > 0 {
		if shared, more := int(in[0]), int(in[1]); more <= slack && shared <= len(p.key) && shared+2*slack <= cap(p.key) {
			if edges, items := in[2+more], in[3+more]; (in[0]|edges|items)&0x80 == 0 {
				*(*[slack]byte)(p.key[shared : shared+slack]) = [slack]byte(in[2:])
				p.key, p.shared, p.edges, p.items = p.key[:shared+more], shared, int(edges), int(items)
				p.at += 4 + more
				return true
			}
		}
	}
	return p.nextInGeneral()
}

func (p *pageReader) nextInGeneral() bool {
	if p.at == len(p.page) {
		p.at = 0
		if p.page, p.err = p.more(); p.err != nil || len(p.page) == 0 {
			p.page = nil
			return false
		}
	}
	in := fields{rest: p.page[p.at:]}
	shared := in.number()
	suffix := in.bytes()
	p.edges, p.items = in.number(), in.number()
	if in.failed || shared > len(p.key) {
		p.page, p.at, p.err = nil, 0, errMalformed
		return false
	}
	for p.shared = shared; p.shared < len(p.key) && p.shared-shared < len(suffix) && p.key[p.shared] == suffix[p.shared-shared]; {
		p.shared++
	}
	p.key = slices.Grow(append(p.key[:shared], suffix...), 2*slack)
	p.at = len(p.page) - len(in.rest)
	return true
}

// seek moves to the first record whose key is at least from.
func (p *pageReader) seek(from []byte) bool {
	for p.next() {
		if bytes.Compare(p.key, from) >= 0 {
			return true
		}
	}
	return false
}

// fields reads varints and counted bytes. After a failure it yields nothing.
type fields struct {
	rest   []byte
	failed bool
}

func (f *fields) number() int {
	value, n := binary.Uvarint(f.rest)
	if n <= 0 || int(value) < 0 {
		f.rest, f.failed = nil, true
		return 0
	}
	f.rest = f.rest[n:]
	return int(value)
}

func (f *fields) bytes() []byte {
	n := f.number()
	if n > len(f.rest) {
		f.rest, f.failed = nil, true
		return nil
	}
	value := f.rest[:n]
	f.rest = f.rest[n:]
	return value
}
