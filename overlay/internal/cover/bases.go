package cover

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/parallel"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/bitrow"
	"github.com/cooma/cooma/overlay/internal/region"
)

// bases is a list of base connectors.
type bases struct {
	vertices []uint32
	list     []base
	// singleBases marks the vertices that are a base connector by themselves. Those are most of
	// them in a sparse graph, and cut nothing, so ExtCOOMA leaves them out of the list.
	singleBases bitrow.Set
}

type base struct {
	start, edges uint32 // start is in vertices
	size, first  uint32
	item         uint32
	weight       uint32 // the number of items that have exactly this base connector
}

func (b *bases) members(c base) []uint32 { return b.vertices[c.start:][:c.size] }

// holdingsPerJob is about how many holders the items of one job have together.
const holdingsPerJob = 8192

// findBases splits the holders of each item, and uses their lists up. The base connectors come by
// item and then by first vertex. Leaving out those below the least size is Reduction 1.
func (in *instance) findBases(ctx context.Context, holders *flat.Lists) (*bases, error) {
	type job struct {
		from, to uint32
		found    []base
	}
	var jobs []*job
	for item := range uint32(holders.Len()) {
		if item == 0 || holders.Start(item+1)-holders.Start(jobs[len(jobs)-1].from) > holdingsPerJob {
			jobs = append(jobs, &job{from: item})
		}
		jobs[len(jobs)-1].to = item + 1
	}
	size := func(j *job) int { return holders.Start(j.to) - holders.Start(j.from) }
	largestFirst := slices.SortedFunc(slices.Values(jobs), func(a, b *job) int { return size(b) - size(a) })
	b := &bases{vertices: holders.Values, singleBases: make(bitrow.Set, bitrow.WordsFor(in.vertices))}
	err := parallel.Each(ctx, in.workers, len(jobs), func() func(int) {
		finder := baseFinder{instance: in, bases: b, Splitter: region.NewSplitter(in.vertices)}
		return func(n int) {
			j := largestFirst[n]
			for item := j.from; item < j.to; item++ {
				j.found = finder.appendBases(j.found, item, holders)
			}
		}
	})
	total := 0
	for _, j := range jobs {
		total += len(j.found)
	}
	b.list = make([]base, 0, total)
	for _, j := range jobs {
		b.list, j.found = append(b.list, j.found...), nil
	}
	return b, err
}

type baseFinder struct {
	*instance
	region.Splitter
	bases   *bases
	overlay region.Region
	parts   region.Components
}

func (f *baseFinder) appendBases(found []base, item uint32, holders *flat.Lists) []base {
	if holders.Size(item) < f.MinSize {
		return found
	}
	f.overlay.Vertices = append(f.overlay.Vertices[:0], holders.At(item)...)
	f.Induce(&f.overlay.Lesser, &f.whole, f.overlay.Vertices)
	f.KeepCore(&f.overlay, f.MinDegree)
	f.Split(&f.parts, &f.overlay, f.MinSize)
	start := holders.Start(item)
	for i, edges := range f.parts.Edges {
		members := f.overlay.AppendVertices(holders.Values[start:start], f.parts.Places.At(uint32(i)))
		switch v := members[0]; {
		case !sorted.Subset(f.Anchors, members):
		case len(members) == 1 && f.Algorithm != work.COOMA:
			if word, bit := &f.bases.singleBases[v>>6], uint64(1)<<(v&63); atomic.LoadUint64(word)&bit == 0 {
				atomic.OrUint64(word, bit)
			}
		default:
			found = append(sorted.Grow(found, 1), base{
				start: uint32(start), edges: uint32(edges), size: uint32(len(members)), first: v, item: item, weight: 1,
			})
			start += len(members)
		}
	}
	return found
}

// keepDistinct folds equal base connectors into one, and leaves them smallest first.
func (b *bases) keepDistinct() {
	// After these sorts only short stretches are left to be compared in full.
	spare := make([]base, len(b.list))
	sortStably(spare, b.list, func(i int) uint32 { return b.list[i].first })
	sortStably(b.list, spare, func(i int) uint32 { return spare[i].size })
	compare := func(x, y base) int { return slices.Compare(b.members(x), b.members(y)) }
	distinct := b.list[:0]
	for rest := b.list; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].size == rest[0].size && rest[n].first == rest[0].first {
			n++
		}
		slices.SortFunc(rest[:n], compare)
		for i, c := range rest[:n] {
			if i > 0 && compare(c, distinct[len(distinct)-1]) == 0 {
				distinct[len(distinct)-1].weight++
			} else {
				distinct = append(distinct, c)
			}
		}
		rest = rest[n:]
	}
	b.list = distinct
}

// sortStably is a counting sort of list into dst, by the key of each place.
func sortStably(dst, list []base, key func(int) uint32) {
	most := uint32(0)
	for i := range list {
		most = max(most, key(i))
	}
	starts := make([]uint32, most+2)
	for i := range list {
		starts[key(i)+1]++
	}
	for k := range most {
		starts[k+1] += starts[k]
	}
	for i, c := range list {
		k := key(i)
		dst[starts[k]] = c
		starts[k]++
	}
}
