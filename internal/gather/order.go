package gather

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/natural"
)

const (
	fewEntries  = 48      // are sorted by comparing them
	manyEntries = 1 << 13 // are worth a goroutine
	// maxKeyBytes bounds the work on names that begin alike, since each further word is spelt from the name's start.
	maxKeyBytes = 128
)

// sortEntry holds eight bytes of a name's sort key, so that sorting need not fetch the name.
type sortEntry struct {
	word  uint64
	index uint32
}

// nameSorter is a radix sort that begins at the most significant bits.
type nameSorter struct {
	names   *flat.Names
	workers sync.WaitGroup
}

// naturalOrder returns the indexes of the names in their natural order.
func naturalOrder(names *flat.Names) []uint32 {
	entries := make([]sortEntry, names.Len())
	for i := range entries {
		entries[i].index = uint32(i)
	}
	s := nameSorter{names: names}
	s.sort(entries, 0)
	s.workers.Wait()
	order := make([]uint32, len(entries))
	for place, e := range entries {
		order[place] = e.index
	}
	return order
}

// sort orders entries whose keys agree up to their words. The next words begin at that byte of the keys.
func (s *nameSorter) sort(entries []sortEntry, next int) {
	var differ uint64
	for _, e := range entries {
		differ |= e.word ^ entries[0].word
	}
	switch {
	case len(entries) < 2:
	case differ == 0 && next < maxKeyBytes && s.loadWords(entries, next):
		s.sort(entries, next+8)
	case differ == 0 || len(entries) <= fewEntries:
		slices.SortFunc(entries, func(a, b sortEntry) int {
			if a.word != b.word {
				return cmp.Compare(a.word, b.word)
			}
			return natural.Compare(s.names.At(a.index), s.names.At(b.index))
		})
	default:
		start := 0
		for _, end := range partition(entries, uint(max(bits.Len64(differ)-8, 0))) {
			if part := entries[start:end]; len(part) >= manyEntries {
				s.workers.Go(func() { s.sort(part, next) })
			} else if len(part) > 1 {
				s.sort(part, next)
			}
			start = end
		}
	}
}

// partition groups the entries in place by eight bits of their words, and returns where each group ends.
func partition(entries []sortEntry, shift uint) (ends [256]int) {
	var cursors [256]int
	for _, e := range entries {
		ends[uint8(e.word>>shift)]++
	}
	total := 0
	for digit, count := range ends {
		cursors[digit], ends[digit], total = total, total+count, total+count
	}
	for digit := range ends {
		for cursors[digit] < ends[digit] {
			// Each swap settles one entry. They do not wait for each other, as those of a cycle would.
			for at := cursors[digit]; at < ends[digit]; at++ {
				cursor := &cursors[uint8(entries[at].word>>shift)]
				entries[at], entries[*cursor] = entries[*cursor], entries[at]
				*cursor++
			}
		}
	}
	return ends
}

// loadWords gives the entries the words that begin at a byte of their keys. It reports whether any key is that long.
func (s *nameSorter) loadWords(entries []sortEntry, from int) bool {
	if len(entries) < manyEntries {
		return s.loadSome(entries, from)
	}
	found := make([]bool, runtime.GOMAXPROCS(0))
	inParallel(len(found), func(w int) { found[w] = s.loadSome(share(entries, w, len(found)), from) })
	return slices.Contains(found, true)
}

func (s *nameSorter) loadSome(entries []sortEntry, from int) (found bool) {
	var buffer [2*maxKeyBytes + 16]byte
	for i := range entries {
		clear(buffer[from : from+8])
		key := appendSortKey(buffer[:0], s.names.At(entries[i].index), from+8)
		entries[i].word, found = binary.BigEndian.Uint64(buffer[from:]), found || len(key) > from
	}
	return found
}

// appendSortKey spells the start of a name so that bytes compare as natural.Compare does, or tie. A run of digits, less
// its leading zeros, becomes '0', its length, and its digits two to a byte: "v120" is 'v' '0' 3 0x12 0x00.
func appendSortKey(key []byte, name string, length int) []byte {
	for name != "" && len(key) < length {
		if name[0]-'0' > 9 {
			key, name = append(key, name[0]), name[1:]
			continue
		}
		name = strings.TrimLeft(name, "0")
		digits := 0
		for digits < min(len(name), 255) && name[digits]-'0' <= 9 {
			digits++
		}
		if key = append(key, '0', byte(digits)); digits == 255 {
			break
		}
		for i := 0; i+1 < digits; i += 2 {
			key = append(key, name[i]<<4|name[i+1]&15)
		}
		if digits%2 == 1 {
			key = append(key, name[digits-1]<<4)
		}
		name = name[digits:]
	}
	return key
}
