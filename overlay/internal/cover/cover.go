package cover

import (
	"context"
	"encoding/binary"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/bitrow"
	"github.com/cooma/cooma/overlay/internal/region"
)

// Cover is a base cover. Its base connectors are numbered block by block, so
// that an earlier number is never in a later block.
type Cover struct {
	whole       region.Region
	edges       []uint32
	block       []uint32
	weight      []uint32
	ends        []uint32 // by block: the number after its last base connector
	blocks      int
	singleBases bitrow.Set // vertices that are a base connector of block 1, and have no number
	singleItems []uint32   // by vertex: its items, if it is a wanted connector by itself; empty if none can be

	// Each base connector is dense or sparse, by how many of the vertices it holds.
	dense        Dense
	members      flat.Lists // the vertices of each sparse one
	sparse       flat.Lists // the sparse ones that hold each vertex
	widestSparse int
	sparseEnd    uint32 // the number after the last of them
	hubBases     int    // the fewest of them that make a vertex a hub
}

// New reduces the instance, finds its base connectors and packs them. It sets goal.Graph to nil as
// soon as it has what it needs, so a graph that nothing else refers to is freed meanwhile.
func New(ctx context.Context, goal *work.Goal) (*Cover, error) {
	settings, c := tuning.From(ctx), &Cover{blocks: goal.Graph.NumItems(), singleItems: wantedSingles(goal)}
	c.hubBases = settings.HubDegree
	in, err := take(goal, settings.Workers)
	if err != nil {
		return nil, err
	}
	found, err := in.reduce(ctx)
	if err != nil {
		return nil, err
	}
	c.whole, c.singleBases, in.items = in.whole, found.singleBases, nil
	memory.Release(4 * len(found.vertices))
	if goal.Algorithm == work.COOMA {
		c.block = found.packByItem()
	} else {
		found.keepDistinct()
		if c.block, c.blocks, err = found.packSmallestFirst(ctx, c.Vertices()); err != nil {
			return nil, err
		}
	}
	c.number(found, settings.DenseBases)
	return c, c.dropAbsorbed(ctx, settings.Workers)
}

// number takes the base connectors over, in the order of their blocks.
func (c *Cover) number(b *bases, maxDense int) {
	c.ends = make([]uint32, c.blocks+1)
	for _, block := range c.block {
		c.ends[block]++
	}
	first := uint32(0)
	for block, count := range c.ends {
		c.ends[block], first = first, first+count
	}
	list := make([]base, len(b.list))
	for i, block := range c.block {
		list[c.ends[block]] = b.list[i]
		c.ends[block]++
	}
	b.list = list
	for block := 1; block <= c.blocks; block++ {
		for id := c.ends[block-1]; id < c.ends[block]; id++ {
			c.block[id] = uint32(block)
		}
	}
	c.dense.choose(list, c.Vertices(), maxDense)
	var filling sync.WaitGroup
	filling.Go(func() { c.dense.fill(b, c.Vertices()) })
	c.fillSparse(b)
	filling.Wait()
}

func (c *Cover) fillSparse(b *bases) {
	total, dense := 0, c.dense.IDs
	for _, one := range b.list {
		total += int(one.size)
	}
	c.members = flat.NewLists(len(b.list), total-c.dense.before[len(dense)])
	c.edges, c.weight = make([]uint32, len(b.list)), make([]uint32, len(b.list))
	for id, one := range b.list {
		if len(dense) > 0 && int(dense[0]) == id {
			dense = dense[1:]
		} else {
			c.members.Values = append(c.members.Values, b.members(one)...)
			c.widestSparse = max(c.widestSparse, int(one.size))
			c.sparseEnd = uint32(id + 1)
		}
		c.members.End()
		c.edges[id], c.weight[id] = one.edges, one.weight
	}
	c.sparse.Invert(len(b.list), c.members.At, c.Vertices())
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
	for v := range c.singleBases.All() {
		write(1, 1, uint32(v))
	}
	var scratch []uint32
	for id, block := range c.block {
		members, _ := c.Base(&scratch, uint32(id))
		write(block, uint32(len(members)))
		write(members...)
	}
	_, _ = hash.Write(buf)
	return hash.Sum64()
}
