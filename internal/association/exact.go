package association

import (
	"math"
	"math/bits"
)

// tolerance is how close two deviations, or two logarithms of p, must be to count as equal.
const tolerance = 1e-9

// exact is what the exact test adds to a study.
type exact struct {
	margins  []exactMargin // beside Study.terms
	logUnit  float64
	caseUnit float64 // of Tester.excess
	cache    tailCache
}

type exactMargin struct {
	logFewest, logMost int64 // the chances of the two extremes, in fixed point

	draw
	// distributions names a margin for the distribution of the cases among the shared samples, and one for that among
	// the others. Margins with the same distribution name the same one, so that equivalent tables get the very same p.
	distributions [2]int32
}

// These index distributions.
const ofShared, ofOthers = 0, 1

// UseExact changes a new study to the exact test.
func (s *Study) UseExact() {
	e := &exact{logUnit: math.Ldexp(1, bits.Len(uint(s.all.size()))-62), caseUnit: math.Ldexp(1, -int(s.expectedShift))}
	for _, of := range s.shapes() {
		first := int32(len(e.margins))
		for x := range of.size() + 1 {
			d, shared, others := draw{of, x}, int32(x), int32(of.size()-x)
			if of.cases == of.controls {
				shared, others = min(shared, others), min(shared, others)
			}
			inUnits := func(a int) int64 { return int64(math.Round(d.logChance(a) / e.logUnit)) }
			distributions := [2]int32{first + shared, first + others}
			e.margins = append(e.margins, exactMargin{inUnits(d.fewest()), inUnits(d.most()), d, distributions})
		}
	}
	s.exact = e
}

// Exact reports which test is in use.
func (s *Study) Exact() bool { return s.exact != nil }

func scoreOfLog(logP float64) Score { return scoreOf(max(-logP, 0)) }

// deviation is excess as a number of cases.
func (t *Tester) deviation(cases int32) float64 { return t.excess(cases) * t.study.exact.caseUnit }

// exactBest needs no convolution: a sum is at an extreme only when every stratum is.
func (t *Tester) exactBest() Score {
	e := t.study.exact
	var fewest, most int64
	for _, margin := range t.margins {
		fewest, most = fewest+e.margins[margin].logFewest, most+e.margins[margin].logMost
	}
	logFewest, logMost := float64(fewest)*e.logUnit, float64(most)*e.logUnit
	switch asymmetry := t.deviation(t.sum.most) + t.deviation(t.sum.fewest); {
	case asymmetry > tolerance:
		return scoreOfLog(logMost)
	case asymmetry < -tolerance:
		return scoreOfLog(logFewest)
	}
	return scoreOfLog(logSum(logFewest, logMost))
}

func (t *Tester) exactScore(floor Score) Score {
	deviation := t.deviation(t.cases)
	if _, most := t.exactBounds(); most < floor || math.Abs(deviation) <= tolerance {
		return 0
	}
	// The tails begin at the count itself, and at its mirror image in the mean.
	above, below := t.cases, t.cases
	if deviation > 0 {
		below -= int32(math.Ceil(2*deviation - tolerance))
	} else {
		above += int32(math.Ceil(-2*deviation - tolerance))
	}
	best := t.exactBest()
	if best < floor {
		return best
	}
	// Few cases among the shared samples are many among the others.
	return min(best, scoreOfLog(logSum(t.logTail(ofShared, above-t.sum.fewest), t.logTail(ofOthers, t.sum.most-below))))
}

// exactBounds encloses the score by the deviation d and the variance v alone, which settles most connectors.
//
// A hypergeometric count is a sum of independent Bernoulli variables, and so is the total over the strata. Tilting
// such a sum moves its variance by no more than it moves its mean, so Chernoff's exponent for d lies between rate(d),
// which is Bennett's bound, and rate(−d). Tilted to an integer mean, the sum has its mode there, and the chance of
// a mode is at least 1/√(1 + 12·variance).
func (t *Tester) exactBounds() (least, most Score) {
	d, v := math.Abs(t.deviation(t.cases)), float64(t.sum.variance)*t.study.varianceUnit
	rate := func(d float64) float64 { return (v+d)*math.Log1p(d/v) - d }
	least, most = scoreOfLog(math.Ln2-rate(d)*roundingMargin), math.MaxUint64
	if d < v {
		most = scoreOf(rate(-d) + math.Log1p(12*(v+d))/2)
	}
	return least, most
}

// reaches is Score(cutoff) >= cutoff for the exact test, mostly without working out p.
func (t *Tester) reaches(cutoff Score) bool {
	least, most := t.exactBounds()
	return least >= cutoff || (most >= cutoff && t.exactScore(cutoff) >= cutoff)
}
