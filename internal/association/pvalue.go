package association

// excess is how far this many shared cases lie above what the connector's margins lead one to expect, in fixed point.
func (t *Tester) excess(cases int32) float64 {
	return float64(int64(cases)<<(t.study.expectedShift&63) - t.sum.expected)
}

// InCases reports whether the connector is shared by more cases than its strata lead one to expect.
func (t *Tester) InCases() bool { return t.excess(t.cases) > 0 }

// Best returns the score of the connector's least p.
func (t *Tester) Best() Score {
	switch {
	case t.sum.fewest == t.sum.most:
		return 0
	case t.study.Exact():
		return t.exactBest()
	}
	return t.chi2(max(t.excess(t.sum.most), -t.excess(t.sum.fewest)))
}

// Score returns that of the connector's p. If that is below floor, it may return any score that is.
func (t *Tester) Score(floor Score) Score {
	switch {
	case t.sum.fewest == t.sum.most:
		return 0
	case t.study.Exact():
		return t.exactScore(floor)
	}
	return t.chi2(t.excess(t.cases))
}

func (t *Tester) chi2(excess float64) Score {
	return scoreOf(excess * excess * (t.study.toStatistic / float64(t.sum.variance)))
}
