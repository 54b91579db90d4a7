//go:build unix

package main

import (
	"math"
	"testing"
)

func TestScoresOfAWorkedExample(t *testing.T) {
	known := fieldsOfLines("a b c d\ne f g\nh i j")
	// The first two match the first complex, with 1 and 3/4. The third shares one vertex, which is no match.
	found := fieldsOfLines("a b c\na b c d\ne x y")
	f, ratio := scoreComplexes(found, known)
	for name, pair := range map[string][2]float64{
		"F":              {f, 2 * (2. / 3) * (1. / 3) / (2./3 + 1./3)},
		"matching ratio": {ratio, 1. / 3},
		"circles":        {scoreCircles(found, known), ((6./7+1+1./3)/3 + (1+1./3+0)/3) / 2},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-12 {
			t.Errorf("%s is %v, want %v", name, pair[0], pair[1])
		}
	}
}
