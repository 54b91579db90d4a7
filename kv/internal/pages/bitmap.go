package pages

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// bitmapTag follows the size in a key that is a bitmap. It begins no ordered varint.
const bitmapTag = 0xff

// IsBitmap reports whether a key holds its vertices as a bitmap, folded or not.
func IsBitmap(key []byte) bool {
	_, at := KeySize(key)
	if at < len(key) && key[at] == foldedTag {
		at++
	}
	return at < len(key) && key[at] == bitmapTag
}

// wordsOf returns, in scratch, a bit for each of these ascending vertices.
func wordsOf(scratch []uint64, vertices []uint32) []uint64 {
	n := int(vertices[len(vertices)-1]/64) + 1
	words := slices.Grow(scratch[:0], n)[:n]
	clear(words)
	word, place := uint64(0), uint32(0)
	for ; len(vertices) > 0; vertices = vertices[min(stretch, len(vertices)):] {
		if beginsWithStretch(vertices) {
			first, last := vertices[0], vertices[stretch-1]
			words[first/64] |= ^uint64(0) << (first % 64)
			word, place = ^uint64(0)>>(63-last%64), last/64
			words[place] = word
			continue
		}
		// The current word is stored after every vertex, since where it ends is too random to branch on.
		for _, v := range vertices[:min(stretch, len(vertices))] {
			if v/64 != place {
				word = 0
			}
			word, place = word|1<<(v%64), v/64
			words[place] = word
		}
	}
	return words
}

// appendBitmap appends the tag and the bitmap of a set that is not empty.
func appendBitmap(dst []byte, words []uint64) []byte {
	for words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	dst = slices.Grow(append(dst, bitmapTag), 8*len(words))
	for _, word := range words {
		dst = binary.BigEndian.AppendUint64(dst, ^bits.Reverse64(word))
	}
	return dst[:len(dst)-bits.LeadingZeros64(words[len(words)-1])/8]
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
	found := readBitmap(d.Vertices[kept:], bitmap, shared)
	if last := d.Vertices[size-1]; found != size-kept || last >= d.Limit || int(last/8)+1 != len(bitmap) {
		return -1
	}
	return kept
}

// Head fills vertices with the first vertices of a key that is a bitmap, and returns them.
// It returns nil if the key is malformed.
func (d *Decoder) Head(vertices []uint32, key []byte) []uint32 {
	if IsFolded(key) {
		if key = d.unfold(key); key == nil {
			return nil
		}
	}
	size, at := KeySize(key)
	vertices = vertices[:min(size, len(vertices))]
	if size == 0 || !IsBitmap(key) || readBitmap(vertices, key[at+1:], 0) < len(vertices) ||
		vertices[len(vertices)-1] >= d.Limit {
		return nil
	}
	return vertices
}
