package pages

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/flat"
)

// Form says how a store writes the keys of wide connectors.
// Each field is the least size that it applies to, or 0 for none.
type Form struct {
	BitmapsFrom int `json:"bitmaps_from,omitempty"`
	FoldedFrom  int `json:"folded_from,omitempty"`
}

func (f Form) bitmap(size int) bool { return f.BitmapsFrom > 0 && size >= f.BitmapsFrom }
func (f Form) folded(size int) bool { return f.FoldedFrom > 0 && size >= f.FoldedFrom }

// wideFrom is the least size whose keys are not plain lists.
func (f Form) wideFrom() int {
	return min(cmp.Or(f.BitmapsFrom, math.MaxInt32), cmp.Or(f.FoldedFrom, math.MaxInt32))
}

// Fits reports whether a key has the form of its size. One that has not would be out of order, and could be repeated.
func (f Form) Fits(key []byte) bool {
	size, _ := KeySize(key)
	return IsBitmap(key) == f.bitmap(size) && IsFolded(key) == f.folded(size)
}

// Shorten returns as much of the start of a key as means the same in both forms: of a wide one, only its size.
func (f Form) Shorten(start []byte, other Form) []byte {
	if f == other || len(start) == 0 {
		return start
	}
	if size, n := KeySize(Keep(nil, start)); size >= min(f.wideFrom(), other.wideFrom()) {
		return start[:min(n, len(start))]
	}
	return start
}

// encoder writes keys in one form.
type encoder struct {
	words    []uint64
	vertices []uint32
	plain    []byte
}

// appendKey appends the key of these ascending vertices, and leaves slack after it.
func (e *encoder) appendKey(dst []byte, f Form, vertices []uint32) []byte {
	size := len(vertices)
	if f.bitmap(size) {
		e.words = wordsOf(e.words, vertices)
		e.plain = appendBitmap(e.plain[:0], e.words)
	} else {
		e.plain = appendStretches(slices.Grow(e.plain[:0], flat.MostBytes(vertices)+slack), vertices)
	}
	return e.finishKey(dst, f, size)
}

// appendKeyOfBits is appendKey for a set that has a bit for each vertex.
func (e *encoder) appendKeyOfBits(dst []byte, f Form, words []uint64) []byte {
	size := 0
	for _, word := range words {
		size += bits.OnesCount64(word)
	}
	if f.bitmap(size) {
		e.plain = appendBitmap(e.plain[:0], words)
		return e.finishKey(dst, f, size)
	}
	e.vertices = e.vertices[:0]
	for i, word := range words {
		for ; word != 0; word &= word - 1 {
			e.vertices = append(e.vertices, uint32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return e.appendKey(dst, f, e.vertices)
}

func (e *encoder) finishKey(dst []byte, f Form, size int) []byte {
	if dst = appendSize(dst, size); f.folded(size) {
		return slices.Grow(appendFolded(append(dst, foldedTag), e.plain), slack)
	}
	return slices.Grow(append(dst, e.plain...), slack)
}

// Convert returns the pages that more does, with their keys in this form. All forms have the same order.
func (f Form) Convert(more func() ([]byte, error), vertices int) func() ([]byte, error) {
	var (
		in      Reader
		e       encoder
		key     []byte
		decoder = Decoder{Limit: uint32(vertices)}
		out     = Writer{Limit: math.MaxInt}
	)
	return func() ([]byte, error) {
		page, err := more()
		if len(page) == 0 || err != nil {
			return nil, err
		}
		out.page = out.page[:0]
		err = in.Each(page, func(r *Record) error {
			if decoder.Decode(r.Key, r.Shared) < 0 {
				return ErrMalformed
			}
			key = e.appendKey(key[:0], f, decoder.Vertices)
			return out.Add(&Record{Key: key, Edges: r.Edges, Items: r.Items})
		})
		return out.page, err
	}
}
