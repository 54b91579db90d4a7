package holdings

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// mask is a set of 256 bits.
type mask [maskWords]uint64

const (
	maskWords = 4
	maskItems = 64 * maskWords
	// The masks of a larger graph would not stay in the cache.
	mostMaskedVertices = 1 << 17
)

// masks find what most connectors share without reading a list: those that share no rare item.
// Each of the commonest items has a bit of its own, in ascending order. The rare ones share the bits of another mask.
type masks struct {
	common, rare []mask // by vertex
	item         [maskItems]uint32
}

func (h *Table) newMasks() *masks {
	order := make([]uint32, h.items)
	for item := range order {
		order[item] = uint32(item)
	}
	if h.items > maskItems {
		holders := make([]int, h.items)
		for _, item := range h.lists.Values {
			holders[item]++
		}
		slices.SortStableFunc(order, func(a, b uint32) int { return cmp.Compare(holders[b], holders[a]) })
		slices.Sort(order[:maskItems])
	}
	kinds := 1 + sorted.Bit(h.items > maskItems)
	all, bitOf := make([]mask, kinds*h.NumVertices()), make([]uint16, h.items)
	m := &masks{common: all[:h.NumVertices()], rare: all[h.NumVertices():]}
	copy(m.item[:], order)
	for rank, item := range order {
		bitOf[item] = uint16(min(rank, maskItems+rank%maskItems))
	}
	for v := range m.common {
		for _, item := range h.Items(uint32(v)) {
			bit := int(bitOf[item])
			all[bit/maskItems*len(m.common)+v][bit%maskItems/64] |= 1 << (bit % 64)
		}
	}
	return m
}

// intersection returns the bits that the masks of all the vertices have.
func intersection(of []mask, vertices []uint32) (a, b, c, d uint64) {
	a, b, c, d = ^a, ^b, ^c, ^d
	for _, v := range vertices {
		own := &of[v]
		a, b, c, d = a&own[0], b&own[1], c&own[2], d&own[3]
	}
	return a, b, c, d
}

// mayShareRare is false if the vertices surely share no rare item.
func (m *masks) mayShareRare(vertices []uint32) bool {
	if len(m.rare) == 0 {
		return false
	}
	a, b, c, d := intersection(m.rare, vertices)
	return a|b|c|d != 0
}

// sharedCommon returns, in items, those of the commonest items that the vertices share.
func (m *masks) sharedCommon(items *[maskItems]uint32, vertices []uint32) []uint32 {
	a, b, c, d := intersection(m.common, vertices)
	count := 0
	for i, word := range [maskWords]uint64{a, b, c, d} {
		for ; word != 0; word &= word - 1 {
			items[uint8(count)] = m.item[uint8(64*i+bits.TrailingZeros64(word))]
			count++
		}
	}
	return items[:count]
}

// masksPay reports whether to try the masks on so many vertices.
// It makes them once the calls so far would have paid for that.
func (s *Sharer) masksPay(vertices int) bool {
	const mostVertices = 256
	fewestVertices, valuesPerCall := 4, 8
	if s.items <= maskItems { // the masks then answer every call
		fewestVertices, valuesPerCall = 2, 128
	}
	if vertices < fewestVertices || vertices > mostVertices {
		return false
	}
	if s.masks == nil {
		if s.calls++; s.NumVertices() > mostMaskedVertices || s.calls < len(s.lists.Values)/valuesPerCall+s.items {
			return false
		}
		s.masks = s.loadMasks()
	}
	return true
}
