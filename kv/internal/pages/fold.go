package pages

import (
	"encoding/binary"
	"math"
	"slices"
)

// foldedTag follows the size in a key whose rest is folded. It begins no ordered varint.
const foldedTag = 0xfe

// unit is the bytes that are folded as one.
// Shorter units would be met by chance in bitmaps and lists without long stretches.
const unit = 4

// IsFolded reports whether a key is folded.
func IsFolded(key []byte) bool {
	_, at := KeySize(key)
	return at < len(key) && key[at] == foldedTag
}

// nextFold returns the end of the first unit whose bits are all alike, and that unit twice over.
// Without one, end is -1.
func nextFold(data []byte) (end int, fill uint64) {
	for end = unit; end <= len(data); end += unit {
		if u := binary.LittleEndian.Uint32(data[end-unit : end]); u+1 <= 1 {
			return end, uint64(int32(u))
		}
	}
	return -1, 0
}

// appendFolded appends plain, with a count in place of the repeats of each unit whose bits are all alike.
// More zeros make a lesser key, so their count is inverted.
func appendFolded(dst, plain []byte) []byte {
	for {
		end, fill := nextFold(plain)
		if end < 0 {
			return append(dst, plain...)
		}
		dst, plain = append(dst, plain[:end]...), plain[end:]
		before := len(plain)
		for len(plain) >= 8 && binary.LittleEndian.Uint64(plain) == fill {
			plain = plain[8:]
		}
		if len(plain) >= unit && binary.LittleEndian.Uint32(plain) == uint32(fill) {
			plain = plain[unit:]
		}
		word, n := ordered(uint32((before - len(plain)) / unit))
		dst = binary.BigEndian.AppendUint64(dst, word^^fill)[:len(dst)+n]
	}
}

// appendUnfolded undoes appendFolded, for data with slack after it. It fails if appendFolded
// would not have written that, or if the repeats would make dst longer than most.
func appendUnfolded(dst, data []byte, most int) (_ []byte, ok bool) {
	for {
		end, fill := nextFold(data)
		if end < 0 {
			return slices.Grow(append(dst, data...), slack), true
		}
		repeats, n := unordered(wordAt(data, end) ^ ^fill)
		if _, least := ordered(repeats); n != least || end+n > len(data) || int(repeats) > (most-len(dst))/unit {
			return dst, false
		}
		dst, data = append(dst, data[:end]...), data[end+n:]
		if len(data) >= unit && binary.LittleEndian.Uint32(data) == uint32(fill) {
			return dst, false
		}
		at, length := len(dst), len(dst)+unit*int(repeats)
		for dst = slices.Grow(dst, length-at+8); at < length; at += 8 {
			binary.LittleEndian.PutUint64(dst[at:at+8], fill)
		}
		dst = dst[:length]
	}
}

// unfold returns, until the next call, the key as it would be if it were not folded.
// It returns nil for a malformed one.
func (d *Decoder) unfold(key []byte) []byte {
	size, at := KeySize(key)
	most := min(maxOrderedBytes*(2+min(size, int(d.Limit)))+int(d.Limit/8), math.MaxInt32)
	plain, ok := appendUnfolded(append(d.unfolded[:0], key[:at]...), key[at+1:], most)
	if d.unfolded = plain; !ok || IsFolded(plain) {
		return nil
	}
	return plain
}

// decodeFolded is Decode for a folded key, whose size is that of the last one if alike.
func (d *Decoder) decodeFolded(key []byte, alike bool) (kept int) {
	plain, shared := d.unfold(key), 0
	if plain == nil {
		return -1
	}
	if alike {
		shared = CommonPrefix(d.lastUnfolded, plain)
	}
	d.unfolded, d.lastUnfolded = d.lastUnfolded, plain
	kept = d.Decode(plain, shared)
	d.foldedBytes = len(key)
	return kept
}
