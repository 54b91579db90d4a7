// Package association tests connectors against a trait of their items: the Cochran-Mantel-Haenszel
// test, with Tarone's correction for the number of tests. docs/association.md has the definitions.
package association

import (
	"math"
)

// Score is the statistic T as a whole number of the same order. It leaves off
// the last bits of the float, so that rounding errors do not break ties.
type Score uint64

const droppedBits = 8

func scoreOf(t float64) Score {
	return Score((math.Float64bits(t) + 1<<(droppedBits-1)) >> droppedBits)
}

func (s Score) statistic() float64 { return math.Float64frombits(uint64(s) << droppedBits) }

// LogP returns the natural logarithm of the tail of χ² with one degree of freedom.
func (s Score) LogP() float64 {
	t := s.statistic()
	if t < 1000 {
		return math.Log(math.Erfc(math.Sqrt(t / 2)))
	}
	// Erfc soon underflows. This far out, eight terms of its asymptotic series fill a float.
	sum, term := 1.0, 1.0
	for odd := 1.0; odd < 15; odd += 2 {
		term *= -odd / t
		sum += term
	}
	return -t/2 + math.Log(sum/math.Sqrt(math.Pi*t/2))
}

// Bar returns the least score whose p is at most alpha/k.
func Bar(alpha float64, k int64) Score {
	const beyondAnyBar = 1e4
	threshold := math.Log(alpha) - math.Log(float64(k))
	return Score(firstWhere(0, int64(scoreOf(beyondAnyBar)), func(s int64) bool { return Score(s).LogP() <= threshold }))
}

// firstWhere returns the number from which on a condition holds, or high if it holds nowhere below that.
func firstWhere(low, high int64, holds func(int64) bool) int64 {
	for low < high {
		if middle := low + (high-low)/2; holds(middle) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}
