package surprise

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// HolderIndex knows the holders of each item: as a list, and for the commonest as a bitmap too.
type HolderIndex struct {
	vertices int
	lists    flat.Lists
	bitmaps  [][]uint64 // by item, or nil
	cache    *countCache
}

// spareWords, or a word for each vertex if that is more, bounds the memory of the bitmaps that are larger than
// the lists of the same items.
const spareWords = 4 << 20

// NewHolderIndex inverts the item lists of a graph.
func NewHolderIndex(lists *flat.Lists, items int) *HolderIndex {
	c := &HolderIndex{vertices: lists.Len(), bitmaps: make([][]uint64, items)}
	c.cache = newCountCache(max(1<<17, c.vertices/8))
	c.lists.Invert(c.vertices, lists.At, items)
	commonest := connector.All(items)
	slices.SortFunc(commonest, func(a, b uint32) int { return cmp.Compare(c.lists.Size(b), c.lists.Size(a)) })
	words := c.vertices/64 + 1
	for place, item := range commonest {
		if (place+1)*words > max(spareWords, c.vertices) && c.lists.Size(item) < 2*words {
			break
		}
		c.bitmaps[item] = make([]uint64, words)
		for _, v := range c.lists.At(item) {
			c.bitmaps[item][v>>6] |= 1 << (v & 63)
		}
	}
	return c
}

// Counter counts the vertices that hold all of some items. Each goroutine needs its own.
type Counter struct {
	*HolderIndex
	items []uint32 // the rarest first
	list  []uint32
	key   []byte
}

const (
	manyHolders = 512 // of the rarest item, from which a count is worth remembering
	// A count goes through a list or a bitmap in blocks of this size, and may stop after each.
	blockHolders = 256
	blockWords   = 256
)

// Holders returns how many vertices hold all the items. The caller knows that at least floor do, which
// often ends the count early.
func (c *Counter) Holders(items []uint32, floor int) int {
	return c.HoldersUpTo(items, floor, c.vertices)
}

// HoldersUpTo is Holders, but if there are more than most it may return any number above that.
func (c *Counter) HoldersUpTo(items []uint32, floor, most int) int {
	if len(items) == 0 {
		return c.vertices
	}
	rarest := slices.MinFunc(items, c.byHolders)
	switch holders := c.lists.Size(rarest); {
	case len(items) == 1 || holders == floor:
		return holders
	case holders < manyHolders:
		return c.countAmong(c.lists.At(rarest), items, rarest, floor)
	}
	c.key = flat.AppendList(c.key[:0], items)
	known := c.cache.get(c.key)
	if !known.exact && int(known.holders) <= most {
		known = c.count(items, most)
		c.cache.put(c.key, known)
	}
	return int(known.holders)
}

func (c *HolderIndex) byHolders(a, b uint32) int {
	return cmp.Compare(c.lists.Size(a), c.lists.Size(b))
}

func (c *Counter) count(items []uint32, most int) count {
	c.items = append(c.items[:0], items...)
	slices.SortFunc(c.items, c.byHolders)
	rarest, holders := c.items[0], 0
	rest := c.lists.At(rarest)
	lacksBitmap := func(item uint32) bool { return c.bitmaps[item] == nil }
	if len(rest) > c.vertices/64 && !slices.ContainsFunc(items, lacksBitmap) {
		at, words := 0, len(c.bitmaps[rarest])
		for ; at < words && holders <= most; at += blockWords {
			holders += c.countBits(c.items, at, min(at+blockWords, words))
		}
		return count{uint32(holders), at >= words}
	}
	for len(rest) > 0 && holders <= most {
		block := rest[:min(len(rest), blockHolders)]
		holders, rest = holders+c.countAmong(block, c.items, rarest, 0), rest[len(block):]
	}
	return count{uint32(holders), len(rest) == 0}
}

// countAmong counts those among some holders of one item that hold the other items too. At least floor do.
func (c *Counter) countAmong(vertices, items []uint32, held uint32, floor int) int {
	c.list = append(c.list[:0], vertices...)
	// Bitmaps go first: they are cheap to ask, and leave few vertices to look for in the lists.
	for _, byBitmap := range []bool{true, false} {
		for _, item := range items {
			if len(c.list) > floor && item != held && (c.bitmaps[item] != nil) == byBitmap {
				c.list = c.keepHolders(c.list, item)
			}
		}
	}
	return len(c.list)
}

// countBits counts the holders of all the items in a range of the bitmaps' words.
// The rarest items come first, as four of those seldom leave a word for the others to test.
func (c *Counter) countBits(items []uint32, from, until int) (holders int) {
	wordsOf := func(i int) []uint64 { return c.bitmaps[items[min(i, len(items)-1)]][from:until] }
	first, second, third, fourth := wordsOf(0), wordsOf(1), wordsOf(2), wordsOf(3)
	second, third, fourth = second[:len(first)], third[:len(first)], fourth[:len(first)]
	if len(items) <= 4 {
		for i, word := range first {
			holders += bits.OnesCount64(word & second[i] & third[i] & fourth[i])
		}
		return holders
	}
	for i, word := range first {
		if word &= second[i] & third[i] & fourth[i]; word != 0 {
			for _, item := range items[4:] {
				word &= c.bitmaps[item][from+i]
			}
			holders += bits.OnesCount64(word)
		}
	}
	return holders
}

func (c *HolderIndex) keepHolders(vertices []uint32, item uint32) []uint32 {
	bitmap := c.bitmaps[item]
	if bitmap == nil {
		nearby := sorted.Tail(c.lists.At(item), vertices[0])
		nearby = nearby[:len(nearby)-len(sorted.Tail(nearby, vertices[len(vertices)-1]+1))]
		return sorted.Intersect(vertices[:0], vertices, nearby)
	}
	kept := 0
	for _, v := range vertices {
		vertices[kept] = v
		kept += int(bitmap[v>>6] >> (v & 63) & 1)
	}
	return vertices[:kept]
}
