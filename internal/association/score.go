package association

import "math"

// Score is the strength of the evidence: the statistic T under χ², and −log p under the exact test. It holds the bits
// of that float, which sort as the float does, less the last few, so that rounding errors do not break ties.
type Score uint64

const droppedBits = 8

func scoreOf(t float64) Score {
	return Score((math.Float64bits(t) + 1<<(droppedBits-1)) >> droppedBits)
}

func (s Score) statistic() float64 { return math.Float64frombits(uint64(s) << droppedBits) }

// LogP returns the natural logarithm of the p that a score stands for.
func (s *Study) LogP(score Score) float64 {
	if s.Exact() {
		return -score.statistic()
	}
	return logChi2Tail(score.statistic())
}

// logChi2Tail is for one degree of freedom.
func logChi2Tail(t float64) float64 {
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

// Cutoff returns the least score whose p is at most alpha/k.
func (s *Study) Cutoff(alpha float64, k int64) Score {
	const beyondAnyCutoff = 1e4
	threshold := math.Log(alpha) - math.Log(float64(k))
	if s.Exact() {
		// An exact p is a fraction that may equal the threshold, and rounding must not decide that.
		return scoreOf(max(-threshold-tolerance, -threshold/2))
	}
	significant := func(score int64) bool { return s.LogP(Score(score)) <= threshold }
	return Score(firstWhere(0, int64(scoreOf(beyondAnyCutoff)), significant))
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
