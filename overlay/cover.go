package overlay

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/cespare/xxhash/v2"

	"github.com/cooma/cooma/internal/sorted"
)

// cover is a base cover. Its base connectors are numbered block by block, so
// that an earlier number is never in a later block.
type cover struct {
	members sorted.Lists // the vertices of each base connector
	holding sorted.Lists // the base connectors that hold each vertex
	block   []uint32
	ends    []uint32 // by block: the number after its last base connector
	weight  []uint32
	bitmaps map[uint32]*roaring.Bitmap // for those wider than a word
	blocks  int
}

// packSmallestFirst gives each base connector, smallest first, the first block
// in which it meets no other. That is the greedy packing of section 3.2.
func packSmallestFirst(ctx context.Context, b *bases, vertices uint32) (blocks int, err error) {
	room := make([]uint32, vertices)
	for _, c := range b.list {
		for _, v := range b.vertices.At(c.at) {
			room[v]++
		}
	}
	space := sorted.Sized(room)
	taken := make([]takenBlocks, vertices)
	for v := range vertices {
		taken[v].beyond = space.At(v)[:0]
	}
	for i := range b.list {
		if i%1024 == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		members := b.vertices.At(b.list[i].at)
		block := uint32(1)
		for settled, at := 0, 0; settled < len(members); at++ {
			if at == len(members) {
				at = 0
			}
			if free := taken[members[at]].firstFree(block); free != block {
				block, settled = free, 0
			}
			settled++
		}
		for _, v := range members {
			taken[v].add(block)
		}
		b.list[i].block = block
		blocks = max(blocks, int(block))
	}
	return blocks, nil
}

// takenBlocks is the set of blocks in which one vertex is already used.
type takenBlocks struct {
	upTo   uint32   // all from 1 to this
	beyond []uint32 // and these, ascending
}

func (t *takenBlocks) firstFree(block uint32) uint32 {
	if block <= t.upTo+1 {
		return t.upTo + 1
	}
	at, _ := slices.BinarySearch(t.beyond, block)
	for ; at < len(t.beyond) && t.beyond[at] == block; at++ {
		block++
	}
	return block
}

func (t *takenBlocks) add(block uint32) {
	if block != t.upTo+1 {
		at, _ := slices.BinarySearch(t.beyond, block)
		t.beyond = slices.Insert(t.beyond, at, block)
		return
	}
	for t.upTo++; len(t.beyond) > 0 && t.beyond[0] == t.upTo+1; t.upTo++ {
		t.beyond = t.beyond[1:]
	}
}

// packByItem is plain COOMA's cover: one block an item.
func packByItem(b *bases) {
	for i := range b.list {
		b.list[i].block = b.list[i].item + 1
	}
}

func newCover(b *bases, blocks int, vertices uint32, wordWidth int) cover {
	list := sortStably(b.list, func(c base) uint32 { return c.block })
	c := cover{
		members: b.gather(list),
		block:   make([]uint32, len(list)),
		weight:  make([]uint32, len(list)),
		bitmaps: map[uint32]*roaring.Bitmap{},
		ends:    make([]uint32, blocks+1),
		blocks:  blocks,
	}
	c.holding = c.members.Invert(int(vertices))
	for id, one := range list {
		c.block[id], c.weight[id] = one.block, one.weight
		c.ends[one.block]++
		if int(one.size) > wordWidth {
			c.bitmaps[uint32(id)] = bitmapOf(c.members.At(uint32(id)))
		}
	}
	for block := range blocks {
		c.ends[block+1] += c.ends[block]
	}
	return c
}

// firstAfter returns the number of the first base connector in a block after this one.
func (c *cover) firstAfter(block uint32) uint32 {
	return c.ends[min(int(block), c.blocks)]
}

// common appends the base connectors that hold all the vertices. The caller
// knows that there are at least floor of them, which often ends the search early.
func (c *cover) common(dst, vertices []uint32, floor int) []uint32 {
	poorest := c.holding.At(vertices[0])
	for _, v := range vertices[1:] {
		if list := c.holding.At(v); len(list) < len(poorest) {
			poorest = list
		}
	}
	dst = append(dst, poorest...)
	for _, v := range vertices {
		if len(dst) <= floor {
			break
		}
		if list := c.holding.At(v); &list[0] != &poorest[0] {
			dst = sorted.Intersect(dst[:0], dst, list)
		}
	}
	return dst
}

// countItems returns the number of items that these base connectors stand for.
func (c *cover) countItems(ids []uint32) (items int) {
	for _, id := range ids {
		items += int(c.weight[id])
	}
	return items
}

func (c *cover) fingerprint() uint64 {
	hash := xxhash.New()
	var buf []byte
	for id, block := range c.block {
		members := c.members.At(uint32(id))
		buf = binary.LittleEndian.AppendUint32(buf[:0], block)
		buf = binary.LittleEndian.AppendUint32(buf, uint32(len(members)))
		for _, v := range members {
			buf = binary.LittleEndian.AppendUint32(buf, v)
		}
		_, _ = hash.Write(buf) // cannot fail
	}
	return hash.Sum64()
}
