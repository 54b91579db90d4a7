package pages

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// slack is the spare capacity after every key, so that hot loops can load and store whole words.
const slack = 16

const maxOrderedBytes = 5

// orderedForms gives, by the bits in a value, how to place it at the top of a word.
var orderedForms = func() (forms [33]struct {
	tag          uint64
	shift, bytes uint8
}) {
	for length := range forms {
		n := max(1, (length+6)/7)
		forms[length].tag = ^(^uint64(0) >> (n - 1))
		forms[length].shift, forms[length].bytes = uint8(64-8*n), uint8(n)
	}
	return forms
}()

func ordered(value uint32) (word uint64, bytes int) {
	form := &orderedForms[bits.Len32(value)]
	return form.tag | uint64(value)<<(form.shift&63), int(form.bytes)
}

// orderedBytes gives the length of an ordered varint by its first byte. Counting the ones is slow on some processors.
var orderedBytes = func() (lengths [256]uint8) {
	for first := range lengths {
		lengths[first] = uint8(bits.LeadingZeros8(^uint8(first)) + 1)
	}
	return lengths
}()

func unordered(word uint64) (value uint32, bytes int) {
	n := int(orderedBytes[word>>56])
	return uint32(word << (n & 63) >> ((64 - 7*n) & 63)), n
}

// wordAt loads eight bytes of a key, of which those past its end are arbitrary.
func wordAt(key []byte, at int) uint64 { return binary.BigEndian.Uint64(key[at : at+8]) }

// appendSize and appendGaps append the parts of a key to dst, which has capacity for them and for slack.
func appendSize(dst []byte, size int) []byte {
	if size < 0x80 {
		return append(dst, ^byte(size))
	}
	word, n := ordered(uint32(size))
	return binary.BigEndian.AppendUint64(dst, ^word)[:len(dst)+n]
}

func appendGapsInGo(dst []byte, vertices []uint32, least uint32) []byte {
	at := len(dst)
	for _, v := range vertices {
		word, n := ordered(v - least)
		binary.BigEndian.PutUint64(dst[at:at+8], word)
		at, least = at+n, v+1
	}
	return dst[:at]
}

// stretch is how many consecutive vertices are passed in one step.
const stretch = 64

func beginsWithStretch(vertices []uint32) bool {
	return len(vertices) >= stretch && vertices[stretch-1]-vertices[0] == stretch-1
}

// appendStretches is appendGaps for a long list.
func appendStretches(dst []byte, vertices []uint32) []byte {
	least := uint32(0)
	for part := range slices.Chunk(vertices, stretch) {
		if beginsWithStretch(part) {
			dst = append(appendGaps(dst, part[:1], least), make([]byte, stretch-1)...)
		} else {
			dst = appendGaps(dst, part, least)
		}
		least = part[len(part)-1] + 1
	}
	return dst
}

// SizePrefix returns what the keys of all connectors of this size begin with.
func SizePrefix(size uint32) []byte { return appendSize(nil, int(size)) }

// KeySize returns the size of a key's connector, and the bytes that say it.
func KeySize(key []byte) (size, bytes int) {
	if key[:1][0] >= 0x80 {
		return int(^key[:1][0]), 1
	}
	value, n := unordered(^wordAt(key, 0))
	return int(value), n
}

// CommonPrefix returns how many bytes two keys share.
func CommonPrefix(a, b []byte) int {
	limit := min(len(a), len(b))
	for at := 0; at < limit; at += 8 {
		if differ := wordAt(a, at) ^ wordAt(b, at); differ != 0 {
			return min(at+bits.LeadingZeros64(differ)/8, limit)
		}
	}
	return limit
}

// Decoder turns a series of keys into vertices, decoding only what changes.
type Decoder struct {
	Vertices []uint32
	ends     []int32 // where each vertex ends in the key, if that is a list
	endBits  uint64  // the same as a set, up to 63
	bitmapAt int     // where the key's bitmap begins, or 0
	Limit    uint32  // the number of vertices in the graph

	unfolded, lastUnfolded []byte
	foldedBytes            int // of the key, if that is folded
}

// Decode takes a key that shares this many bytes with the last one decoded. It
// returns how many vertices stayed, or -1 if the key is malformed.
func (d *Decoder) Decode(key []byte, shared int) (kept int) {
	size, at := KeySize(key)
	if size == 0 || at >= len(key) {
		return -1
	}
	if d.foldedBytes = 0; key[at] == foldedTag {
		return d.decodeFolded(key, shared > at)
	}
	if key[at] == bitmapTag {
		d.bitmapAt = at + 1
		return d.decodeBitmap(key[at+1:], size, max(shared-at-1, 0))
	}
	if d.bitmapAt = 0; size >= len(key) {
		return -1
	}
	least, endBits := uint32(0), uint64(0)
	if shared <= at {
		d.Vertices, d.ends = slices.Grow(d.Vertices[:0], size)[:size], slices.Grow(d.ends[:0], size)[:size]
		d.endBits = 0
	} else if kept = d.endingBy(shared); kept > 0 {
		at, least, endBits = int(d.ends[kept-1]), d.Vertices[kept-1]+1, d.endBitsTo(shared)
	}
	vertices, ends := d.Vertices, d.ends[:len(d.Vertices)]
	for i := kept; i < len(vertices); i++ {
		word := wordAt(key, at)
		// In a wide connector most gaps are of one byte, and none then waits for the length of the one before.
		if at >= 64 && word&0x8080808080808080 == 0 && i+8 <= len(vertices) && at+8 <= len(key) &&
			d.Limit-least > 8*0x80 {
			eight, theirEnds := (*[8]uint32)(vertices[i:]), (*[8]int32)(ends[i:])
			for k := range eight {
				least, at, word = least+uint32(word>>56)+1, at+1, word<<8
				eight[k], theirEnds[k] = least-1, int32(at)
			}
			i += 7
			continue
		}
		gap, n := unordered(word)
		if at += n; at > len(key) || gap >= d.Limit-least {
			return -1
		}
		vertices[i], ends[i] = least+gap, int32(at)
		least, endBits = least+gap+1, endBits|1<<uint(at)
	}
	d.endBits = endBits
	return kept
}

func (d *Decoder) endBitsTo(at int) uint64 { return d.endBits & (2<<uint(at) - 1) }

// endingBy counts the vertices that end within so many bytes. In a short key it does so without a branch.
func (d *Decoder) endingBy(bytes int) (n int) {
	if bytes < 64 {
		return bits.OnesCount64(d.endBitsTo(bytes))
	}
	for n = len(d.ends); n > 0 && int(d.ends[n-1]) > bytes; {
		n--
	}
	return n
}

// End returns how many bytes of the last key settle its vertices up to this place.
func (d *Decoder) End(place int) int {
	if d.foldedBytes > 0 {
		return d.foldedBytes
	}
	if d.bitmapAt > 0 {
		return d.bitmapAt + int(d.Vertices[place]/8) + 1
	}
	return int(d.ends[place])
}

// Keep returns a copy of a key, and reuses the memory of an earlier copy.
func Keep(earlier, key []byte) []byte { return slices.Grow(append(earlier[:0], key...), slack) }
