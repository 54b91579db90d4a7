package bitrow

import (
	"iter"
	"math/bits"
)

// Set is a row or a column of a bit matrix. It is a plain slice because the
// hot loops carve thousands of them out of one allocation.
type Set []uint64

// WordsFor returns the length of a set of numbers below n.
func WordsFor(n int) int { return (n + 63) / 64 }

// Onward returns word k of the set of all numbers from first on.
func Onward(first, k int) uint64 { return ^uint64(0) << max(first-k<<6, 0) }

// Fill makes b the set of all numbers below n.
func (b Set) Fill(n int) {
	for k := range b {
		b[k] = ^Onward(n, k)
	}
}

// Set adds i.
func (b Set) Set(i int) { b[i>>6] |= 1 << (i & 63) }

// Unset removes i.
func (b Set) Unset(i int) { b[i>>6] &^= 1 << (i & 63) }

// Has reports whether i is a member.
func (b Set) Has(i int) bool { return b[i>>6]>>(i&63)&1 != 0 }

// Count counts the members.
func (b Set) Count() (n int) {
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	return n
}

// CountFrom counts the members that are at least i.
func (b Set) CountFrom(i int) int {
	if i>>6 >= len(b) {
		return 0
	}
	return bits.OnesCount64(b[i>>6]>>(i&63)) + b[i>>6+1:].Count()
}

// All yields the members in ascending order.
func (b Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range b {
			for ; word != 0; word &= word - 1 {
				if !yield(k<<6 | bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// CountIn counts the members that another set of the same length holds too.
func (b Set) CountIn(other Set) (n int) {
	other = other[:len(b)]
	for k, word := range b {
		n += bits.OnesCount64(word & other[k])
	}
	return n
}

// BothIn reports whether c holds every member that a and b share. All have the same length.
func BothIn(a, b, c Set) bool {
	b, c = b[:len(a)], c[:len(a)]
	for k, word := range a {
		if word&b[k]&^c[k] != 0 {
			return false
		}
	}
	return true
}

// Append appends the members to dst.
func (b Set) Append(dst []uint32) []uint32 { return b.AppendIn(dst, b, 0) }

// AppendIn appends the members that another set holds too, once its words are XORed with flip.
func (b Set) AppendIn(dst []uint32, other Set, flip uint64) []uint32 {
	other = other[:len(b)]
	for k, word := range b {
		for word &= other[k] ^ flip; word != 0; word &= word - 1 {
			dst = append(dst, uint32(k<<6|bits.TrailingZeros64(word)))
		}
	}
	return dst
}
