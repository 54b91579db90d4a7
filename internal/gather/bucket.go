package gather

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

const (
	// longList is the length from which one list is sorted by radix.
	longList = 256
	// maxDigitBits keeps the counters of one radix pass in the first cache.
	maxDigitBits = 11
	// presortedBuckets follow one whose lists were mostly out of order, before the order is tested again.
	presortedBuckets = 31
)

// bucketSorter is one worker's scratch space.
//
// The pairs of a sorted file arrive in order, and need only grouping. For other files a radix sort of
// the whole bucket by target, before it is grouped, is several times as fast as sorting each short list.
type bucketSorter struct {
	edges    *edgeRule // nil for items
	width    int       // the bits of a target
	presorts int       // buckets that are yet to be sorted whole
	ends     []int
	grouped  []uint32
	spill    []uint8
	counters [1 << maxDigitBits]int
}

// sort leaves the bucket's sets end to end at the start of its values, and notes their sizes.
func (s *bucketSorter) sort(values []uint32, spill []uint8, sizes []uint32) {
	if s.grouped = sorted.Resized(s.grouped, len(values)); s.presorts > 0 {
		s.presorts--
		s.sortByTarget(values, spill, s.grouped)
	}
	s.group(values, spill)
	var start, kept, distinct, twoWay, unsorted int
	for low, end := range s.ends {
		list := s.grouped[start:end]
		if !isSet(list) {
			if !slices.IsSorted(list) {
				unsorted += len(list)
				s.sortList(list, values[start:end])
			}
			list = slices.Compact(list)
		}
		size, both := s.edges.fold(values[kept:], list)
		sizes[low], twoWay = uint32(size), twoWay+both
		start, kept, distinct = end, kept+size, distinct+len(list)
	}
	if 2*unsorted > len(values) {
		s.presorts = presortedBuckets
	}
	if s.edges != nil {
		s.edges.ends.Add(int64(distinct))
		s.edges.twoWay.Add(int64(twoWay))
	}
}

// group copies the targets to s.grouped by vertex, in the order that they have, and sets s.ends.
func (s *bucketSorter) group(values []uint32, spill []uint8) {
	ends, grouped, width := s.ends, s.grouped, s.width&31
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
	countsToStarts(ends)
	for i, value := range values {
		low := lowOf(i)
		grouped[ends[low]] = value & (1<<width - 1)
		ends[low]++
	}
}

func countsToStarts(counts []int) {
	total := 0
	for i, count := range counts {
		counts[i], total = total, total+count
	}
}

func (s *bucketSorter) sortList(list, scratch []uint32) {
	if len(list) < longList {
		slices.Sort(list)
	} else {
		s.sortByTarget(list, nil, scratch)
	}
}

// sortByTarget is a radix sort of the values' last s.width bits. The spill, which may be nil, moves with them.
func (s *bucketSorter) sortByTarget(values []uint32, spill []uint8, scratch []uint32) {
	widest := min(max(bits.Len(uint(len(values))), 4), maxDigitBits)
	s.spill = sorted.Resized(s.spill, len(spill))
	from, to, fromSpill, toSpill := values, scratch, spill, s.spill
	for shift, passes := 0, (s.width+widest-1)/widest; passes > 0; passes-- {
		digitBits := (s.width - shift) / passes
		cursors, mask := s.counters[:1<<digitBits], uint32(1)<<digitBits-1
		clear(cursors)
		for _, value := range from {
			cursors[value>>(shift&31)&mask]++
		}
		countsToStarts(cursors)
		for i, value := range from {
			cursor := &cursors[value>>(shift&31)&mask]
			if to[*cursor] = value; spill != nil {
				toSpill[*cursor] = fromSpill[i]
			}
			*cursor++
		}
		from, to, fromSpill, toSpill, shift = to, from, toSpill, fromSpill, shift+digitBits
	}
	copy(values, from)
	copy(spill, fromSpill)
}

// isSet reports whether a list ascends and has no repeats.
func isSet(list []uint32) bool {
	for i := 1; i < len(list); i++ {
		if list[i-1] >= list[i] {
			return false
		}
	}
	return true
}
