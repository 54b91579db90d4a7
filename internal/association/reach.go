package association

import (
	"cmp"
	"math"
	"slices"
)

const (
	// highestAim bounds the work of FewestItems, which grows with the bar. It is a p of about 1e-23.
	highestAim = 100
	// leeway errs towards too few items, by more than rounding can.
	leeway = 1 - 1e-9
)

// FewestItems returns how many items a connector must share for its least p to reach the bar, or math.MaxInt
// if none could. That is over all the sets of samples that it might share; other items only add to its count.
func (s *Study) FewestItems(bar Score) int {
	aim := min(bar.statistic(), highestAim) * leeway
	towardsCases := s.fewestOf(func(of shape) int { return of.cases }, aim, math.MaxInt)
	return s.fewestOf(func(of shape) int { return of.controls }, aim, towardsCases)
}

// SafeMinItems returns the greatest --min-items that is sure to give the verdict of mining every connector, given the
// verdict on a store that was mined with this one. It is math.MaxInt if no connector could be testable.
func (s *Study) SafeMinItems(alpha float64, v Verdict, mined int) int {
	// More connectors can only raise k, and those that are not testable at k change nothing by being added.
	safe := s.FewestItems(Bar(alpha, v.K))
	if mined >= safe || v.Testable == v.K || v.K == 1 {
		return safe
	}
	// But here it is such connectors that rule out k-1, so k may fall if they are taken away.
	return max(s.FewestItems(Bar(alpha, v.K-1)), mined)
}

// point is the sums of the test for some choice of shared samples: T is excess²/variance.
type point struct{ excess, variance float64 }

// fewestOf solves a knapsack over the strata for one direction of the effect, and returns at most known.
// It takes only samples of that class: one of the other lowers both the excess and its ratio to the variance.
func (s *Study) fewestOf(class func(shape) int, aim float64, known int) int {
	fronts := [][]point{{{}}} // by the number of samples, which is less than known
	used := map[shape]int{}
	var choices []point
	for _, each := range s.strata {
		if used[each.shape]++; used[each.shape] >= known {
			continue // fewer samples than known lie in fewer strata than that
		}
		size, n, filled := class(each.shape), each.cases+each.controls, len(fronts)
		gain := func(x int) point { return point{float64(x) * float64(n-size) / float64(n), each.variance(x)} }
		for x := 1; x <= min(size, known-1); x++ {
			if gain(x).reaches(aim) {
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
			if slices.ContainsFunc(fronts[total], func(p point) bool { return p.reaches(aim) }) {
				known = total
			}
		}
		fronts = fronts[:min(len(fronts), known)]
	}
	return known
}

func (p point) reaches(aim float64) bool { return p.excess*p.excess >= aim*p.variance }

// appendFront keeps the corners of the points' convex hull on the side of high excess and low variance.
// As excess - √(aim·variance) is convex, no other point does better, whatever is added to all of them.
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
