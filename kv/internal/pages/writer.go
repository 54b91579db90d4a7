package pages

import (
	"encoding/binary"
	"slices"
)

// Writer packs ascending records into pages, and sums them.
type Writer struct {
	Limit int // a page is closed at this size
	Emit  func(last, page []byte) error

	page, last   []byte
	sizes        []SizeCount // the last entry lacks the records in alike
	alike        int64       // the latest records, which have one size
	edges, items int64
}

// The usual record has the size of the one before, four numbers of one byte each, and a suffix that one move copies.
// It takes this much of a page's capacity.
const usualBytes = 4 + slack

// hasShortSize reports whether the first byte of a key is its whole size.
func hasShortSize(first byte) bool { return first >= 0x80 }

// Add appends r, after setting r.Shared to what the page records. It is quickest if that is exact already.
func (p *Writer) Add(r *Record) error {
	key, last, shared, at := r.Key, p.last, r.Shared, len(p.page)
	more := len(key) - shared
	if uint(shared-1)|uint(r.Edges|r.Items) >= 0x7f || uint(more-1) >= slack || uint(at-1) >= uint(p.Limit-1) ||
		shared >= len(last) || key[shared] <= last[shared] || !hasShortSize(last[0]) ||
		at+usualBytes > cap(p.page) || shared+2*slack > cap(last) {
		return p.addInGeneral(r)
	}
	suffix, out := (*[slack]byte)(key[shared:shared+slack]), (*[usualBytes]byte)(p.page[at:at+usualBytes])
	*(*[slack]byte)(last[shared : shared+slack]) = *suffix
	*(*[slack]byte)(out[2:]) = *suffix
	out[0], out[1], out[2+more], out[3+more] = byte(shared), byte(more), byte(r.Edges), byte(r.Items)
	p.page, p.last = p.page[:at+4+more], p.last[:len(key)]
	p.alike, p.edges, p.items = p.alike+1, p.edges+int64(r.Edges), p.items+int64(r.Items)
	return nil
}

func (p *Writer) addInGeneral(r *Record) error {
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
	if size, bytes := KeySize(key); shared < bytes {
		p.endSize()
		p.sizes = append(p.sizes, SizeCount{Size: size})
	}
	p.alike, p.edges, p.items = p.alike+1, p.edges+int64(r.Edges), p.items+int64(r.Items)
	if p.last = slices.Grow(append(p.last[:shared], key[shared:]...), 2*slack); len(p.page) == 0 {
		shared = 0
	}
	r.Shared = shared
	page := binary.AppendUvarint(binary.AppendUvarint(p.page, uint64(shared)), uint64(len(key)-shared))
	page = append(page, key[shared:]...)
	p.page = binary.AppendUvarint(binary.AppendUvarint(page, uint64(r.Edges)), uint64(r.Items))
	return nil
}

func (p *Writer) endSize() {
	if len(p.sizes) > 0 {
		p.sizes[len(p.sizes)-1].Connectors += p.alike
	}
	p.alike = 0
}

// Totals returns the sums of the records so far.
func (p *Writer) Totals() (sums Totals) {
	p.endSize()
	sums.Add(Totals{EdgeSum: p.edges, ItemSum: p.items, Sizes: p.sizes})
	return sums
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
