package pages

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// bitmapTag follows the size in a key that is a bitmap. It begins no ordered varint.
const bitmapTag = 0xff

// IsBitmap reports whether a key holds its vertices as a bitmap.
func IsBitmap(key []byte) bool {
	_, at := KeySize(key)
	return at < len(key) && key[at] == bitmapTag
}

// bitmapBytes returns the length of the bitmap of these ascending vertices.
func bitmapBytes(vertices []uint32) int { return int(vertices[len(vertices)-1]/8) + 1 }

// appendBitmap appends the tag and the bitmap of these ascending vertices. dst has room for them and for slack.
func appendBitmap(dst []byte, vertices []uint32) []byte {
	dst = append(dst, bitmapTag)
	bitmap := dst[len(dst):][:bitmapBytes(vertices)+8]
	clear(bitmap)
	// The word in hand is stored after every vertex, since where it ends is too random to branch on.
	word, place := uint64(0), uint32(0)
	for _, v := range vertices {
		if v/64 != place {
			word = 0
		}
		word, place = word|1<<(^v&63), v/64
		binary.LittleEndian.PutUint64(bitmap[8*int(place):8*int(place)+8], word)
	}
	for rest := bitmap; len(rest) > 8; rest = rest[8:] {
		binary.BigEndian.PutUint64(rest, ^binary.LittleEndian.Uint64(rest))
	}
	return dst[:len(dst)+bitmapBytes(vertices)]
}

// readBitmap fills vertices from byte at of a bitmap on, and returns how many the bitmap has there.
// It stops at the word that has too many.
func readBitmap(vertices []uint32, bitmap []byte, at int) (found int) {
	for ; at < len(bitmap) && found <= len(vertices); at += 8 {
		word := bits.Reverse64(^wordAt(bitmap, at))
		if left := len(bitmap) - at; left < 8 {
			word &= 1<<(8*left) - 1
		}
		n := bits.OnesCount64(word)
		first, out := uint32(8*at), vertices[found:min(found+n, len(vertices))]
		for i := range out {
			out[i] = first + uint32(bits.TrailingZeros64(word))
			word &= word - 1
		}
		found += n
	}
	return found
}

// decodeBitmap is Decode for a bitmap, of which this many bytes are as in the last.
func (d *Decoder) decodeBitmap(bitmap []byte, size, shared int) (kept int) {
	if size > 8*len(bitmap) || len(bitmap) > int(d.Limit/8)+1 {
		return -1
	}
	if shared > 0 {
		kept, _ = slices.BinarySearch(d.Vertices, uint32(8*shared))
	} else {
		d.Vertices = slices.Grow(d.Vertices[:0], size)[:size]
	}
	if readBitmap(d.Vertices[kept:], bitmap, shared) != size-kept || d.Vertices[size-1] >= d.Limit || bitmapBytes(d.Vertices) != len(bitmap) {
		return -1
	}
	return kept
}

// Head fills vertices with the first of a key that is a bitmap, and returns those. It returns nil if the key is malformed.
func (d *Decoder) Head(vertices []uint32, key []byte) []uint32 {
	size, at := KeySize(key)
	vertices = vertices[:min(size, len(vertices))]
	if size == 0 || !IsBitmap(key) || readBitmap(vertices, key[at+1:], 0) < len(vertices) || vertices[len(vertices)-1] >= d.Limit {
		return nil
	}
	return vertices
}
