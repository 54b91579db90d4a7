package gather

import (
	"math/bits"
	"unsafe"

	"github.com/cooma/cooma/internal/flat"
)

// numbering gives each key of a set its name's place in natural order.
type numbering struct {
	count int
	// Numbers with no gap among them need only their first. For any other set it is 0, and pages is not nil.
	first uint32
	pages []*[pageWords]rankedWord
	// byRank is nil where all names are numbers, whose keys are in order already.
	byRank []uint32
	ofText []uint32 // by key, from NumberKeys
}

type rankedWord struct {
	bits   uint64
	before uint32 // keys in the words before
}

// shifted returns a key's place, plus first.
func (n *numbering) shifted(key uint32) uint32 {
	if key >= NumberKeys {
		return n.ofText[key-NumberKeys]
	}
	return n.ofNumber(key)
}

func (n *numbering) ofNumber(key uint32) uint32 {
	if n.pages == nil {
		return key
	}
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
	n.first, n.pages = 0, make([]*[pageWords]rankedWord, len(keys.pages))
	before := 0
	for first, word := range keys.words {
		if first >= NumberKeys {
			break
		}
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
	n.ofText = make([]uint32, last+1-NumberKeys)
	rank := 0
	for key := range keys.Without(&Set{}) {
		if key >= NumberKeys {
			n.ofText[key-NumberKeys] = n.byRank[rank]
		}
		rank++
	}
	n.byRank = append([]uint32{}, n.byRank[:before]...)
	return names.Pick(order), n
}
