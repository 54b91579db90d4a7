package text

import "math/bits"

// WordAt loads eight bytes, with the first as the lowest.
func WordAt(text string, at int) uint64 {
	b := text[at : at+8]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

// FindStop returns the place of the first of two marks or a control character, or the length of the text.
func FindStop(text string, at int, one, other byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; at+8 <= len(text); at += 8 {
		word := WordAt(text, at)
		// A subtraction sets the high bit of the first ASCII byte that it takes below zero, and of none before that.
		below := (word - ' '*ones) | ((word ^ uint64(one)*ones) - ones) | ((word ^ uint64(other)*ones) - ones)
		if found := below &^ word & highs; found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(text) && text[at] >= ' ' && text[at] != one && text[at] != other {
		at++
	}
	return at
}
