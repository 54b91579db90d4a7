package overlay

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cooma/cooma/internal/parallel"
	"github.com/cooma/cooma/internal/work"
)

// sampler estimates the tree of overlays by Chen's stratified sampling.
// A child is smaller than its parent, so it goes by size, largest
// first. From each pool of like nodes it expands a few, which hand the pool's weight to their children.
type sampler struct {
	*miner
	work.Sampling
	rng    *rand.Rand
	pools  map[stratum]*pool
	sizes  map[int]*work.SampledSize
	idle   chan *worker
	broods []brood
	spare  *sampled
}

// Sample implements work.Sampler.
func (m *miner) Sample(ctx context.Context, how work.Sampling) (work.Sample, error) {
	s := sampler{
		miner: m, Sampling: how, rng: rand.New(rand.NewPCG(how.Seed, 0)),
		pools: map[stratum]*pool{}, sizes: map[int]*work.SampledSize{}, idle: make(chan *worker, how.Workers),
	}
	for range how.Workers {
		w := m.newWorker(nil)
		w.deaf = true
		s.idle <- w
	}
	err := s.sampleRoots(ctx)
	for err == nil && len(s.pools) > 0 {
		nodes := s.closeLargest()
		err = s.breed(ctx, len(nodes), func(i int) int { return len(nodes[i].vertices) }, func(w *worker, i int, b *brood) {
			b.weights = nodes[i].weights
			w.children(nodes[i].node, func(x node) { s.add(b, x) })
		})
	}
	expected := 0.0
	for _, size := range s.result() {
		expected += size.Visited * float64(size.Size)
	}
	if err != nil || how.CountUpTo == 0 || expected > float64(how.CountUpTo) {
		return work.Sample{Sizes: s.result()}, err
	}
	return s.countAll(ctx)
}

func (s *sampler) once() (w weights) {
	for trial := range s.Trials {
		w[trial] = 1
	}
	return w
}

// sampleRoots gives every root the weight 1.
func (s *sampler) sampleRoots(ctx context.Context) error {
	const basesPerBatch = 1024
	batches := 1 + s.singleBatches + (s.Bases()+basesPerBatch-1)/basesPerBatch
	return s.breed(ctx, batches, func(int) int { return basesPerBatch }, func(w *worker, batch int, b *brood) {
		b.weights = s.once()
		w.host = &loneHost{visit: func(vertices []uint32, _, _ int) bool {
			b.children = append(b.children, child{size: len(vertices), gapBytes: work.GapBytes(vertices)})
			b.vertices.End()
			return true
		}}
		switch first := (batch - 1 - s.singleBatches) * basesPerBatch; {
		case batch == 0:
			w.emitItemless()
		case first < 0:
			w.emitSingles(uint32(batch-1) * singlesPerBatch)
		default:
			for id := first; id < min(first+basesPerBatch, s.Bases()); id++ {
				w.keepBase(uint32(id), func(x node) { s.add(b, x) })
			}
		}
	})
}

// breed fills n broods, several at a time, and takes them in order, so that the number of workers does not matter.
func (s *sampler) breed(ctx context.Context, n int, size func(int) int, fill func(*worker, int, *brood)) error {
	const verticesAtOnce = 1 << 14
	for from, to := 0, 0; from < n; from = to {
		for total := 0; to < n && (to-from < s.Workers || total < verticesAtOnce); to++ {
			total += size(to)
		}
		s.broods = append(s.broods, make([]brood, max(to-from-len(s.broods), 0))...)
		err := parallel.Each(ctx, s.Workers, to-from, func() func(int) {
			return func(i int) {
				w, b := <-s.idle, &s.broods[i]
				b.vertices.Reset()
				b.children = b.children[:0]
				fill(w, from+i, b)
				s.idle <- w
			}
		})
		if err != nil {
			return err
		}
		for i := range to - from {
			s.adopt(&s.broods[i])
		}
		if s.Rest != nil {
			s.Rest()
		}
	}
	return nil
}

// adopt counts the children, and offers them to their pools.
func (s *sampler) adopt(b *brood) {
	for i, c := range b.children {
		s.count(c, b.weights)
		if c.stratum.size == 0 {
			continue
		}
		p := s.pools[c.stratum]
		if p == nil {
			p = new(pool)
			s.pools[c.stratum] = p
		}
		if s.spare == nil {
			s.spare = new(sampled)
		}
		x, kept := s.spare, false
		for trial, weight := range b.weights {
			if taken := false; weight > 0 {
				p[trial], taken = offer(p[trial], drawn{x, weight}, s.rng)
				kept = kept || taken
			}
		}
		if kept {
			x.node, s.spare = s.detach(node{vertices: b.vertices.At(uint32(i)), label: c.label, items: c.items}), nil
		}
	}
}

func (s *sampler) count(c child, w weights) {
	size := s.sizes[c.size]
	if size == nil {
		size = &work.SampledSize{Size: c.size}
		s.sizes[c.size] = size
	}
	mean := 0.0
	for _, weight := range w {
		mean += weight / float64(s.Trials)
	}
	if size.Visited += mean; c.unwanted {
		return
	}
	for trial, weight := range w {
		size.Trials[trial] += weight
	}
	size.Mean += mean
	size.GapBytes += mean * float64(c.gapBytes)
}

// closeLargest empties the pools of the greatest size. Within a step of sizes, children may fill them again.
func (s *sampler) closeLargest() (nodes []*sampled) {
	var largest []stratum
	for key := range s.pools {
		if len(largest) > 0 && key.size > largest[0].size {
			largest = largest[:0]
		}
		if len(largest) == 0 || key.size == largest[0].size {
			largest = append(largest, key)
		}
	}
	slices.SortFunc(largest, func(a, b stratum) int { return cmp.Or(a.later-b.later, a.lack-b.lack) })
	for _, key := range largest {
		nodes = append(nodes, s.pools[key].close()...)
		delete(s.pools, key)
	}
	return nodes
}

func (s *sampler) result() (sizes []work.SampledSize) {
	for _, size := range s.sizes {
		sizes = append(sizes, *size)
	}
	slices.SortFunc(sizes, func(a, b work.SampledSize) int { return b.Size - a.Size })
	return sizes
}

// countAll replaces the estimate by the truth, unless the search turns out far longer than expected.
func (s *sampler) countAll(ctx context.Context) (work.Sample, error) {
	estimate, room := s.result(), 2*s.CountUpTo
	for _, size := range s.sizes {
		*size = work.SampledSize{Size: size.Size, Visited: max(size.Visited-size.Mean, 0)}
	}
	err := s.each(ctx, func(vertices []uint32, _, _ int) bool {
		s.count(child{size: len(vertices), gapBytes: work.GapBytes(vertices)}, s.once())
		room -= len(vertices)
		return room > 0
	})
	if room <= 0 {
		return work.Sample{Sizes: estimate}, err
	}
	return work.Sample{Sizes: s.result(), Exact: true}, err
}
