package cover

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/prefetch"
)

// packer fills 64 blocks in each pass, so that the blocks in which a vertex is taken are one word.
type packer struct {
	*bases
	taken  []uint64
	first  int // the first block of this pass
	block  []uint32
	blocks int
}

// packSmallestFirst gives each base connector, in the order of the list, the first block in
// which it meets no other. That is the greedy packing of section 3.2.
func (b *bases) packSmallestFirst(ctx context.Context, vertices int) (block []uint32, blocks int, err error) {
	p := packer{bases: b, taken: make([]uint64, vertices), first: 1, block: make([]uint32, len(b.list))}
	for v := range b.singleBases.All() {
		p.taken[v], p.blocks = 1, 1
	}
	var waiting []uint32
	for i := range uint32(len(b.list)) {
		if i%prefetch.Batch == 0 && vertices > prefetch.Cached {
			p.prefetch(b.list[i:])
		}
		if !p.place(i) {
			waiting = append(waiting, i)
		}
	}
	for queues := p.queueUp(waiting); len(queues) > 0 && ctx.Err() == nil; {
		p.first += 64
		queues = p.pass(queues)
	}
	return p.block, p.blocks, ctx.Err()
}

// prefetch asks for what is taken at the vertices of the first batch, and for the vertices of the second.
func (p *packer) prefetch(list []base) {
	var starts, members [4 * prefetch.Batch]uint32
	n, m := 0, 0
	for i, one := range list[:min(len(list), 2*prefetch.Batch)] {
		if i < prefetch.Batch {
			m += copy(members[m:], p.members(one))
		} else {
			starts[n], n = one.start, n+1
		}
	}
	prefetch.At(p.taken, members[:m], 0)
	prefetch.At(p.vertices, starts[:n], 0)
}

// place reports whether a block of this pass could take base connector i.
func (p *packer) place(i uint32) bool {
	members := p.members(p.list[i])
	free := freeBlocks(p.taken, members)
	if free == 0 {
		return false
	}
	for _, v := range members {
		p.taken[v] |= free & -free
	}
	p.block[i] = uint32(p.first + bits.TrailingZeros64(free))
	p.blocks = max(p.blocks, int(p.block[i]))
	return true
}

// waitQueue is base connectors that wait for one vertex. Once that is taken in all the blocks of a pass the
// rest of the queue is spared it, or a hub in n base connectors would cost n passes over them all.
type waitQueue struct {
	vertex  uint32
	waiting []uint32 // ascending
	tried   int      // in this pass
}

// queueUp puts each base connector in the queue of its vertex that most others wait for. It clears p.taken.
func (p *packer) queueUp(waiting []uint32) (queues []*waitQueue) {
	clear(p.taken)
	demand := p.taken
	defer clear(p.taken)
	for _, i := range waiting {
		for _, v := range p.members(p.list[i]) {
			demand[v]++
		}
	}
	byVertex := map[uint32]*waitQueue{}
	for _, i := range waiting {
		v := slices.MaxFunc(p.members(p.list[i]), func(u, v uint32) int { return cmp.Compare(demand[u], demand[v]) })
		q := byVertex[v]
		if q == nil {
			q = &waitQueue{vertex: v}
			byVertex[v], queues = q, append(queues, q)
		}
		q.waiting = append(q.waiting, i)
	}
	return queues
}

// pass tries the base connectors of all queues in the order of the list, and returns the queues that are left.
func (p *packer) pass(queues []*waitQueue) []*waitQueue {
	open := queueHeap(slices.Clone(queues))
	for heap.Init(&open); len(open) > 0; {
		q := open[0]
		if p.taken[q.vertex] != math.MaxUint64 {
			p.place(q.waiting[q.tried])
			if q.tried++; q.tried < len(q.waiting) {
				heap.Fix(&open, 0)
				continue
			}
		}
		heap.Pop(&open)
	}
	return slices.DeleteFunc(queues, func(q *waitQueue) bool {
		start := q.tried
		for _, i := range slices.Backward(q.waiting[:q.tried]) {
			if p.block[i] == 0 {
				start--
				q.waiting[start] = i
				continue
			}
			for _, v := range p.members(p.list[i]) {
				p.taken[v] = 0
			}
		}
		q.waiting, q.tried = q.waiting[start:], 0
		return len(q.waiting) == 0
	})
}

// queueHeap is a heap by the next base connector of each. Nothing is pushed on it.
type queueHeap []*waitQueue

func (o queueHeap) Len() int           { return len(o) }
func (o queueHeap) Less(i, j int) bool { return o[i].waiting[o[i].tried] < o[j].waiting[o[j].tried] }
func (o queueHeap) Swap(i, j int)      { o[i], o[j] = o[j], o[i] }
func (o *queueHeap) Push(any)          {}
func (o *queueHeap) Pop() any          { *o = (*o)[:len(*o)-1]; return nil }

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
