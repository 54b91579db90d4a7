package flat

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// The lengths of varints are too random to branch on, so these loops move whole words.
const continued = 0x8080808080808080

// varintForms describes a varint by the bits in its value.
var varintForms = func() (forms [33]struct {
	marks uint64
	bytes int
}) {
	for length := range forms {
		n := max(1, (length+6)/7)
		forms[length].marks, forms[length].bytes = continued&(1<<(8*(n-1))-1), n
	}
	return forms
}()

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
		word, form := uint64(value-least), &varintForms[bits.Len32(value-least)]
		// Adding the upper bits to themselves moves them up by one, past the mark of a byte.
		word += word &^ 0x7f
		word += word &^ 0x7fff
		word += word &^ 0x7fffff
		word += word &^ 0x7fffffff
		binary.LittleEndian.PutUint64(dst[at:at+8], word|form.marks)
		at, least = at+form.bytes, value+1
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
