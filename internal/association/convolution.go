package association

import (
	"math"
	"math/cmplx"
	"slices"
)

// negligible is the −log of a fraction so small that adding it does not change a float64.
const negligible = 40

// convolution is the distribution of a sum of independent draws, each counted from its fewest cases.
//
// Its tail is found in two steps. First, exponential tilting multiplies the chance of each sum s by e^(θs), with a θ
// that moves the mean to where the tail begins. The chances that matter are then large, however small they were.
// Second, they are read from the characteristic function, in which only a few dozen frequencies are not negligible.
// The work is linear in the number of parts.
type convolution struct {
	parts   []part
	weights []float64 // of all the parts

	roots, values, product []complex128 // by frequency
}

// part is a draw that is made several times, and its distribution under the present tilt.
type part struct {
	draw
	times int

	first, mode int       // the cases at the first weight, and at the greatest, which is 1
	weights     []float64 // without the negligible
	total       float64
}

// logTail returns the log of the chance that the sum is at least from, which lies above the mean and within reach.
func (c *convolution) logTail(from int) float64 {
	theta := 1e-9
	mean, variance := c.tilt(theta)
	for gap := float64(from) - mean; gap > math.Sqrt(variance)/2+0.1; gap = float64(from) - mean {
		theta += math.Log1p(gap / variance) // never too far, as the variance grows no faster than the mean
		mean, variance = c.tilt(theta)
	}
	logScale, modes, firsts, span := 0.0, 0, 0, 0
	for _, p := range c.parts {
		logScale += float64(p.times) * (p.logChance(p.mode) + math.Log(p.total))
		modes += p.times * (p.mode - p.fewest())
		firsts += p.times * (p.first - p.fewest())
		span += p.times * (p.most() - p.fewest())
	}
	// By Bernstein's inequality the sums further off are negligible, so aliasing them onto these does no harm.
	radius := int(float64(from) - mean + 2*negligible/3 + math.Sqrt(2*negligible*variance))
	count := min(radius, span-from) + 1
	period := (count + min(radius, from)) | 1
	c.transform(period, variance)

	// Untilting weighs the sum from+i by e^(−θi), which at each frequency is a geometric series.
	sum := math.Expm1(-theta*float64(count)) / math.Expm1(-theta)
	decay, lastDecay := math.Exp(-theta), math.Exp(-theta*float64(count))
	for i, value := range c.product {
		series := (1 - scaled(rootOfUnity(-(i+1)*count, period), lastDecay)) / (1 - scaled(cmplx.Conj(c.roots[i]), decay))
		sum += 2 * real(value*rootOfUnity((i+1)*(firsts-from), period)*series)
	}
	return logScale + theta*float64(modes-from) + math.Log(sum/float64(period))
}

// tilt sets the weights of the parts, and returns the moments of the tilted sum.
func (c *convolution) tilt(theta float64) (mean, variance float64) {
	odds, least := math.Exp(theta), math.Exp(-negligible)
	c.weights = c.weights[:0]
	for i := range c.parts {
		p, start := &c.parts[i], len(c.weights)
		falling := func(a int64) bool { return p.nextRatio(int(a))*odds < 1 }
		p.mode = int(firstWhere(int64(p.fewest()), int64(p.most()), falling))
		c.weights, p.first = append(c.weights, 1), p.mode
		for weight := 1.0; p.first > p.fewest() && weight > least; p.first-- {
			weight *= 1 / (p.nextRatio(p.first-1) * odds)
			c.weights = append(c.weights, weight)
		}
		slices.Reverse(c.weights[start:])
		for a, weight := p.mode, 1.0; a < p.most() && weight > least; a++ {
			weight *= p.nextRatio(a) * odds
			c.weights = append(c.weights, weight)
		}
		p.weights = c.weights[start:]

		var total, linear, square float64 // about the mode
		for j, weight := range p.weights {
			offset := float64(p.first + j - p.mode)
			total, linear, square = total+weight, linear+weight*offset, square+weight*offset*offset
		}
		p.total, linear = total, linear/total
		mean += float64(p.times) * (float64(p.mode-p.fewest()) + linear)
		variance += float64(p.times) * (square/total - linear*linear)
	}
	return mean, variance
}

// transform sets product to the characteristic function of the sum, counted from its parts' first weights, at the
// frequencies 1/period, 2/period, and so on. For a sum of Bernoulli variables its size at the angle t is at most
// e^(−variance·(1 − cos t)), which tells where to stop.
func (c *convolution) transform(period int, variance float64) {
	c.roots, c.product = c.roots[:0], c.product[:0]
	for turns := 1; 2*turns < period; turns++ {
		root := rootOfUnity(turns, period)
		if variance*(1-real(root)) > negligible {
			break
		}
		c.roots, c.product = append(c.roots, root), append(c.product, 1)
	}
	c.values = slices.Grow(c.values[:0], len(c.roots))[:len(c.roots)]
	for _, p := range c.parts {
		evaluate(c.values, c.roots, p.weights)
		for i, value := range c.values {
			value = scaled(value, 1/p.total)
			for times := p.times; times > 0; times, value = times/2, value*value {
				if times%2 == 1 {
					c.product[i] *= value
				}
			}
		}
	}
}

// evaluate is Horner's rule at all the points side by side, so that no step waits for the last.
func evaluate(values, points []complex128, coefficients []float64) {
	clear(values)
	for _, coefficient := range slices.Backward(coefficients) {
		for i, point := range points[:len(values)] {
			value := values[i] * point
			values[i] = complex(real(value)+coefficient, imag(value))
		}
	}
}

// rootOfUnity returns e^(2πi·steps/period).
func rootOfUnity(steps, period int) complex128 {
	return cmplx.Rect(1, 2*math.Pi*float64(steps%period)/float64(period))
}

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }
