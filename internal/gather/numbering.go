package gather

import (
	"math/bits"
	"slices"
	"unsafe"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// numbering gives each key of a set its name's place in natural order.
type numbering struct {
	count int
	// Numbers with no gap among them need only their first. For any other set it is 0, and pages is not nil.
	first uint32
	pages []rankedPage // of the keys that are numbers
	// byRank is nil where all names are numbers, whose keys are in order already.
	byRank []uint32
	ofText []uint32 // by key, from NumberKeys
}

// rankedPage ranks the keys of one page of a Set.
type rankedPage struct {
	ranks  sorted.Ranks
	before uint32 // keys in the pages before
}

// ofNumber returns the place, plus first, of a key that is a number.
func (n *numbering) ofNumber(key uint32) uint32 {
	if n.pages == nil {
		return key
	}
	page := &n.pages[key>>pageBits]
	rank, _ := page.ranks.Of(key % pageKeys)
	if n.byRank == nil {
		return page.before + rank
	}
	return n.byRank[page.before+rank]
}

// number returns the way from a key to its place in natural order, and a function that returns the names in that order.
// Numbers are in order already, so only that function spells them.
func number(keys *Set, d *Dictionary) (*numbering, func() flat.Names) {
	n, last := &numbering{count: keys.Len()}, uint32(0)
	for key := range keys.All() {
		n.first = key
		break
	}
	for first, word := range keys.words {
		last = first + uint32(bits.Len64(word)) - 1
	}
	spell := func() flat.Names { return d.namesOf(keys) }
	if last < NumberKeys && int(last-n.first) < n.count {
		return n, spell
	}
	numbers := n.rankNumbers(keys)
	if last < NumberKeys {
		return n, spell
	}
	names := spell()
	order := naturalOrder(&names)
	n.byRank = make([]uint32, n.count)
	for place, rank := range order {
		n.byRank[rank] = uint32(place)
	}
	n.ofText = make([]uint32, last+1-NumberKeys)
	rank := 0
	for key := range keys.All() {
		if key >= NumberKeys {
			n.ofText[key-NumberKeys] = n.byRank[rank]
		}
		rank++
	}
	n.byRank = append([]uint32{}, n.byRank[:numbers]...)
	return n, func() flat.Names { return names.Pick(order) }
}

// namesOf returns the names in the order of their keys.
func (d *Dictionary) namesOf(keys *Set) flat.Names {
	starts, text := flat.NewOffsets(keys.Len()), make([]byte, 0, d.bytesFor(keys))
	for key := range keys.All() {
		text = d.AppendName(text, key)
		starts.Append(len(text))
	}
	return flat.Names{Starts: starts, Text: unsafe.String(unsafe.SliceData(text), len(text))}
}

// rankNumbers fills the pages, and returns how many of the keys are numbers.
func (n *numbering) rankNumbers(keys *Set) (count uint32) {
	n.first, n.pages = 0, make([]rankedPage, min(len(keys.pages), NumberKeys>>pageBits))
	var members []uint32
	for at := range n.pages {
		if keys.pages[at] == nil {
			continue
		}
		page := Set{pages: keys.pages[at : at+1]}
		members = slices.AppendSeq(members[:0], page.All())
		n.pages[at] = rankedPage{sorted.NewRanks(pageKeys - 1), count}
		n.pages[at].ranks.Enter(members)
		count += uint32(len(members))
	}
	return count
}
