package gather

import (
	"math/bits"
	"slices"
)

// bucketSorter is one worker's scratch space.
type bucketSorter struct {
	edges        *edgeRule // nil for items
	limit, width int       // of the targets, and their bits
	marks        []uint64  // all zero between lists
	ends         []int
	grouped      []uint32
}

// sort leaves the bucket's sets end to end at the start of its values, and notes their sizes.
func (s *bucketSorter) sort(values []uint32, spill []uint8, sizes []uint32) {
	ends, width := s.ends, s.width&31
	lowOf := func(i int) uint64 {
		if spill == nil {
			return uint64(values[i]) >> width
		}
		return (uint64(spill[i])<<32 | uint64(values[i])) >> width
	}
	clear(ends)
	for i := range values {
		ends[lowOf(i)]++
	}
	total := 0
	for low, count := range ends {
		ends[low], total = total, total+count
	}
	s.grouped = slices.Grow(s.grouped[:0], total)
	grouped := s.grouped[:total]
	for i, value := range values {
		low := lowOf(i)
		grouped[ends[low]] = value & (1<<width - 1)
		ends[low]++
	}
	var start, kept, distinct, twoWay int
	for low, end := range ends {
		list := grouped[start:end]
		if !rises(list) {
			list = s.asSet(list)
		}
		size, both := s.edges.fold(values[kept:], list)
		sizes[low], twoWay = uint32(size), twoWay+both
		start, kept, distinct = end, kept+size, distinct+len(list)
	}
	if s.edges != nil {
		s.edges.ends.Add(int64(distinct))
		s.edges.twoWay.Add(int64(twoWay))
	}
}

// asSet sorts a list in place and drops its repeats: through a bitmap, where that is not much longer than the list.
func (s *bucketSorter) asSet(list []uint32) []uint32 {
	words := s.limit/64 + 1
	if words > 16*len(list) {
		slices.Sort(list)
		return slices.Compact(list)
	}
	if s.marks == nil {
		s.marks = make([]uint64, words)
	}
	for _, value := range list {
		s.marks[value/64] |= 1 << (value % 64)
	}
	list = list[:0]
	for w, word := range s.marks {
		for s.marks[w] = 0; word != 0; word &= word - 1 {
			list = append(list, uint32(w*64+bits.TrailingZeros64(word)))
		}
	}
	return list
}

func rises(list []uint32) bool {
	for i := 1; i < len(list); i++ {
		if list[i-1] >= list[i] {
			return false
		}
	}
	return true
}
