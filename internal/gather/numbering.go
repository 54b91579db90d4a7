package gather

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/natural"
)

// numbering gives each key of a set its name's place in natural order.
type numbering struct {
	count int
	// Numbers with no gap among them need only their first; pages is then nil.
	first uint32
	pages []*[pageWords]rankedWord
	// byRank is nil where all names are numbers, whose keys are in order already.
	byRank []uint32
}

type rankedWord struct {
	bits   uint64
	before uint32 // keys in the words before
}

func (n *numbering) of(key uint32) uint32 {
	if n.pages == nil {
		return key - n.first
	}
	return n.ranked(key)
}

func (n *numbering) ranked(key uint32) uint32 {
	word := &n.pages[key>>pageBits][key/64%pageWords]
	rank := word.before + uint32(bits.OnesCount64(word.bits&(1<<(key%64)-1)))
	if n.byRank == nil {
		return rank
	}
	return n.byRank[rank]
}

// number returns the names of a set in natural order, and the way from a key to its place there.
func number(keys *Set, d *Dictionary) (flat.Names, *numbering) {
	n := &numbering{count: keys.Len()}
	starts, spelt, last := flat.NewOffsets(n.count), make([]byte, 0, d.bytesFor(keys)), uint32(0)
	for key := range keys.Without(&Set{}) {
		if len(spelt) == 0 {
			n.first = key
		}
		spelt, last = d.AppendName(spelt, key), key
		starts.Append(len(spelt))
	}
	names := flat.Names{Starts: starts, Text: unsafe.String(unsafe.SliceData(spelt), len(spelt))}
	if last < NumberKeys && int(last-n.first) < n.count {
		return names, n
	}
	n.pages = make([]*[pageWords]rankedWord, len(keys.pages))
	before := 0
	for first, word := range keys.words {
		if n.pages[first>>pageBits] == nil {
			n.pages[first>>pageBits] = new([pageWords]rankedWord)
		}
		n.pages[first>>pageBits][first/64%pageWords] = rankedWord{word, uint32(before)}
		before += bits.OnesCount64(word)
	}
	if last < NumberKeys {
		return names, n
	}
	order := naturalOrder(&names)
	n.byRank = make([]uint32, n.count)
	for place, rank := range order {
		n.byRank[rank] = uint32(place)
	}
	return names.Pick(order), n
}

// sortEntry begins with bytes that sort as the name does, so that most comparisons need not fetch it.
type sortEntry struct {
	high, low uint64
	index     uint32
}

func naturalOrder(names *flat.Names) []uint32 {
	entries := make([]sortEntry, names.Len())
	for i := range entries {
		start := sortStart(names.At(uint32(i)))
		entries[i] = sortEntry{binary.BigEndian.Uint64(start[:]), binary.BigEndian.Uint64(start[8:]), uint32(i)}
	}
	sortOnCores(entries, runtime.GOMAXPROCS(0), func(a, b sortEntry) int {
		switch {
		case a.high != b.high:
			return cmp.Compare(a.high, b.high)
		case a.low != b.low:
			return cmp.Compare(a.low, b.low)
		}
		return natural.Compare(names.At(a.index), names.At(b.index))
	})
	order := make([]uint32, len(entries))
	for place, e := range entries {
		order[place] = e.index
	}
	return order
}

// sortStart spells a name so that bytes compare as natural.Compare does, or tie. A run of digits, less its
// leading zeros, becomes '0', its length, and its digits two to a byte: "v120" is 'v' '0' 3 0x12 0x00.
func sortStart(name string) (start [16]byte) {
	spelt := make([]byte, 0, 160)
	for name != "" && len(spelt) < len(start) {
		if name[0]-'0' > 9 {
			spelt, name = append(spelt, name[0]), name[1:]
			continue
		}
		name = strings.TrimLeft(name, "0")
		length := 0
		for length < len(name) && name[length]-'0' <= 9 {
			length++
		}
		if spelt = append(spelt, '0', byte(min(length, 255))); length >= 255 {
			break
		}
		for i := range length {
			if i%2 == 0 {
				spelt = append(spelt, name[i]<<4)
			} else {
				spelt[len(spelt)-1] |= name[i] & 15
			}
		}
		name = name[length:]
	}
	copy(start[:], spelt)
	return start
}

// sortOnCores parts distinct entries at the median of a sample, and sorts the two sides at once.
func sortOnCores(entries []sortEntry, cores int, compare func(a, b sortEntry) int) {
	const sampled = 255
	if cores < 2 || len(entries) < 16*sampled {
		slices.SortFunc(entries, compare)
		return
	}
	var sample [sampled]sortEntry
	for i := range sample {
		sample[i] = entries[i*(len(entries)/sampled)]
	}
	slices.SortFunc(sample[:], compare)
	below := 0
	for i, e := range entries {
		if compare(e, sample[sampled/2]) < 0 {
			entries[i], entries[below] = entries[below], e
			below++
		}
	}
	var left sync.WaitGroup
	left.Go(func() { sortOnCores(entries[:below], cores/2, compare) })
	sortOnCores(entries[below:], cores-cores/2, compare)
	left.Wait()
}
