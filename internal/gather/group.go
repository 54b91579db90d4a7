package gather

import (
	"context"
	"math/bits"
	"runtime"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/parallel"
)

// grouping gathers pairs into one set for each vertex. Writing each pair straight to its vertex
// would miss the cache every time. So they go first to buckets of neighbouring
// vertices, which are few enough to write to at once and small enough to sort in the cache.
type grouping struct {
	ctx      context.Context
	chunks   []chunk
	inPlace  bool // the chunks may be overwritten
	from, to *numbering
	// edges is nil for items. An edge goes to both its ends, with a last bit that is 1 at the end where it arrives.
	edges *edgeRule

	shift  int      // a vertex's bucket is its number less this many bits, its low ones
	width  int      // the bits of a target
	values []uint32 // by bucket: a target, below as many of its vertex's low bits as fit
	spill  []uint8  // beside each value: the other low bits; nil if there are none
	sizes  []uint32 // of each vertex's set
}

// group returns the lists, which are of no use if the context is done.
func (g *grouping) group(chunks []chunk, step func()) flat.Lists {
	g.chunks = chunks
	limit := g.to.count
	if g.edges != nil {
		limit *= 2
	}
	g.width = min(bits.Len(uint(limit)), 31)
	g.shift = min(max(bits.Len(uint(g.from.count))-9, 6), 16, 32-g.width+8)
	buckets := g.from.count>>g.shift + 1
	workers := min(runtime.GOMAXPROCS(0), len(g.chunks))

	cursors, shares := make([][]int, workers), shareEvenly(g.chunks, workers)
	inParallel(workers, func(w int) { cursors[w] = g.count(shares[w], buckets) })
	starts, total := make([]int, buckets+1), 0
	for bucket := range buckets {
		for _, cursor := range cursors {
			cursor[bucket], total = total, total+cursor[bucket]
		}
		starts[bucket+1] = total
	}
	step()

	if g.values = make([]uint32, total); g.shift+g.width > 32 {
		g.spill = make([]uint8, total)
	}
	inParallel(workers, func(w int) { g.scatter(shares[w], cursors[w]) })
	clear(g.chunks)
	step()

	g.sizes = make([]uint32, buckets<<g.shift)
	_ = parallel.Each(g.ctx, workers, buckets, func() func(int) { // Build looks at the context
		s := bucketSorter{edges: g.edges, width: g.width, ends: make([]int, 1<<g.shift)}
		return func(b int) {
			var spill []uint8
			if g.spill != nil {
				spill = g.spill[starts[b]:starts[b+1]]
			}
			s.sort(g.values[starts[b]:starts[b+1]], spill, g.sizes[b<<g.shift:(b+1)<<g.shift])
		}
	})
	step()
	g.spill = nil
	lists := g.closeGaps(starts)
	g.values, g.sizes = nil, nil
	return lists
}

// inParallel runs every worker, each on its own goroutine.
func inParallel(workers int, work func(worker int)) {
	_ = parallel.Each(context.Background(), workers, workers, func() func(int) { return work }) // never cancelled
}

// shareEvenly cuts the chunks into shares of about as many pairs. The first chunks of a part are tiny.
func shareEvenly(chunks []chunk, workers int) [][]chunk {
	left := 0
	for _, c := range chunks {
		left += len(c.words)
	}
	shares := make([][]chunk, workers)
	for w := range shares {
		n, later := 0, left-left/(workers-w)
		for ; n < len(chunks) && left-len(chunks[n].words)/2 > later; n++ {
			left -= len(chunks[n].words)
		}
		shares[w], chunks = chunks[:n], chunks[n:]
	}
	return shares
}

// share returns a worker's part of a list.
func share[T any](all []T, worker, workers int) []T {
	return all[worker*len(all)/workers : (worker+1)*len(all)/workers]
}

// renumber replaces a chunk's keys by their places, plus their numbering's first.
// Few branches wait for these loads, so their cache misses overlap.
func (g *grouping) renumber(c *chunk) {
	if g.from.pages == nil && g.to.pages == nil {
		return
	}
	if !g.inPlace {
		c.words = slices.Clone(c.words)
	}
	numberings := [2]*numbering{g.to, g.from}
	for i, word := range c.words {
		if n, key := numberings[word>>31], word&keyMask; key >= NumberKeys {
			c.words[i] = word ^ key | n.ofText[key-NumberKeys]
		} else {
			c.words[i] = word ^ key | n.ofNumber(key)
		}
	}
}

// count renumbers the chunks, and counts the pairs that each bucket will get.
func (g *grouping) count(chunks []chunk, buckets int) []int {
	counts, shift, first, bothWays := make([]int, buckets), g.shift&31, g.from.first, g.edges != nil
	for i := 0; i < len(chunks) && g.ctx.Err() == nil; i++ {
		g.renumber(&chunks[i])
		var bucket uint32
		for _, word := range chunks[i].words {
			if word&runMark != 0 {
				bucket = (word&keyMask - first) >> shift
				continue
			}
			counts[bucket]++
			if bothWays {
				counts[(word&keyMask-first)>>shift]++
			}
		}
	}
	return counts
}

// scatter writes each pair at its bucket's cursor, which no other worker passes.
func (g *grouping) scatter(chunks []chunk, cursors []int) {
	values, spill, shift, width := g.values, g.spill, g.shift&31, g.width&31
	firstFrom, firstTo, bothWays := g.from.first, g.to.first, g.edges != nil
	put := func(from, to uint32) {
		at, marked := cursors[from>>shift], uint64(from&(1<<shift-1))<<width|uint64(to)
		if values[at], cursors[from>>shift] = uint32(marked), at+1; spill != nil {
			spill[at] = uint8(marked >> 32)
		}
	}
	for _, c := range chunks {
		if g.ctx.Err() != nil {
			break
		}
		var from uint32
		for _, word := range c.words {
			switch to := word&keyMask - firstTo; {
			case word&runMark != 0:
				from = word&keyMask - firstFrom
			case bothWays:
				arrives := word / reversedMark
				put(from, to<<1|arrives)
				put(to, from<<1|arrives^1)
			default:
				put(from, to)
			}
		}
	}
}

// closeGaps moves each bucket's sets down over the space that repeated pairs took.
func (g *grouping) closeGaps(starts []int) flat.Lists {
	l, kept := flat.Lists{Starts: flat.NewOffsets(g.from.count)}, 0
	for bucket, start := range starts[:len(starts)-1] {
		before := kept
		for _, size := range g.sizes[bucket<<g.shift : min((bucket+1)<<g.shift, g.from.count)] {
			kept += int(size)
			l.Starts.Append(kept)
		}
		if before != start {
			copy(g.values[before:kept], g.values[start:])
		}
	}
	if l.Values = g.values[:kept]; kept < len(g.values)/8*7 {
		l.Values = append(make([]uint32, kept)[:0], l.Values...)
	}
	return l
}
