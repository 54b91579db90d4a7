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
	for v := range b.lone.All() {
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
	for lines := p.lineUp(waiting); len(lines) > 0 && ctx.Err() == nil; {
		p.first += 64
		lines = p.pass(lines)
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

// place reports whether a block of this pass had room.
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

// line is base connectors that wait for one vertex. Once that is taken in all the blocks of a pass the
// rest of the line is spared it, or a hub in n base connectors would cost n passes over them all.
type line struct {
	vertex  uint32
	waiting []uint32 // ascending
	tried   int      // in this pass
}

// lineUp puts each base connector in the line of its vertex that most others wait for. It clears p.taken.
func (p *packer) lineUp(waiting []uint32) (lines []*line) {
	clear(p.taken)
	demand := p.taken
	defer clear(p.taken)
	for _, i := range waiting {
		for _, v := range p.members(p.list[i]) {
			demand[v]++
		}
	}
	byVertex := map[uint32]*line{}
	for _, i := range waiting {
		v := slices.MaxFunc(p.members(p.list[i]), func(u, v uint32) int { return cmp.Compare(demand[u], demand[v]) })
		l := byVertex[v]
		if l == nil {
			l = &line{vertex: v}
			byVertex[v], lines = l, append(lines, l)
		}
		l.waiting = append(l.waiting, i)
	}
	return lines
}

// pass tries the base connectors of all lines in the order of the list, and returns the lines that are left.
func (p *packer) pass(lines []*line) []*line {
	open := openLines(slices.Clone(lines))
	for heap.Init(&open); len(open) > 0; {
		l := open[0]
		if p.taken[l.vertex] != math.MaxUint64 {
			p.place(l.waiting[l.tried])
			if l.tried++; l.tried < len(l.waiting) {
				heap.Fix(&open, 0)
				continue
			}
		}
		heap.Pop(&open)
	}
	return slices.DeleteFunc(lines, func(l *line) bool {
		start := l.tried
		for _, i := range slices.Backward(l.waiting[:l.tried]) {
			if p.block[i] == 0 {
				start--
				l.waiting[start] = i
				continue
			}
			for _, v := range p.members(p.list[i]) {
				p.taken[v] = 0
			}
		}
		l.waiting, l.tried = l.waiting[start:], 0
		return len(l.waiting) == 0
	})
}

// openLines is a heap by the next base connector of each. Nothing is pushed on it.
type openLines []*line

func (o openLines) Len() int           { return len(o) }
func (o openLines) Less(i, j int) bool { return o[i].waiting[o[i].tried] < o[j].waiting[o[j].tried] }
func (o openLines) Swap(i, j int)      { o[i], o[j] = o[j], o[i] }
func (o *openLines) Push(any)          {}
func (o *openLines) Pop() any          { *o = (*o)[:len(*o)-1]; return nil }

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
