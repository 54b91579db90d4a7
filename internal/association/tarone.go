package association

import "math/bits"

// Search finds Tarone's k in fixed memory. A pass counts all connectors in a histogram of the scores that k
// may still turn on, which leaves one bucket in doubt. Scores take few values, so one pass is often enough.
type Search struct {
	study     *Study
	alpha     float64
	buckets   int
	low, high int64 // k lies between these, or is one of them
	counters  []*Counter
}

// Result is what a search finds.
type Result struct{ K, Testable, Significant int64 }

// NewSearch begins a search among this many connectors, with histograms of about this many buckets.
func (s *Study) NewSearch(alpha float64, connectors int64, buckets int) *Search {
	return &Search{study: s, alpha: alpha, buckets: buckets, low: 1, high: max(connectors, 1)}
}

// Floor returns the score that a connector must be able to reach to matter to this pass.
func (s *Search) Floor() Score { return s.study.Cutoff(s.alpha, s.low) }

// Counter is one goroutine's share of a pass.
type Counter struct {
	best, actual histogram
	cutoff       Score // once k is known
}

// NewCounter adds a share to this pass.
func (s *Search) NewCounter() *Counter {
	floor := s.Floor()
	width := uint64(s.study.Cutoff(s.alpha, s.high) - floor)
	shift := bits.Len64(width / uint64(s.buckets))
	empty := func() histogram { return histogram{floor, shift, make([]bucket, width>>shift+2)} }
	c := &Counter{best: empty(), actual: empty()}
	if s.low == s.high {
		c.cutoff = floor
	}
	s.counters = append(s.counters, c)
	return c
}

// Add counts the connector that a tester was last given. An exact p is expensive, and so waits until k is known.
func (c *Counter) Add(connector *Tester) {
	best := connector.Best()
	switch c.best.add(best); {
	case best < c.best.floor:
	case !connector.study.Exact():
		c.actual.add(connector.Score(0))
	case c.cutoff > 0 && connector.reaches(c.cutoff):
		c.actual.add(c.cutoff)
	}
}

// EndPass returns the result, or false if another pass is needed.
func (s *Search) EndPass() (Result, bool) {
	all := s.counters[0]
	for _, c := range s.counters[1:] {
		all.best.merge(c.best)
		all.actual.merge(c.actual)
	}
	s.counters = nil
	s.low, s.high = firstWhere(s.low, s.high, func(k int64) bool {
		surely, _ := all.best.reaching(s.study.Cutoff(s.alpha, k))
		return surely <= k
	}), firstWhere(s.low, s.high, func(k int64) bool {
		surely, perhaps := all.best.reaching(s.study.Cutoff(s.alpha, k))
		return surely+perhaps <= k
	})
	testable, perhapsTestable := all.best.reaching(s.Floor())
	significant, perhapsSignificant := all.actual.reaching(s.Floor())
	counted := !s.study.Exact() || all.cutoff > 0
	return Result{s.low, testable, significant}, counted && s.low == s.high && perhapsTestable+perhapsSignificant == 0
}

// histogram counts the scores from floor on. Its last bucket has no upper end.
type histogram struct {
	floor   Score
	shift   int
	buckets []bucket
}

type bucket struct {
	count       int64
	least, most Score
}

func (b *bucket) merge(other bucket) {
	if b.count == 0 {
		*b = other
	} else if other.count > 0 {
		*b = bucket{b.count + other.count, min(b.least, other.least), max(b.most, other.most)}
	}
}

func (h *histogram) add(s Score) {
	if s >= h.floor {
		h.buckets[min((s-h.floor)>>h.shift, Score(len(h.buckets)-1))].merge(bucket{1, s, s})
	}
}

func (h *histogram) merge(other histogram) {
	for i, b := range other.buckets {
		h.buckets[i].merge(b)
	}
}

// reaching counts the scores that are known to reach the cutoff, and those of a bucket that straddles it.
func (h *histogram) reaching(cutoff Score) (surely, perhaps int64) {
	for _, b := range h.buckets {
		if b.least >= cutoff {
			surely += b.count
		} else if b.most >= cutoff {
			perhaps += b.count
		}
	}
	return surely, perhaps
}
