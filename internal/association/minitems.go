package association

import (
	"cmp"
	"math"
	"slices"
)

const (
	// These bound the work of FewestItems: a T whose p is about 1e-23, and its answer under the exact test.
	maxTarget, maxAdvisedItems = 100, 1024
	// roundingMargin lowers a target by more than any rounding error, so that the answer is never too many items.
	roundingMargin = 1 - 1e-9
)

// FewestItems returns how many items a connector must share for its least p to reach the cutoff, or math.MaxInt
// if none could. That is over all the sets of samples that it might share; other items only add to its count.
func (s *Study) FewestItems(cutoff Score) int {
	target, fewestOf, most := min(cutoff.statistic(), maxTarget)*roundingMargin, s.fewestForChi2, math.MaxInt
	if s.Exact() {
		target, fewestOf, most = s.exactTarget(cutoff), s.fewestForExact, maxAdvisedItems
		labellings := 0.0 // their logarithm; no p is below one in so many
		for _, each := range s.strata {
			labellings += logChoose(each.size(), each.cases)
		}
		if labellings < target {
			return math.MaxInt
		}
	}
	// The work grows with the square of the limit, and one direction may need far more samples than the other.
	for limit := 16; ; limit *= 2 {
		towardsCases := fewestOf(func(of shape) int { return of.cases }, target, limit)
		fewest := fewestOf(func(of shape) int { return of.controls }, target, towardsCases)
		if fewest < limit || limit >= most {
			return fewest
		}
		if limit > s.all.size() {
			return math.MaxInt
		}
	}
}

// SafeMinItems returns the greatest MinItems for mining that is sure to give the same result as mining with 1.
// It takes the result v on a store whose MinItems was mined. It is math.MaxInt if no connector could be testable.
func (s *Study) SafeMinItems(alpha float64, v Result, mined int) int {
	// More connectors can only raise k, and those that are not testable at k change nothing by being added.
	safe := s.FewestItems(s.Cutoff(alpha, v.K))
	if mined >= safe || v.Testable == v.K || v.K == 1 {
		return safe
	}
	// But here it is such connectors that rule out k-1, so k may fall if they are taken away.
	return max(s.FewestItems(s.Cutoff(alpha, v.K-1)), mined)
}

// exactTarget returns the −log of the chance that one extreme must fall to. The other extreme can only add
// to a least p, and doubles it if every stratum is balanced.
func (s *Study) exactTarget(cutoff Score) float64 {
	if slices.ContainsFunc(s.strata, func(each stratum) bool { return each.cases != each.controls }) {
		return cutoff.statistic() * roundingMargin
	}
	return (cutoff.statistic() + math.Ln2) * roundingMargin
}

// fewestForExact solves a knapsack over the strata. It returns the fewest samples, but at most known, whose chance
// of all being of one class falls to the target. It never draws more from a stratum than that has of the class,
// as that would only make the extreme likelier.
func (s *Study) fewestForExact(class func(shape) int, target float64, known int) int {
	rarest := make([]float64, known) // by the most samples that are drawn: −log of the chance
	var gains []float64
	for _, each := range s.strata {
		size := class(each.shape)
		gains = append(gains[:0], 0)
		for x := range min(size, known) {
			gains = append(gains, gains[x]+math.Log(float64(each.size()-x)/float64(size-x)))
		}
		for total := known - 1; total > 0; total-- {
			for x := 1; x <= min(size, total); x++ {
				rarest[total] = max(rarest[total], rarest[total-x]+gains[x])
			}
			if rarest[total] >= target {
				known = total
			}
		}
	}
	return known
}

// point is the sums of the test for some choice of shared samples: T is excess²/variance.
type point struct{ excess, variance float64 }

// fewestForChi2 solves a knapsack over the strata for one direction of the effect, and returns at most known.
// It takes only samples of that class: one of the other lowers both the excess and its ratio to the variance.
func (s *Study) fewestForChi2(class func(shape) int, target float64, known int) int {
	fronts := [][]point{{{}}} // by the number of samples, which is less than known
	used := map[shape]int{}
	var choices []point
	for _, each := range s.strata {
		if used[each.shape]++; used[each.shape] >= known {
			continue // fewer samples than known lie in fewer strata than that
		}
		size, n, filled := class(each.shape), each.size(), len(fronts)
		gain := func(x int) point { return point{float64(x) * float64(n-size) / float64(n), each.variance(x)} }
		for x := 1; x <= min(size, known-1); x++ {
			if gain(x).reaches(target) {
				known = x
			}
		}
		fronts = append(fronts, make([][]point, min(size, known))...)
		for total := min(len(fronts), known) - 1; total > 0; total-- {
			choices = append(choices[:0], fronts[total]...)
			for x := max(1, total-filled+1); x <= min(size, total); x++ {
				more := gain(x)
				for _, p := range fronts[total-x] {
					choices = append(choices, point{p.excess + more.excess, p.variance + more.variance})
				}
			}
			fronts[total] = appendFront(fronts[total][:0], choices)
			if slices.ContainsFunc(fronts[total], func(p point) bool { return p.reaches(target) }) {
				known = total
			}
		}
		fronts = fronts[:min(len(fronts), known)]
	}
	return known
}

func (p point) reaches(target float64) bool { return p.excess*p.excess >= target*p.variance }

// appendFront keeps the corners of the points' convex hull on the side of high excess and low variance.
// As excess - √(target·variance) is convex, no other point does better, whatever is added to all of them.
func appendFront(front, points []point) []point {
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.variance, b.variance) })
	for _, p := range points {
		if len(front) > 0 && p.excess <= front[len(front)-1].excess {
			continue
		}
		for ; len(front) > 1; front = front[:len(front)-1] {
			a, b := front[len(front)-2], front[len(front)-1]
			if (b.excess-a.excess)*(p.variance-a.variance) > (p.excess-a.excess)*(b.variance-a.variance) {
				break
			}
		}
		front = append(front, p)
	}
	return front
}
