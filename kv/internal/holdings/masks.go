package holdings

import (
	"cmp"
	"math/bits"
	"slices"
)

// mask is the items of a vertex in one cache line. Each of the commonest items has a bit of its own in the
// first half, in ascending order. The rare ones share the bits of the second half.
type mask [2 * maskWords]uint64

const (
	maskWords = 4
	maskItems = 64 * maskWords
	// The masks of a larger graph would not stay in the cache.
	mostMaskedVertices = 1 << 17
)

// masks find what most connectors share without reading a list: those that share no rare item.
type masks struct {
	of   []mask // by vertex
	item [maskItems]uint32
}

func (h *Table) newMasks() *masks {
	holders, order := make([]int, h.items), make([]uint32, h.items)
	for _, item := range h.lists.Values {
		holders[item]++
	}
	for item := range order {
		order[item] = uint32(item)
	}
	slices.SortStableFunc(order, func(a, b uint32) int { return cmp.Compare(holders[b], holders[a]) })
	slices.Sort(order[:min(len(order), maskItems)])
	m, bitOf := &masks{of: make([]mask, h.NumVertices())}, make([]uint16, h.items)
	copy(m.item[:], order)
	for rank, item := range order {
		bitOf[item] = uint16(min(rank, maskItems+rank%maskItems))
	}
	for v := range m.of {
		for _, item := range h.Items(uint32(v)) {
			m.of[v][bitOf[item]/64] |= 1 << (bitOf[item] % 64)
		}
	}
	return m
}

// shared fills items with those common to the vertices, and returns how many, or -1 if a rare item may be among them.
func (m *masks) shared(items *[maskItems]uint32, vertices []uint32) (count int) {
	const all = ^uint64(0)
	a, b, c, d, e, f, g, h := all, all, all, all, all, all, all, all
	for _, v := range vertices {
		own := &m.of[v]
		a, b, c, d, e, f, g, h = a&own[0], b&own[1], c&own[2], d&own[3], e&own[4], f&own[5], g&own[6], h&own[7]
	}
	if e|f|g|h != 0 {
		return -1
	}
	for i, word := range [maskWords]uint64{a, b, c, d} {
		for ; word != 0; word &= word - 1 {
			items[uint8(count)] = m.item[uint8(64*i+bits.TrailingZeros64(word))]
			count++
		}
	}
	return count
}

// byMasks is Shared where the masks settle it. They are made only once the calls so far would have paid for them.
func (s *Sharer) byMasks(vertices []uint32) (items []uint32, ok bool) {
	const fewestVertices, mostVertices = 4, 256
	if len(vertices) < fewestVertices || len(vertices) > mostVertices {
		return nil, false
	}
	if s.masks == nil {
		if s.calls++; s.NumVertices() > mostMaskedVertices || s.calls < len(s.lists.Values)/8+s.items {
			return nil, false
		}
		s.masks = s.loadMasks()
	}
	count := s.masks.shared(&s.masked, vertices)
	return s.masked[:max(count, 0)], count >= 0
}
