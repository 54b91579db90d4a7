package grow

import (
	"cmp"
	"context"
	"slices"

	"github.com/cooma/cooma/internal/parallel"
)

// plan is the path hashes of the heaviest connectors. Every shard goes through those, and the subtrees of their other
// children are dealt by hash. Shards of any release fit together only while nothing that the plan depends on changes.
type plan map[uint64]bool

const (
	partsPerShard = 256 // a subtree that weighs less than one part is dealt whole
	maxSplits     = 4096
)

// pathHash extends the hash of a path by a step, with the finalizer of SplitMix64.
func pathHash(hash uint64, step uint32) uint64 {
	hash += (uint64(step) + 1) * 0x9e3779b97f4a7c15
	hash = (hash ^ hash>>30) * 0xbf58476d1ce4e5b9
	hash = (hash ^ hash>>27) * 0x94d049bb133111eb
	return hash ^ hash>>31
}

// deal says what this shard does with a root, or with a child of a connector that is in the plan.
func (m *miner) deal(hash uint64) (enter, emit bool) {
	own := m.Owns(int(hash >> 33))
	return own || m.plan[hash], own
}

func (p plan) fingerprint() (sum uint64) {
	for hash := range p {
		sum += hash
	}
	return sum >> 1
}

type weighed struct {
	path   []uint32
	hash   uint64
	weight float64
}

// heaviest sorts subtrees and keeps the first n.
func heaviest(all []weighed, n int) []weighed {
	slices.SortFunc(all, func(a, b weighed) int {
		return cmp.Or(cmp.Compare(b.weight, a.weight), slices.Compare(a.path, b.path))
	})
	return all[:min(len(all), n)]
}

// planShards weighs the roots, and for a while replaces the heaviest subtrees by their children.
func (m *miner) planShards(ctx context.Context) error {
	if m.Shards <= 1 {
		return nil
	}
	weights := make([]float32, m.starts)
	err := parallel.Each(ctx, m.tuning.Workers, (m.starts+chunkSize-1)/chunkSize, func() func(int) {
		w := m.newWorker(nil)
		return func(chunk int) {
			for v, to := m.span(chunk); v < min(to, uint32(m.starts)); v++ {
				if w.begin(v) {
					weights[v] = float32(w.weigh())
					w.leave()
				}
			}
		}
	})
	total := 0.0
	for _, weight := range weights {
		total += float64(weight)
	}
	part := max(total/float64(partsPerShard*m.Shards), 1)
	var open []weighed
	for v, weight := range weights {
		if float64(weight) > part {
			open = append(open, weighed{[]uint32{uint32(v), 0, 0}, pathHash(0, uint32(v)), float64(weight)})
		}
	}
	m.plan = m.newWorker(nil).split(ctx, open, part)
	return cmp.Or(err, ctx.Err())
}

func (w *worker) split(ctx context.Context, open []weighed, part float64) plan {
	p := plan{}
	for splits := min(maxSplits, partsPerShard*w.Shards); len(open) > 0 && splits > 0 && ctx.Err() == nil; {
		open = heaviest(open, splits)
		round := open[:min(len(open), 1+len(p)/8)]
		open, splits = open[len(round):], splits-len(round)
		for _, x := range round {
			p[x.hash] = true
			w.children(x.path, func() {
				if weight := w.weigh(); weight > part {
					open = append(open, weighed{w.appendPath(nil, len(w.frames), false), w.top().hash, weight})
				}
			})
		}
	}
	return p
}

// weigh guesses the size of the top frame's subtree from one path into it, through the middle candidates,
// as if all candidates were like those. It is Knuth's estimate without the chance, which would only blur the order.
func (w *worker) weigh() float64 {
	const maxDepth, maxTried = 24, 4
	depth, level, weight := len(w.frames), 1.0, 1.0
	for deeper := true; deeper && len(w.frames) < depth+maxDepth; {
		n := w.top().candidates
		// The outer conversion keeps this from being fused with the sum on some processors only.
		level = float64(level * float64(n))
		weight, deeper = weight+level, false
		for at := n / 2; at < min(n, n/2+maxTried) && !deeper; at++ {
			deeper = w.enter(at)
		}
	}
	for len(w.frames) > depth {
		w.leave()
	}
	return min(weight, 1e38)
}
