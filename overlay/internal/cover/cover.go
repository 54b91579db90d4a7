package cover

import (
	"context"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/bitrow"
	"github.com/cooma/cooma/overlay/internal/region"
)

// Cover is a base cover. Its base connectors are numbered block by block, so
// that an earlier number is never in a later block.
type Cover struct {
	whole   region.Region
	members sorted.Lists // the vertices of each base connector
	edges   []int
	block   []uint32
	weight  []uint32
	ends    []uint32 // by block: the number after its last base connector
	blocks  int
	lone    bitrow.Set // vertices that are a base connector of block 1, and have no number

	// Each base connector is in one of these two, by how many of the vertices it holds.
	dense        Dense
	sparse       sorted.Lists // the others that hold each vertex
	widestSparse int
}

// New reduces the instance, finds its base connectors and packs them.
func New(ctx context.Context, goal *work.Goal) (*Cover, error) {
	g, settings := goal.Graph, tuning.From(ctx)
	in := instance{Goal: goal, workers: settings.Workers}
	found, err := in.reduce(ctx)
	if err != nil {
		return nil, err
	}
	var block []uint32
	blocks := g.NumItems()
	if goal.Algorithm == work.COOMA {
		block = found.packByItem()
	} else {
		found.keepDistinct()
		if block, blocks, err = found.packSmallestFirst(ctx, g.NumVertices()); err != nil {
			return nil, err
		}
	}
	c := number(found, block, blocks, g.NumVertices(), settings.DenseBases)
	c.whole = in.whole
	return c, nil
}

func number(b *bases, block []uint32, blocks, vertices, mostDense int) *Cover {
	list, total := make([]base, len(b.list)), 0
	sortStably(list, b.list, func(i int) uint32 { return block[i] })
	for _, one := range list {
		total += int(one.size)
	}
	slices.Sort(block)
	c := &Cover{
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
	c.dense.choose(c, vertices, mostDense)
	var filling sync.WaitGroup
	filling.Go(func() { c.dense.fill(c, vertices) })
	c.fillSparse(vertices)
	filling.Wait()
	return c
}

func (c *Cover) fillSparse(vertices int) {
	isDense := make(bitrow.Set, bitrow.WordsFor(len(c.block)))
	for _, id := range c.dense.IDs {
		isDense.Set(int(id))
	}
	c.sparse.Invert(len(c.block), func(id uint32) []uint32 {
		if isDense.Has(int(id)) {
			return nil
		}
		c.widestSparse = max(c.widestSparse, c.members.Size(id))
		return c.members.At(id)
	}, vertices)
}

// Fingerprint hashes the block, the size and the vertices of each base connector. Stores hold it.
func (c *Cover) Fingerprint() uint64 {
	hash, buf := xxhash.New(), make([]byte, 0, 4096)
	write := func(values ...uint32) {
		for _, value := range values {
			if buf = binary.LittleEndian.AppendUint32(buf, value); len(buf) == cap(buf) {
				_, _ = hash.Write(buf) // cannot fail
				buf = buf[:0]
			}
		}
	}
	for v := range c.lone.All() {
		write(1, 1, uint32(v))
	}
	for id, block := range c.block {
		write(block, uint32(c.members.Size(uint32(id))))
		write(c.members.At(uint32(id))...)
	}
	_, _ = hash.Write(buf)
	return hash.Sum64()
}
