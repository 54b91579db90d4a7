package kv

import (
	"math"

	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// cohesionSteps is the number of steps from 0 to 1 that a cohesion is rounded to.
const cohesionSteps = 1e6

// cohesion scores a connector whose vertices have this sum of degrees in the whole graph.
func cohesion(size, edges, degrees int) float64 {
	if edges == 0 {
		return 0
	}
	inside := float64(2*edges) / float64(degrees)
	return math.Round(inside*math.Sqrt(pages.Density(size, edges))*cohesionSteps) / cohesionSteps
}

func (g *graphStats) cohesion(vertices []uint32, edges int) float64 {
	return cohesion(len(vertices), edges, g.degrees(vertices))
}

func (g *graphStats) degrees(vertices []uint32) (sum int) {
	for _, v := range vertices {
		sum += int(g.counts[v].neighbours)
	}
	return sum
}

// Cohesion scores one connector, as an order [ByCohesion] would.
func (v *View) Cohesion(vertices []uint32, edges int) float64 {
	degrees := 0
	for _, u := range vertices {
		degrees += len(v.Neighbours(u))
	}
	return cohesion(len(vertices), edges, degrees)
}

// leastDensity is the density that a connector needs for this cohesion, which is at most the root of its density.
func leastDensity(cohesion float64) float64 {
	unrounded := max(cohesion-1/cohesionSteps, 0)
	return unrounded * unrounded
}

// cohesionRank is at least 1, which leaves 0 for a record that is not wanted.
func cohesionRank(cohesion float64) uint64 { return uint64(int64(cohesion*cohesionSteps+0.5)) + 1 }

func (s *Store) cohesionOrder(f Filter) (*order, error) {
	stats, err := s.stats()
	if err != nil {
		return nil, err
	}
	// Under a limit on overlap, most records are dropped whatever their surprise, so that may wait until then.
	mayDefer := f.OrSurprising && f.limitsOverlap()
	o := &order{
		least:     1,
		cheapFrom: cohesionRank(f.MinCohesion),
		ceiling:   func(page *index.Summary) uint64 { return cohesionRank(math.Sqrt(page.GreatestDensity)) + 1 },
		newRanker: func(m *matcher) ranker {
			return (&cohesionRanker{scorer: stats.newScorer(m), mayDefer: mayDefer}).rank
		},
	}
	if mayDefer {
		exact := &cohesionRanker{scorer: stats.newScorer(nil)}
		o.confirm = func(vertices []uint32, r *pages.Record) bool {
			return stats.cohesion(vertices, r.Edges) >= f.MinCohesion || exact.maySurprise(vertices, r)
		}
	}
	return o, nil
}

type cohesionRanker struct {
	*scorer
	floor       uint64
	leastSquare float64 // of a cohesion that may reach that floor

	mayDefer bool // the order confirms each row
	streak   int  // counts of holders in a row that showed a surprise above 0
	deferred int  // records since the last count
}

// maxDeferred is the most records that pass between two counts of holders.
const maxDeferred = 32

// maySurprise reports whether a connector is above 0 bits. Counting holders is expensive, and removes nothing while
// its answer is yes. So after a streak of such answers a ranker that may defer lets as many records pass uncounted.
func (s *cohesionRanker) maySurprise(vertices []uint32, r *pages.Record) bool {
	bits := s.mostBits(vertices, r)
	switch {
	case surpriseRank(bits) <= zeroBits:
		return false
	case s.mayDefer && s.deferred < min(s.streak, maxDeferred):
		s.deferred++
		return true
	case s.exactRank(vertices, r, bits, zeroBits+1) <= zeroBits:
		s.streak, s.deferred = 0, 0
		return false
	}
	s.streak, s.deferred = s.streak+1, 0
	return true
}

// rank works out the surprise, which costs far more, only where that decides whether a record is kept.
func (s *cohesionRanker) rank(r *pages.Record, floor uint64) (uint64, error) {
	if floor != s.floor {
		s.floor, s.leastSquare = floor, leastDensity(float64(max(floor, 1)-1)/cohesionSteps)
	}
	// The bounds are multiplied out, as most records fail them and a division or a root would be most of their cost.
	size, _ := pages.KeySize(r.Key)
	ends, least := float64(2*r.Edges), s.leastSquare*float64(size)*float64(size-1)
	if ends < least {
		return 0, nil
	}
	vertices, err := s.matcher.decode(r)
	if err != nil {
		return 0, err
	}
	degrees := s.degrees(vertices)
	if ends*ends*ends < least*float64(degrees)*float64(degrees) {
		return 0, nil
	}
	score := cohesion(size, r.Edges, degrees)
	rank := cohesionRank(score)
	if rank < floor || score >= s.matcher.MinCohesion || s.maySurprise(vertices, r) {
		return rank, nil
	}
	return 0, nil
}
