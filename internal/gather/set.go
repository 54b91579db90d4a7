package gather

import (
	"iter"
	"math/bits"
)

const (
	pageBits  = 16
	pageKeys  = 1 << pageBits
	pageWords = pageKeys / 64
)

// Set is a set of keys: a bitmap in pages, so that one huge key costs one page.
type Set struct{ pages []*[pageWords]uint64 }

// Add adds a key.
func (s *Set) Add(key uint32) {
	page := int(key >> pageBits)
	if page >= len(s.pages) || s.pages[page] == nil {
		s.addPage(page)
	}
	// Most keys are there already, and a line that is only read need not be written back.
	if word := &s.pages[page][key/64%pageWords]; *word>>(key%64)&1 == 0 {
		*word |= 1 << (key % 64)
	}
}

// addBatch adds the keys, and overwrites their list. It finds the new ones first,
// in a loop with no branch that waits for memory.
func (s *Set) addBatch(keys []uint32) {
	fresh := 0
	for _, key := range keys {
		keys[fresh] = key
		fresh += int(^s.word(key) >> (key % 64) & 1)
	}
	for _, key := range keys[:fresh] {
		s.Add(key)
	}
}

func (s *Set) addPage(page int) {
	s.pages = append(s.pages, make([]*[pageWords]uint64, max(0, page+1-len(s.pages)))...)
	if s.pages[page] == nil {
		s.pages[page] = new([pageWords]uint64)
	}
}

// word returns the 64 bits among which a key's is.
func (s *Set) word(key uint32) uint64 {
	if page := int(key >> pageBits); page < len(s.pages) && s.pages[page] != nil {
		return s.pages[page][key/64%pageWords]
	}
	return 0
}

// words yields those that are not zero, each with its first key.
func (s *Set) words(yield func(first uint32, word uint64) bool) {
	for p, page := range s.pages {
		if page == nil {
			continue
		}
		for w, word := range page {
			if word != 0 && !yield(uint32(p<<pageBits+w*64), word) {
				return
			}
		}
	}
}

// Has reports whether the set holds a key.
func (s *Set) Has(key uint32) bool { return s.word(key)>>(key%64)&1 != 0 }

// AddAll adds the keys of another set.
func (s *Set) AddAll(other *Set) {
	for first, word := range other.words {
		s.Add(first + uint32(bits.TrailingZeros64(word)))
		s.pages[first>>pageBits][first/64%pageWords] |= word
	}
}

// Len counts the keys.
func (s *Set) Len() int { return s.Shared(s) }

// Shared counts the keys that another set holds too.
func (s *Set) Shared(other *Set) int {
	n := 0
	for first, word := range s.words {
		n += bits.OnesCount64(word & other.word(first))
	}
	return n
}

// All yields the keys in ascending order.
func (s *Set) All() iter.Seq[uint32] { return s.Without(&Set{}) }

// Without yields, in ascending order, the keys that another set lacks.
func (s *Set) Without(other *Set) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for first, word := range s.words {
			for word &^= other.word(first); word != 0; word &= word - 1 {
				if !yield(first + uint32(bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
