package surprise

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// Census knows the holders of each item: as a list, and for the commonest as a bitmap too.
// Roaring counts the holders of two common items. Elsewhere it is slower: see BenchmarkHolders.
type Census struct {
	vertices int
	lists    flat.Lists
	bitmaps  [][]uint64                 // by item, or nil
	common   map[uint32]*roaring.Bitmap // over the same words
}

// commonShare is the vertices over a common item's holders, at most. Below it roaring keeps lists.
const commonShare = 15

// spareWords is the room for bitmaps that are larger than their lists.
const spareWords = 4 << 20

// NewCensus inverts the item lists of a graph.
func NewCensus(lists *flat.Lists, items int) *Census {
	c := &Census{vertices: lists.Len(), bitmaps: make([][]uint64, items), common: map[uint32]*roaring.Bitmap{}}
	c.lists.Invert(c.vertices, lists.At, items)
	commonest := make([]uint32, items)
	for item := range commonest {
		commonest[item] = uint32(item)
	}
	slices.SortFunc(commonest, func(a, b uint32) int { return cmp.Compare(c.lists.Size(b), c.lists.Size(a)) })
	words := c.vertices/64 + 1
	for place, item := range commonest {
		if (place+1)*words > spareWords && c.lists.Size(item) < 2*words {
			break
		}
		c.bitmaps[item] = make([]uint64, words)
		for _, v := range c.lists.At(item) {
			c.bitmaps[item][v>>6] |= 1 << (v & 63)
		}
		if c.lists.Size(item) >= max(c.vertices, 1<<16)/commonShare {
			c.common[item] = roaring.FromDense(c.bitmaps[item], false)
		}
	}
	return c
}

// Counter counts the vertices that hold all of some items. Each goroutine needs its own.
type Counter struct {
	*Census
	list  []uint32
	words []uint64
	key   []byte
	known map[string]int // counts that were dear: in a large graph, many connectors share the same common items
}

const (
	dearHolders = 512
	mostKnown   = 1 << 16
)

// Holders returns how many vertices hold all the items. The caller knows of floor, which often ends the count early.
func (c *Counter) Holders(items []uint32, floor int) int {
	if len(items) == 0 {
		return c.vertices
	}
	rarest := slices.MinFunc(items, func(a, b uint32) int { return len(c.lists.At(a)) - len(c.lists.At(b)) })
	switch most := len(c.lists.At(rarest)); {
	case len(items) == 1 || most == floor:
		return most
	case most < dearHolders:
		return c.count(items, rarest, floor)
	}
	c.key = flat.AppendList(c.key[:0], items)
	holders, ok := c.known[string(c.key)]
	if !ok {
		if c.known == nil || len(c.known) == mostKnown {
			c.known = map[string]int{}
		}
		holders = c.count(items, rarest, floor)
		c.known[string(c.key)] = holders
	}
	return holders
}

func (c *Counter) count(items []uint32, rarest uint32, floor int) int {
	if len(items) == 2 && c.lists.Size(rarest) >= dearHolders && c.common[rarest] != nil {
		return int(c.common[items[0]].AndCardinality(c.common[items[1]]))
	}
	if len(c.lists.At(rarest)) > c.vertices/64 && !slices.ContainsFunc(items, func(item uint32) bool { return c.bitmaps[item] == nil }) {
		return c.countBits(items)
	}
	c.list = append(c.list[:0], c.lists.At(rarest)...)
	for _, item := range items {
		if item != rarest && len(c.list) > floor {
			c.list = c.keepHolders(c.list, item)
		}
	}
	return len(c.list)
}

func (c *Counter) countBits(items []uint32) (holders int) {
	c.words = append(c.words[:0], c.bitmaps[items[0]]...)
	for _, item := range items[1:] {
		for i, word := range c.bitmaps[item][:len(c.words)] {
			c.words[i] &= word
		}
	}
	for _, word := range c.words {
		holders += bits.OnesCount64(word)
	}
	return holders
}

func (c *Census) keepHolders(vertices []uint32, item uint32) []uint32 {
	bitmap := c.bitmaps[item]
	if bitmap == nil {
		return sorted.Intersect(vertices[:0], vertices, c.lists.At(item))
	}
	kept := 0
	for _, v := range vertices {
		vertices[kept] = v
		kept += int(bitmap[v>>6] >> (v & 63) & 1)
	}
	return vertices[:kept]
}
