package pages

import (
	"bytes"
	"math/bits"
	"slices"
)

const (
	// manyEntries is where partitioning takes over from radix sorting, which gains little on a part whose
	// keys begin alike. It also bounds what bad pivots can cost. At fewEntries insertion takes over.
	manyEntries, fewEntries = 1024, 16
	// deepBytes is where comparing whole keys does: those that agree so far may agree for megabytes.
	deepBytes = 64
)

// sort orders entries whose keys agree before depth, and whose words hold the eight bytes from there.
func (s *Sorter) sort(entries []entry, depth uint32) {
	if len(entries) > manyEntries {
		s.distribute(entries, depth)
		return
	}
	for n := len(entries); n > fewEntries; n = len(entries) {
		a, b, c := entries[n/4].word, entries[n/2].word, entries[n/4*3].word
		pivot := max(min(a, b), min(max(a, b), c))
		front := partition(entries, pivot, 0)
		if front > 0 {
			s.sort(entries[:front], depth)
		} else {
			front = partition(entries, pivot, 1)
			s.sortTied(entries[:front], depth)
		}
		entries = entries[front:]
	}
	for i := 1; i < len(entries); i++ {
		e, at := entries[i], i
		for ; at > 0 && entries[at-1].word > e.word; at-- {
			entries[at] = entries[at-1]
		}
		entries[at] = e
	}
	for start, end := 0, 1; end <= len(entries); end++ {
		if end == len(entries) || entries[end].word != entries[start].word {
			if end-start > 1 {
				s.sortTied(entries[start:end], depth)
			}
			start = end
		}
	}
}

// partition moves to the front, without a branch, the entries whose words are below pivot + orEqual.
func partition(entries []entry, pivot, orEqual uint64) (front int) {
	for i, e := range entries {
		entries[i], entries[front] = entries[front], e
		_, below := bits.Sub64(e.word, pivot, orEqual)
		front += int(below)
	}
	return front
}

// sortTied is sort for entries whose words are equal.
func (s *Sorter) sortTied(entries []entry, depth uint32) {
	if depth += 8; depth >= min(entries[0].length, deepBytes) {
		slices.SortFunc(entries, func(a, b entry) int { return bytes.Compare(s.arena[a.at:a.at+a.length], s.arena[b.at:b.at+b.length]) })
		return
	}
	for i := range entries {
		entries[i].word = wordAt(s.arena, int(entries[i].at+depth))
	}
	s.sort(entries, depth)
}

// distribute splits the entries on the highest eight bits from the first that differs, and sorts each part.
func (s *Sorter) distribute(entries []entry, depth uint32) {
	var differ uint64
	for _, e := range entries {
		differ |= e.word ^ entries[0].word
	}
	if differ == 0 {
		s.sortTied(entries, depth)
		return
	}
	shift, spare := max(bits.Len64(differ)-8, 0)&63, s.spare
	var ends [256]uint32
	for _, e := range entries {
		ends[uint8(e.word>>shift)]++
	}
	start := uint32(0)
	for digit, count := range ends {
		ends[digit], start = start, start+count
	}
	for _, e := range entries {
		digit := uint8(e.word >> shift)
		spare[ends[digit]] = e
		ends[digit]++
	}
	copy(entries, spare)
	start = 0
	for _, end := range ends {
		if end-start > 1 {
			s.sort(entries[start:end], depth)
		}
		start = end
	}
}
