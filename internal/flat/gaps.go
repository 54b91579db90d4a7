package flat

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// The lengths of varints are too random to branch on, so these loops move whole words.
const continued = 0x8080808080808080

// AppendList appends, as unsigned varints, the length of an ascending list and each
// value's distance from the least that it could be: 3 4 9 is 3, then 3 0 4.
func AppendList(dst []byte, list []uint32) []byte {
	dst = binary.AppendUvarint(dst, uint64(len(list)))
	if len(list) == 0 {
		return dst
	}
	at, least := len(dst), uint32(0)
	dst = slices.Grow(dst, MostBytes(list)+8)
	for _, value := range list {
		gap := uint64(value - least)
		more := (bits.Len64(gap|1) - 1) * 37 >> 8 // divides by 7
		word := gap&0x7f | gap<<1&0x7f00 | gap<<2&0x7f0000 | gap<<3&0x7f000000 | gap<<4&0x7f00000000
		binary.LittleEndian.PutUint64(dst[at:at+8], word|continued&(1<<(8*more&63)-1))
		at, least = at+more+1, value+1
	}
	return dst[:at]
}

// MostBytes bounds the gaps of a list that is not empty, at seven bits to a byte.
func MostBytes(list []uint32) int {
	return len(list) + min(4*len(list), int(list[len(list)-1]>>7))
}

// ReadGaps fills list from the gaps that begin data, and returns the rest. It
// fails if there are too few, or a value reaches limit.
func ReadGaps(list []uint32, data []byte, limit int) (rest []byte, ok bool) {
	at, least := 0, uint64(0)
	for i := range list {
		var word uint64
		if at+8 <= len(data) {
			word = binary.LittleEndian.Uint64(data[at:])
		} else {
			var last [8]byte
			copy(last[:], data[min(at, len(data)):])
			word = binary.LittleEndian.Uint64(last[:])
		}
		ends := ^word&continued | 1<<39
		word &= ends ^ (ends - 1)
		least += word&0x7f | word>>1&0x3f80 | word>>2&0x1fc000 | word>>3&0xfe00000 | word>>4&0xff0000000
		list[i] = uint32(least)
		at, least = at+bits.TrailingZeros64(ends)>>3+1, least+1
		if least > uint64(limit) {
			return nil, false
		}
	}
	if at > len(data) {
		return nil, false
	}
	return data[at:], true
}
