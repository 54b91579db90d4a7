package pages

import (
	"encoding/binary"
	"slices"

	"github.com/cooma/cooma/internal/flat"
)

// Sorter holds records in memory until they are sorted. Keys must be distinct,
// and none a prefix of another.
type Sorter struct {
	Form Form

	encoder        encoder
	wide           []byte // the current key, if it is no plain list
	arena          []byte // each record's key, then its edges and items as varints
	entries, spare []entry
}

type entry struct {
	word       uint64 // the eight bytes of the key that are being sorted on
	at, length uint32
}

const entryBytes = 2 * 16 // one in entries and one in spare

// Len returns the number of records.
func (s *Sorter) Len() int { return len(s.entries) }

// Bytes returns the memory that sorting the records takes.
func (s *Sorter) Bytes() int { return len(s.arena) + entryBytes*len(s.entries) }

// Reset drops the records, and keeps their memory.
func (s *Sorter) Reset() { s.arena, s.entries = s.arena[:0], s.entries[:0] }

// finishRecord completes a record whose key was appended to the arena at this place.
func (s *Sorter) finishRecord(at, edges, items int) {
	s.entries = append(s.entries, entry{wordAt(s.arena, at), uint32(at), uint32(len(s.arena) - at)})
	s.arena = binary.AppendUvarint(binary.AppendUvarint(s.arena, uint64(edges)), uint64(items))
}

// AddConnector appends the record of these ascending vertices. Memory grows towards limit bytes.
func (s *Sorter) AddConnector(vertices []uint32, edges, items, limit int) {
	if len(vertices) >= s.Form.wideFrom() {
		s.wide = s.encoder.appendKey(s.wide[:0], s.Form, vertices)
		s.addWide(edges, items, limit)
		return
	}
	at := s.reserve(flat.MostBytes(vertices), limit)
	s.arena = appendGaps(appendSize(s.arena, len(vertices)), vertices, 0)
	s.finishRecord(at, edges, items)
}

// AddBits is AddConnector for a set that has bit v%64 of word v/64 for each vertex v.
func (s *Sorter) AddBits(words []uint64, edges, items, limit int) {
	s.wide = s.encoder.appendKeyOfBits(s.wide[:0], s.Form, words)
	s.addWide(edges, items, limit)
}

func (s *Sorter) addWide(edges, items, limit int) {
	at := s.reserve(len(s.wide), limit)
	s.arena = append(s.arena, s.wide...)
	s.finishRecord(at, edges, items)
}

// reserve readies the sorter for a record with this many bytes of vertices, and returns its place.
func (s *Sorter) reserve(bytes, limit int) (at int) {
	if bytes += 5*maxOrderedBytes + slack; cap(s.arena)-len(s.arena) < bytes {
		s.arena = slices.Grow(s.arena, max(bytes, s.growth(len(s.arena), limit)))
	}
	if len(s.entries) == cap(s.entries) {
		s.entries = slices.Grow(s.entries, s.growth(len(s.entries), limit))
	}
	return len(s.arena)
}

// growth says how much to add to a full part of the sorter: three times its length,
// since copying and fresh memory are slow, but no more than the limit will let it use.
func (s *Sorter) growth(length, limit int) int {
	return 64 + int(float64(length)*max(0, min(3, 1.05*float64(limit)/float64(s.Bytes()+1)-1)))
}

// Add appends a record whose key is the two parts together.
func (s *Sorter) Add(head []byte, r *Record) {
	at := len(s.arena)
	s.arena = slices.Grow(append(append(s.arena, head...), r.Key...), slack)
	s.finishRecord(at, r.Edges, r.Items)
}

// Each sorts the records and visits them in order, until visit fails.
func (s *Sorter) Each(visit func(*Record) error) error {
	s.arena = slices.Grow(s.arena, slack)
	s.spare = slices.Grow(s.spare[:0], len(s.entries))[:len(s.entries)]
	var r Record
	return s.inParts(s.entries, 0, func(part []entry) error {
		for _, e := range part {
			key := s.arena[e.at : e.at+e.length]
			r.Key, r.Shared = key, CommonPrefix(r.Key, key)
			numbers := binary.LittleEndian.Uint16(s.arena[e.at+e.length:][:2])
			if r.Edges, r.Items = int(numbers&0xff), int(numbers>>8); numbers&0x8080 != 0 {
				in := Fields{Rest: s.arena[e.at+e.length:]}
				r.Edges, r.Items = in.Number(), in.Number()
			}
			if err := visit(&r); err != nil {
				return err
			}
		}
		return nil
	})
}
