package association

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/internal/testkit/oracle"
)

// eachLabelling visits every choice of the cases that keeps their number in each stratum, as bits by sample.
func eachLabelling(shapes []shape, chosen uint, from int, visit func(cases uint)) {
	if len(shapes) == 0 {
		visit(chosen)
		return
	}
	for own := range uint(1) << shapes[0].size() {
		if bits.OnesCount(own) == shapes[0].cases {
			eachLabelling(shapes[1:], chosen|own<<from, from+shapes[0].size(), visit)
		}
	}
}

func TestExactMatchesAllLabellings(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		size := rapid.SampledFrom([]struct{ strata, class int }{{1, 7}, {2, 4}, {3, 3}, {5, 2}, {9, 1}}).Draw(t, "size")
		shapes := make([]shape, size.strata)
		var isCase uint
		samples := 0
		for i := range shapes {
			shapes[i] = shape{rng.IntN(size.class + 1), 1 + rng.IntN(size.class)}
			isCase, samples = isCase|(1<<shapes[i].cases-1)<<samples, samples+shapes[i].size()
		}
		tester := studyOf(shapes, true).NewTester()
		for range 20 {
			shared, items := rng.UintN(1<<samples), []uint32{}
			for item := range uint32(samples) {
				if shared>>item%2 == 1 {
					items = append(items, item)
				}
			}
			ways, all, sum := map[int]int{}, 0, 0
			eachLabelling(shapes, 0, 0, func(cases uint) {
				a := bits.OnesCount(cases & shared)
				ways[a], all, sum = ways[a]+1, all+1, sum+a
			})
			p := func(a int) (p float64) {
				for other, count := range ways {
					if (other*all-sum)*(other*all-sum) >= (a*all-sum)*(a*all-sum) {
						p += float64(count) / float64(all)
					}
				}
				return p
			}
			least := 1.0
			for a := range ways {
				least = min(least, p(a))
			}
			tester.OfItems(items)
			checkExact(t, tester, math.Log(p(bits.OnesCount(isCase&shared))), fmt.Sprint(shapes, items))
			if got := math.Exp(tester.study.LogP(tester.Best())); math.Abs(got/least-1) > 1e-11 {
				t.Fatalf("%v %v: the least p is %v, want %v", shapes, items, got, least)
			}
		}
	})
}

// checkExact holds the p of a tester's connector to a known one, and its bounds to either side.
func checkExact(t rapid.TB, tester *Tester, logP float64, table string) {
	score := tester.Score(0)
	if got := tester.study.LogP(score); !(math.Abs(got-logP) < 1e-10+1e-13*-logP) {
		t.Fatalf("%s: log p is %v, want %v", table, got, logP)
	}
	if score == 0 {
		return
	}
	if least, most := tester.exactBounds(); least > score || most < score {
		t.Fatalf("%s: -log p is %v, outside %v to %v", table, -logP, least.statistic(), most.statistic())
	}
}

// shareOf returns the items of a connector that shares so many cases and controls in each stratum.
func shareOf(shapes, shared []shape) (items []uint32) {
	first := 0
	for i, of := range shapes {
		for j := range of.size() {
			if j < shared[i].cases || (j >= of.cases && j < of.cases+shared[i].controls) {
				items = append(items, uint32(first+j))
			}
		}
		first += of.size()
	}
	return items
}

// logPByConvolution multiplies out the whole distribution, in floats whose exponents cannot run out.
func logPByConvolution(shapes, shared []shape) float64 {
	distribution, deviation, mean := []*big.Float{big.NewFloat(1)}, 0.0, 0.0
	for i, of := range shapes {
		d := draw{of, shared[i].size()}
		expected := float64(d.x*of.cases) / float64(of.size())
		deviation, mean = deviation+float64(shared[i].cases)-expected, mean+expected-float64(d.fewest())
		next := make([]*big.Float, len(distribution)+d.most()-d.fewest())
		for j := range next {
			next[j] = new(big.Float)
		}
		ways, product := big.NewFloat(1), new(big.Float)
		for a := d.fewest(); a <= d.most(); a++ {
			for j, before := range distribution {
				next[j+a-d.fewest()].Add(next[j+a-d.fewest()], product.Mul(before, ways))
			}
			ways.Mul(ways, big.NewFloat(float64((of.cases-a)*(d.x-a))/float64((a+1)*(of.controls-d.x+a+1))))
		}
		distribution = next
	}
	var all, tail, mantissa big.Float
	for a, ways := range distribution {
		if all.Add(&all, ways); math.Abs(float64(a)-mean) >= math.Abs(deviation)-tolerance {
			tail.Add(&tail, ways)
		}
	}
	exponent := tail.Quo(&tail, &all).MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return math.Log(fraction) + float64(exponent)*math.Ln2
}

func TestExactOnLargeTables(t *testing.T) {
	least := 0.0
	oracle.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		size := rapid.SampledFrom([]struct{ strata, class int }{{1, 3000}, {2, 500}, {20, 30}, {150, 2}, {300, 1}}).Draw(t, "size")
		shapes, shared := make([]shape, size.strata), make([]shape, size.strata)
		rarity, inControls := rapid.SampledFrom([]int{1, 1, 30}).Draw(t, "rarity"), math.Pow(rng.Float64(), 3)
		inCases := rapid.SampledFrom([]float64{inControls, inControls + 0.1, inControls / 2, 0.97, 1}).Draw(t, "chance")
		count := func(of int, chance float64) (count int) {
			for range of {
				if rng.Float64() < chance {
					count++
				}
			}
			return count
		}
		for i := range shapes {
			if shapes[i] = (shape{1 + rng.IntN(size.class)/rarity, 1 + rng.IntN(size.class)}); rng.IntN(3) == 0 {
				shapes[i] = shape{shapes[i].controls, shapes[i].cases}
			}
			shared[i] = shape{count(shapes[i].cases, inCases), count(shapes[i].controls, inControls)}
		}
		tester, want := studyOf(shapes, true).NewTester(), logPByConvolution(shapes, shared)
		tester.OfItems(shareOf(shapes, shared))
		checkExact(t, tester, want, fmt.Sprint(shapes, shared))
		least = min(least, want)
	})
	if least > -900 {
		t.Errorf("no p was far below what a float holds: the least has the logarithm %v", least)
	}
}

func TestAnExactPMayEqualTheThreshold(t *testing.T) {
	for controls := 1; controls < 200; controls++ {
		s := studyOf([]shape{{1, controls + 1}}, true)
		tester, p := s.NewTester(), 1/float64(controls+2)
		if tester.OfItems([]uint32{0}); !tester.reaches(s.Cutoff(p, 1)) || tester.reaches(s.Cutoff(p*(1-1e-8), 1)) {
			t.Errorf("a p of %v is on the wrong side of itself, or of a little less", p)
		}
	}
}

// BenchmarkExactP is the cost of a p that is not in the cache, on 5,000 samples.
func BenchmarkExactP(b *testing.B) {
	for _, strata := range []int{1, 20, 1000} {
		b.Run(fmt.Sprint(strata, " strata"), func(b *testing.B) {
			rng, n := rand.New(rand.NewPCG(1, 0)), 5000/strata
			shapes, shared := slices.Repeat([]shape{{n / 4, n - n/4}}, strata), make([]shape, strata)
			for i := range shared {
				shared[i] = shape{n/8 + rng.IntN(n/8+2), n/4 + rng.IntN(n/8+2)}
			}
			tester := studyOf(shapes, true).NewTester()
			tester.OfItems(shareOf(shapes, shared))
			for b.Loop() {
				clear(tester.study.exact.cache.logs)
				tester.Score(0)
			}
		})
	}
}
