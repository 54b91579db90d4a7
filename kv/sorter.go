package kv

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// sorter holds records in memory until they are sorted. Keys must be distinct,
// and none a prefix of another.
type sorter struct {
	arena          []byte // each record's key, then its edges and items as varints
	entries, spare []entry
}

type entry struct {
	word       uint64 // the eight bytes of the key that are being sorted on
	at, length uint32
}

const entryBytes = 2 * 16 // one in entries and one in spare

func (s *sorter) bytes() int { return len(s.arena) + entryBytes*len(s.entries) }

func (s *sorter) reset() { s.arena, s.entries = s.arena[:0], s.entries[:0] }

// finishRecord completes a record whose key was appended to the arena at this place.
func (s *sorter) finishRecord(at, edges, items int) {
	s.entries = append(s.entries, entry{wordAt(s.arena, at), uint32(at), uint32(len(s.arena) - at)})
	s.arena = binary.AppendUvarint(binary.AppendUvarint(s.arena, uint64(edges)), uint64(items))
}

// add appends a record whose key is the two parts together.
func (s *sorter) add(head []byte, r *record) {
	at := len(s.arena)
	s.arena = slices.Grow(append(append(s.arena, head...), r.key...), slack)
	s.finishRecord(at, r.edges, r.items)
}

// each sorts the records and visits them in order, until visit fails.
func (s *sorter) each(visit func(*record) error) error {
	s.arena = slices.Grow(s.arena, slack)
	s.spare = slices.Grow(s.spare[:0], len(s.entries))[:len(s.entries)]
	s.sort(s.entries, s.spare, 0)
	var r record
	for batch := range slices.Chunk(s.entries, 64) {
		// Loading a batch at once overlaps its cache misses.
		for i, e := range batch {
			batch[i].word = binary.LittleEndian.Uint64(s.arena[e.at+e.length:][:8])
		}
		for _, e := range batch {
			r.key = s.arena[e.at : e.at+e.length]
			if r.edges, r.items = int(e.word&0xff), int(e.word>>8&0xff); e.word&0x8080 != 0 {
				in := fields{rest: s.arena[e.at+e.length:]}
				r.edges, r.items = in.number(), in.number()
			}
			if err := visit(&r); err != nil {
				return err
			}
		}
	}
	return nil
}

// fewEntries is where insertion takes over from radix sorting.
const fewEntries = 24

// sort orders entries whose keys agree before depth, and whose words hold the eight bytes from there.
func (s *sorter) sort(entries, spare []entry, depth uint32) {
	for len(entries) > fewEntries {
		var differ uint64
		for _, e := range entries {
			differ |= e.word ^ entries[0].word
		}
		if differ != 0 {
			s.distribute(entries, spare, depth, differ)
			return
		}
		if depth += 8; !s.reload(entries, depth) {
			return
		}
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
			if tied := entries[start:end]; len(tied) > 1 && s.reload(tied, depth+8) {
				s.sort(tied, spare, depth+8)
			}
			start = end
		}
	}
}

// reload moves the words on to depth. It fails only if the keys are equal, and so have ended.
func (s *sorter) reload(entries []entry, depth uint32) bool {
	if depth >= entries[0].length {
		return false
	}
	for i := range entries {
		entries[i].word = wordAt(s.arena, int(entries[i].at+depth))
	}
	return true
}

// distribute splits the entries on the highest eight bits from the first that differs, and sorts each part.
func (s *sorter) distribute(entries, spare []entry, depth uint32, differ uint64) {
	shift := max(bits.Len64(differ)-8, 0) & 63
	var ends [256]uint32
	var used [4]uint64
	for _, e := range entries {
		digit := uint8(e.word >> shift)
		ends[digit]++
		used[digit>>6] |= 1 << (digit & 63)
	}
	var digits [256]uint8
	parts, total := 0, uint32(0)
	for k, word := range used {
		for ; word != 0; word &= word - 1 {
			digit := uint8(k<<6 | bits.TrailingZeros64(word))
			digits[uint8(parts)] = digit
			parts++
			ends[digit], total = total, total+ends[digit]
		}
	}
	for _, e := range entries {
		digit := uint8(e.word >> shift)
		spare[ends[digit]] = e
		ends[digit]++
	}
	copy(entries, spare)
	start := uint32(0)
	for _, digit := range digits[:parts] {
		if ends[digit]-start > 1 {
			s.sort(entries[start:ends[digit]], spare, depth)
		}
		start = ends[digit]
	}
}
