package cover

import (
	"context"
	"math/bits"
)

// packSmallestFirst gives each base connector, in the order of the list, the first block in
// which it meets no other. That is the greedy packing of section 3.2. It fills 64 blocks in
// each pass, so that the blocks in which a vertex is taken are one word.
func (b *bases) packSmallestFirst(ctx context.Context, vertices int) (block []uint32, blocks int, err error) {
	taken := make([]uint64, vertices)
	for v := range b.lone.All() {
		taken[v], blocks = 1, 1
	}
	block = make([]uint32, len(b.list))
	waiting, packed := make([]uint32, len(b.list)), []uint32(nil)
	for i := range waiting {
		waiting[i] = uint32(i)
	}
	for first := 1; len(waiting) > 0 && ctx.Err() == nil; first += 64 {
		left := waiting[:0]
		for _, i := range waiting {
			members := b.members(b.list[i])
			free := freeBlocks(taken, members)
			if free == 0 {
				left = append(left, i)
				continue
			}
			for _, v := range members {
				taken[v] |= free & -free
			}
			block[i] = uint32(first + bits.TrailingZeros64(free))
			if blocks = max(blocks, int(block[i])); first > 1 {
				packed = append(packed, i)
			}
		}
		if first == 1 {
			clear(taken)
		}
		for _, i := range packed {
			for _, v := range b.members(b.list[i]) {
				taken[v] = 0
			}
		}
		waiting, packed = left, packed[:0]
	}
	return block, blocks, ctx.Err()
}

func freeBlocks(taken []uint64, members []uint32) uint64 {
	free := ^uint64(0)
	for _, v := range members {
		if free &^= taken[v]; free == 0 {
			break
		}
	}
	return free
}

// packByItem is plain COOMA's cover: one block an item.
func (b *bases) packByItem() (block []uint32) {
	block = make([]uint32, len(b.list))
	for i, c := range b.list {
		block[i] = c.item + 1
	}
	return block
}
