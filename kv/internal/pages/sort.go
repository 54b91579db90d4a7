package pages

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/prefetch"
)

const (
	// manyEntries is where partitioning takes over from radix sorting, which gains little on a part whose
	// keys begin alike. It also bounds what bad pivots can cost. At fewEntries counting takes over.
	manyEntries, fewEntries = 1024, 16
	// deepBytes is where comparing whole keys does: those that agree so far may agree for megabytes.
	deepBytes = 64
)

// sort orders a few entries whose keys agree before depth, and whose words hold the eight bytes from there.
func (s *Sorter) sort(entries []entry, depth uint32) {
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
	// Each entry's place is the number of lesser words, which is counted without a branch. Equal words follow in turn.
	var copies [fewEntries]entry
	var equal [fewEntries]uint8 // by the place of the first
	few, tied := copies[:copy(copies[:], entries)], uint32(0)
	for _, e := range few {
		place := uint64(0)
		for i := range few {
			_, less := bits.Sub64(few[i].word, e.word, 0)
			place += less
		}
		before := equal[place%fewEntries]
		entries[place+uint64(before)], equal[place%fewEntries] = e, before+1
		tied |= uint32(before+15) >> 4 << (place % fewEntries)
	}
	for ; tied != 0; tied &= tied - 1 {
		start := bits.TrailingZeros32(tied)
		s.sortTied(entries[start:start+int(equal[start])], depth)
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
	if s.deepen(entries, depth) {
		s.sort(entries, depth+8)
	}
}

// deepen loads the next words of entries whose words are equal. If that would not pay, it sorts them and returns false.
func (s *Sorter) deepen(entries []entry, depth uint32) bool {
	if depth += 8; depth >= min(entries[0].length, deepBytes) {
		slices.SortFunc(entries, func(a, b entry) int {
			return bytes.Compare(s.arena[a.at:a.at+a.length], s.arena[b.at:b.at+b.length])
		})
		return false
	}
	for i := range entries {
		entries[i].word = wordAt(s.arena, int(entries[i].at+depth))
	}
	return true
}

// inParts is sort for any number of entries. It passes each part on as soon as that
// is in order, so that a record is fetched from memory once for both purposes.
func (s *Sorter) inParts(entries []entry, depth uint32, pass func([]entry) error) error {
	var differ uint64
	for _, e := range entries {
		differ |= e.word ^ entries[0].word
	}
	if differ == 0 {
		if len(entries) > 1 && s.deepen(entries, depth) {
			return s.inParts(entries, depth+8, pass)
		}
		return pass(entries)
	}
	var ends [256]uint32
	s.distribute(entries, max(bits.Len64(differ)-8, 0), &ends)
	start, fetched := 0, 0
	for _, end := range ends {
		var err error
		switch part := entries[start:end]; {
		case len(part) > manyEntries:
			err = s.inParts(part, depth, pass)
		case len(part) > 0:
			if int(end) > fetched {
				from := max(start, fetched)
				fetched = min(int(end)+prefetch.Batch, len(entries))
				s.prefetch(entries[from:fetched])
			}
			s.sort(part, depth)
			err = pass(part)
		}
		if start = int(end); err != nil {
			return err
		}
	}
	return nil
}

// distribute orders the entries by eight bits of their words, and notes where each part ends.
func (s *Sorter) distribute(entries []entry, shift int, ends *[256]uint32) {
	shift &= 63
	for _, e := range entries {
		ends[uint8(e.word>>shift)]++
	}
	start, spare := uint32(0), s.spare
	for digit, count := range ends {
		ends[digit], start = start, start+count
	}
	for _, e := range entries {
		digit := uint8(e.word >> shift)
		spare[ends[digit]] = e
		ends[digit]++
	}
	copy(entries, spare)
}

// prefetch asks for both ends of some records.
func (s *Sorter) prefetch(entries []entry) {
	var places [2 * prefetch.Batch]uint32
	for batch := range slices.Chunk(entries, prefetch.Batch) {
		for i, e := range batch {
			places[2*i], places[2*i+1] = e.at, e.at+e.length+1
		}
		prefetch.At(s.arena, places[:2*len(batch)], 0)
	}
}
