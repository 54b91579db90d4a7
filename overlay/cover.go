package overlay

import (
	"encoding/binary"
	"slices"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/cooma/cooma/internal/sorted"
)

// cover is a base cover. Its base connectors are numbered block by block, so
// that an earlier number is never in a later block.
type cover struct {
	members sorted.Lists // the vertices of each base connector
	edges   []int
	block   []uint32
	weight  []uint32
	ends    []uint32 // by block: the number after its last base connector
	blocks  int
	lone    bitset // vertices that are a base connector of block 1, and have no number

	// Each base connector is in one of these two, by how many of the vertices it holds.
	dense        denseRows
	sparse       sorted.Lists // the others that hold each vertex
	widestSparse int
}

func newCover(b *bases, block []uint32, blocks, vertices, mostDense int) cover {
	list, total := make([]base, len(b.list)), 0
	sortStably(list, b.list, func(i int) uint32 { return block[i] })
	for _, one := range list {
		total += int(one.size)
	}
	slices.Sort(block)
	c := cover{
		members: sorted.WithRoom(len(list), total),
		edges:   make([]int, len(list)),
		weight:  make([]uint32, len(list)),
		ends:    make([]uint32, blocks+1),
		block:   block, blocks: blocks, lone: b.lone,
	}
	for id, one := range list {
		c.members.Values = append(c.members.Values, b.members(one)...)
		c.members.End()
		c.edges[id], c.weight[id] = one.edges, one.weight
		c.ends[block[id]]++
	}
	for block := range blocks {
		c.ends[block+1] += c.ends[block]
	}
	c.dense.choose(&c, vertices, mostDense)
	var filling sync.WaitGroup
	filling.Go(func() { c.dense.fill(&c, vertices) })
	c.fillSparse(vertices)
	filling.Wait()
	return c
}

func (c *cover) fillSparse(vertices int) {
	isDense := make(bitset, wordsFor(len(c.block)))
	for _, id := range c.dense.ids {
		isDense.set(int(id))
	}
	c.sparse.Invert(len(c.block), func(id uint32) []uint32 {
		if isDense.has(int(id)) {
			return nil
		}
		c.widestSparse = max(c.widestSparse, c.members.Size(id))
		return c.members.At(id)
	}, vertices)
}

// firstAfter returns the number of the first base connector in a block after this one.
func (c *cover) firstAfter(block uint32) uint32 {
	return c.ends[min(int(block), c.blocks)]
}

// common returns, in room, the base connectors that hold all of two or more vertices. The
// caller knows that there are at least floor of them, which often ends the search early.
func (c *cover) common(room, vertices []uint32, floor int) []uint32 {
	ids := c.dense.appendCommon(room[:0], vertices)
	if len(vertices) > c.widestSparse {
		return ids
	}
	dense := len(ids)
	ids = sorted.Intersect(ids, c.sparse.At(vertices[0]), c.sparse.At(vertices[1]))
	for _, v := range vertices[2:] {
		if len(ids) <= max(floor, dense) {
			break
		}
		ids = sorted.Intersect(ids[:dense], ids[dense:], c.sparse.At(v))
	}
	if dense > 0 && len(ids) > dense {
		slices.Sort(ids)
	}
	return ids
}

// countItems returns the number of items that these base connectors stand for.
func (c *cover) countItems(ids []uint32) (items int) {
	for _, id := range ids {
		items += int(c.weight[id])
	}
	return items
}

// eachLater tells visit, for each vertex, how many base connectors after a block hold it.
func (c *cover) eachLater(vertices []uint32, block uint32, visit func(int)) {
	first := c.firstAfter(block)
	column := c.dense.firstFrom(first)
	for _, v := range vertices {
		visit(c.dense.row(v).countFrom(column) + len(tail(c.sparse.At(v), first)))
	}
}

// fingerprint hashes the block, the size and the vertices of each base connector. Stores hold it.
func (c *cover) fingerprint() uint64 {
	hash, buf := xxhash.New(), make([]byte, 0, 4096)
	write := func(values ...uint32) {
		for _, value := range values {
			if buf = binary.LittleEndian.AppendUint32(buf, value); len(buf) == cap(buf) {
				_, _ = hash.Write(buf) // cannot fail
				buf = buf[:0]
			}
		}
	}
	for v := range c.lone.all() {
		write(1, 1, uint32(v))
	}
	for id, block := range c.block {
		write(block, uint32(c.members.Size(uint32(id))))
		write(c.members.At(uint32(id))...)
	}
	_, _ = hash.Write(buf)
	return hash.Sum64()
}

// tail returns the values of an ascending list that are at least from.
func tail(list []uint32, from uint32) []uint32 {
	if len(list) == 0 || list[len(list)-1] < from {
		return nil
	}
	if list[0] >= from {
		return list
	}
	at, _ := slices.BinarySearch(list, from)
	return list[at:]
}
