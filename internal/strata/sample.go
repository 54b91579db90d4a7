package strata

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/cooma/cooma/internal/parallel"
	"github.com/cooma/cooma/internal/work"
)

// resolution is how closely a pass looks.
type resolution struct {
	trials int
	nodes  int     // of each pool, that a trial expands
	exact  int     // the greatest trait that has a grade to itself
	factor float64 // between the grades above it
	coarse bool    // gives up accuracy, above all on exponential trees, for a fraction of the work
	cost   float64 // about, over that of a rough pass
}

var (
	crude  = resolution{1, 2, 4, 1.6, true, 0.2}
	rough  = resolution{1, 3, 12, 1.2, true, 1}
	middle = resolution{work.MostTrials, 3, 12, 1.2, true, 3}
	fine   = resolution{work.MostTrials, 3, 64, 1.15, false, 8}
)

// sampler is one pass. It goes by the first trait, greatest first, so that a pool is mostly complete when it is closed.
type sampler struct {
	work.Sampling
	resolution
	totals
	rng        *rand.Rand
	pools      map[stratum]*pool
	idle       chan lane
	expansions []Expansion
	unused     *sampled
}

// lane is the state of one goroutine.
type lane struct {
	Expander
	filter work.Filter
}

// Samples implements work.Sampler for a tree. The roots are expanded once for all the passes,
// as on a graph with few items they are most of the work.
func Samples(ctx context.Context, tree Tree, how work.Sampling) iter.Seq2[work.Sample, error] {
	return func(yield func(work.Sample, error) bool) {
		roots := sampler{
			Sampling: how, resolution: fine, totals: newTotals(), rng: rand.New(rand.NewPCG(how.Seed, 0)),
			pools: map[stratum]*pool{}, idle: make(chan lane, how.Workers),
		}
		quick := rough
		if how.Budget == 0 {
			roots.resolution, quick = crude, crude
		}
		for range how.Workers {
			l := lane{Expander: tree.NewExpander(how.Seed)}
			if how.NewFilter != nil {
				l.filter = how.NewFilter()
			}
			roots.idle <- l
		}
		if err := roots.expandRoots(ctx, tree.RootBatches()); err != nil {
			yield(work.Sample{}, err)
			return
		}
		first := roots.fork(quick)
		if sample, err := first.descend(ctx); !yield(sample, err) || err != nil {
			return
		}
		budget := how.Budget
		if how.MaxShare > 0 {
			budget = min(budget, how.MaxShare*first.expected)
		}
		for _, finer := range []resolution{fine, middle} {
			if finer.cost*(first.spent-roots.spent) < budget {
				second := roots.fork(finer)
				second.spent = first.spent
				yield(second.descend(ctx))
				return
			}
		}
	}
}

func (s *sampler) expandRoots(ctx context.Context, batches int) error {
	const batchWork = 1024
	return s.expand(ctx, batches, func(int) int { return batchWork }, func(expander Expander, batch int, e *Expansion) {
		e.weights = weights{}
		for trial := range s.trials {
			e.weights[trial] = 1
		}
		expander.Roots(batch, e)
	})
}

// fork returns a pass that begins with the nodes that s has drawn.
func (s *sampler) fork(r resolution) *sampler {
	next := *s
	next.resolution, next.totals, next.pools = r, s.clone(), map[stratum]*pool{}
	for _, key := range s.strata(false) {
		copies := map[*sampled]*sampled{}
		for trial, kept := range s.pools[key][:r.trials] {
			for _, d := range kept {
				if copies[d.sampled] == nil {
					copies[d.sampled] = &sampled{node: d.node, traits: d.traits}
				}
				p := next.poolOf(d.traits)
				p[trial], _ = offer(p[trial], drawn{copies[d.sampled], d.weight}, r.nodes, s.rng)
			}
		}
	}
	return &next
}

func (s *sampler) descend(ctx context.Context) (_ work.Sample, err error) {
	for err == nil && len(s.pools) > 0 {
		var nodes []*sampled
		// Within one grade, children may fill these pools again.
		for _, key := range s.strata(true) {
			nodes = append(nodes, s.pools[key].close()...)
			delete(s.pools, key)
		}
		size := func(i int) int { return max(len(nodes[i].node), nodes[i].traits[0]) }
		err = s.expand(ctx, len(nodes), size, func(expander Expander, i int, e *Expansion) {
			e.weights = nodes[i].weights
			expander.Children(nodes[i].node, e)
		})
	}
	sample := s.sample()
	sample.Trials, sample.Coarse = s.trials, s.coarse
	return sample, err
}

// strata returns those of the pools in order: all, or those of the greatest first trait.
func (s *sampler) strata(greatest bool) (keys []stratum) {
	for key := range s.pools {
		if greatest && len(keys) > 0 && key[0] > keys[0][0] {
			keys = keys[:0]
		}
		if !greatest || len(keys) == 0 || key[0] == keys[0][0] {
			keys = append(keys, key)
		}
	}
	slices.SortFunc(keys, func(a, b stratum) int { return slices.Compare(a[:], b[:]) })
	return keys
}

// expand makes n expansions, several at a time, and takes them in order, so that the number of workers does not matter.
func (s *sampler) expand(ctx context.Context, n int, size func(int) int, fill func(Expander, int, *Expansion)) error {
	const workAtOnce = 1 << 13
	for from, to := 0, 0; from < n; from = to {
		for total := 0; to < n && (to-from < s.Workers || total < workAtOnce); to++ {
			total += size(to)
		}
		s.expansions = append(s.expansions, make([]Expansion, max(to-from-len(s.expansions), 0))...)
		err := parallel.Each(ctx, s.Workers, to-from, func() func(int) {
			return func(i int) {
				l, e := <-s.idle, &s.expansions[i]
				e.reset(s.coarse, l.filter)
				fill(l.Expander, from+i, e)
				s.idle <- l
			}
		})
		for i := 0; i < to-from && err == nil; i++ {
			if s.collect(&s.expansions[i]); s.Watch != nil {
				err = s.Watch(s.expected, s.spent)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// collect counts the children, and offers them to their pools.
func (s *sampler) collect(e *Expansion) {
	s.spend(e, s.trials)
	for i, c := range e.children {
		w := e.weights.times(c.times)
		if s.count(c, w, s.trials); c.traits[0] == 0 {
			continue
		}
		if s.unused == nil {
			s.unused = new(sampled)
		}
		if s.poolOf(c.traits).offer(s.unused, w, s.nodes, s.rng) {
			*s.unused, s.unused = sampled{node: slices.Clone(e.nodes.At(uint32(i))), traits: c.traits}, nil
		}
	}
}

func (s *sampler) poolOf(t Traits) *pool {
	key := stratum{s.grade(t[0]), s.grade(t[1]), s.grade(t[2])}
	p := s.pools[key]
	if p == nil {
		p = new(pool)
		s.pools[key] = p
	}
	return p
}
