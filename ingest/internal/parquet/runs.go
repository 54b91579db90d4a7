package parquet

import (
	"encoding/binary"
	"errors"
	"slices"
)

// padding is the spare capacity of a page, so that a word can be loaded at its last byte.
const padding = 64

func padded(buffer []byte, length int) []byte {
	return slices.Grow(buffer[:0], length+padding)[:length]
}

// runs streams the hybrid of run lengths and packed bits in which levels and the indexes of a dictionary are stored.
type runs struct {
	data  []byte // from the next run on
	width uint   // of a value, in bits

	left   int    // values in this run
	value  uint32 // if they are all one
	packed []byte // otherwise
	bit    uint
}

var errShortPage = errors.New("a page has too few values")

// fill reads as many values as fit.
func (r *runs) fill(values []uint32) error {
	for len(values) > 0 {
		if r.left == 0 {
			if err := r.begin(); err != nil {
				return err
			}
		}
		some := values[:min(len(values), r.left)]
		values, r.left = values[len(some):], r.left-len(some)
		if r.packed == nil {
			for i := range some {
				some[i] = r.value
			}
			continue
		}
		packed, bit, mask := r.packed[:len(r.packed)+8], r.bit, uint64(1)<<r.width-1
		for i := range some {
			some[i] = uint32(binary.LittleEndian.Uint64(packed[bit/8:]) >> (bit % 8) & mask)
			bit += r.width
		}
		r.bit = bit
	}
	return nil
}

func (r *runs) begin() error {
	if r.width == 0 { // all are 0, and some writers then store nothing
		r.left = 1 << 30
		return nil
	}
	header, n := binary.Uvarint(r.data)
	if n <= 0 || header>>32 != 0 || r.width > 32 {
		return errShortPage
	}
	count, data := header>>1, r.data[n:]
	if header&1 == 1 {
		// The last group of eight may be stored only in part.
		size := min(count*uint64(r.width), uint64(len(data)))
		r.packed, r.data, r.bit, r.left = data[:size], data[size:], 0, int(8*size/uint64(r.width))
		return nil
	}
	size := int(r.width+7) / 8
	if len(data) < size {
		return errShortPage
	}
	var word [4]byte
	copy(word[:], data[:size])
	r.packed, r.data, r.value, r.left = nil, data[size:], binary.LittleEndian.Uint32(word[:]), int(count)
	return nil
}
