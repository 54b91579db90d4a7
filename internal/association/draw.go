package association

import "math"

// shape is the number of cases and the number of controls in a stratum.
type shape struct{ cases, controls int }

func (s shape) size() int { return s.cases + s.controls }

// variance is that of the cases among x samples drawn from a stratum.
func (s shape) variance(x int) float64 {
	n := float64(s.size())
	return float64(s.cases) * float64(s.controls) / (n * n * (n - 1)) * (float64(x) * (n - float64(x)))
}

// draw is x samples taken at random from a stratum. The cases among them are hypergeometric.
type draw struct {
	shape
	x int
}

func (d draw) fewest() int { return max(0, d.x-d.controls) }
func (d draw) most() int   { return min(d.x, d.cases) }

// logChance is that of drawing a cases.
func (d draw) logChance(a int) float64 {
	return logChoose(d.cases, a) + logChoose(d.controls, d.x-a) - logChoose(d.size(), d.x)
}

// nextRatio is the chance of a+1 cases over that of a. It falls as a grows.
func (d draw) nextRatio(a int) float64 {
	return float64(d.cases-a) * float64(d.x-a) / (float64(a+1) * float64(d.controls-d.x+a+1))
}

func logChoose(n, k int) float64 { return logFactorial(n) - (logFactorial(k) + logFactorial(n-k)) }

func logFactorial(n int) float64 {
	log, _ := math.Lgamma(float64(n + 1))
	return log
}

// logSum returns log(eᵃ + eᵇ). One of the two may be −∞.
func logSum(a, b float64) float64 { return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b))) }
