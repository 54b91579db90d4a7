package association

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
)

var chi2 = &Study{}

func TestLogPFarIntoTheTail(t *testing.T) {
	// These are log(erfc(√(T/2))) from mpmath, at 40 digits.
	for _, known := range []struct{ t, logP float64 }{
		{0.5, -0.735011129837084403},
		{3.841458820694124, -2.99573227355398984},
		{25, -14.3718512134287804},
		{999.5, -503.430416939627438},
		{1000, -503.680666504381686},
		{1500, -753.883067105382429},
		{9999, -5004.33101152114098},
		{1000000.0, -500007.133547631624},
	} {
		score := scoreOf(known.t)
		if got := chi2.LogP(score); math.Abs(got/known.logP-1) > 1e-13 {
			t.Errorf("T = %v: log p is %v, want %v", known.t, got, known.logP)
		}
		if chi2.LogP(score-1) <= chi2.LogP(score) || chi2.LogP(score) <= chi2.LogP(score+1) {
			t.Errorf("p does not fall around T = %v", known.t)
		}
	}
}

func TestSearchFindsTheLeastK(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		alpha, values := rapid.SampledFrom([]float64{0.05, 0.9, 1e-4}).Draw(t, "alpha"), rapid.SampledFrom([]int{3, 20, 1e6}).Draw(t, "values")
		type outcome struct{ Score, Best Score }
		outcomes := make([]outcome, rapid.IntRange(0, 300).Draw(t, "connectors"))
		draw := func() Score {
			if rng.IntN(4) == 0 {
				return chi2.Cutoff(alpha, 1+rng.Int64N(300)) - Score(rng.IntN(2)) // at a cutoff, or just short of it
			}
			return scoreOf(30 * float64(rng.IntN(values)) / float64(values))
		}
		for i := range outcomes {
			a, b := draw(), draw()
			outcomes[i] = outcome{Score: min(a, b), Best: max(a, b)}
		}
		var want Result
		for k := int64(1); want.K == 0 || want.Testable > want.K; k++ {
			want = Result{K: k}
			cutoff := chi2.Cutoff(alpha, k)
			for _, o := range outcomes {
				if o.Best >= cutoff {
					want.Testable++
				}
				if o.Score >= cutoff {
					want.Significant++
				}
			}
		}
		search := chi2.NewSearch(alpha, int64(len(outcomes)), rapid.SampledFrom([]int{8, 1024}).Draw(t, "buckets"))
		for range 20 {
			counters := []*Counter{search.NewCounter(), search.NewCounter()}
			for i, o := range outcomes {
				counters[i%2].best.add(o.Best)
				counters[i%2].actual.add(o.Score)
			}
			if got, done := search.EndPass(); done {
				if got != want {
					t.Fatalf("got %+v, want %+v", got, want)
				}
				return
			}
		}
		t.Fatal("the search does not end")
	})
}

// samplesOf numbers the samples stratum by stratum, with the cases first in each.
func samplesOf(shapes []shape) (*flat.Graph, []Sample) {
	var samples []Sample
	for i, of := range shapes {
		for j := range of.size() {
			samples = append(samples, Sample{"i" + strconv.Itoa(len(samples)), j < of.cases, strconv.Itoa(i)})
		}
	}
	return flat.Of(oracle.Path(1, len(samples), func(int, int) bool { return true })), samples
}

func studyOf(shapes []shape, exact bool) *Study {
	s := NewStudy(samplesOf(shapes))
	if exact {
		s.UseExact()
	}
	return s
}

// fewestByTrial tries every number of shared samples in every stratum.
func fewestByTrial(t *Tester, strata []stratum, cutoff Score) int {
	fewest := math.MaxInt
	if len(strata) == 0 {
		if t.Best() >= cutoff {
			return 0
		}
		return fewest
	}
	sum, margins := t.sum, t.margins
	for x := range strata[0].size() + 1 {
		t.sum, t.margins = sum, slices.Concat(margins, []int32{strata[0].first + int32(x)})
		t.sum.add(&t.study.terms[strata[0].first+int32(x)])
		if rest := fewestByTrial(t, strata[1:], cutoff); rest < fewest-x {
			fewest = x + rest
		}
	}
	return fewest
}

func TestFewestItemsByTrial(t *testing.T) {
	tried, short := 0, 0
	oracle.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		size := rapid.SampledFrom([]struct{ strata, class int }{{1, 40}, {2, 20}, {4, 6}, {5, 4}, {8, 2}}).Draw(t, "size")
		shapes := make([]shape, size.strata)
		for i := range shapes {
			shapes[i] = shape{rng.IntN(size.class + 1), 1 + rng.IntN(size.class)}
		}
		for _, exact := range []bool{false, true} {
			s := studyOf(shapes, exact)
			cutoff, tester := s.Cutoff(math.Exp(-1-14*rng.Float64()), 1), s.NewTester()
			tester.OfItems(nil)
			// The exact test's answer leaves out that two extremes may tie, and so may fall short.
			got, want := s.FewestItems(cutoff), fewestByTrial(tester, s.strata, cutoff)
			if got > want || (got < want && !exact) {
				t.Fatalf("strata %v at %v, exact %v: got %d, want %d", shapes, cutoff.statistic(), exact, got, want)
			}
			if tried++; got < want {
				short++
			}
		}
	})
	if 10*short > tried {
		t.Errorf("%d of %d answers fall short", short, tried)
	}
}

func TestFewestItemsWithARareClass(t *testing.T) {
	for _, c := range []struct {
		shapes      []shape
		chi2, exact int
	}{
		{[]shape{{7990, 10}, {7989, 11}, {7988, 12}}, 1, 4},
		{[]shape{{10, 7990}, {11, 7989}, {12, 7988}}, 1, 4},
		{[]shape{{2, 19998}, {19998, 2}}, 1, maxAdvisedItems},
		{[]shape{{1, 19999}}, 1, math.MaxInt},
	} {
		for exact, want := range map[bool]int{false: c.chi2, true: c.exact} {
			if s := studyOf(c.shapes, exact); s.FewestItems(s.Cutoff(1e-9, 1)) != want {
				t.Errorf("strata %v, exact %v: got %d, want %d", c.shapes, exact, s.FewestItems(s.Cutoff(1e-9, 1)), want)
			}
		}
	}
}

func TestLikeTablesTie(t *testing.T) {
	const strata, size = 50, 7
	for _, exact := range []bool{false, true} {
		tester, rng := studyOf(slices.Repeat([]shape{{3, 4}}, strata), exact).NewTester(), rand.New(rand.NewPCG(1, 0))
		scores := func(items []uint32) [2]Score {
			tester.OfItems(items)
			return [2]Score{tester.Score(0), tester.Best()}
		}
		for range 200 {
			var items, others, shuffled []uint32
			places := rng.Perm(strata)
			for item := range uint32(strata * size) {
				if rng.IntN(2) == 0 {
					items, shuffled = append(items, item), append(shuffled, uint32(places[item/size])*size+item%size)
				} else {
					others = append(others, item)
				}
			}
			slices.Sort(shuffled)
			if want := scores(items); scores(shuffled) != want || scores(others) != want {
				t.Fatalf("%v became %v with the strata shuffled, and %v for the other samples", want, scores(shuffled), scores(others))
			}
		}
	}
}

func BenchmarkFewestItems(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	shapes := make([]shape, 1000)
	for i := range shapes {
		shapes[i] = shape{1 + rng.IntN(9), 1 + rng.IntN(9)}
	}
	s := studyOf(shapes, false)
	for b.Loop() {
		s.FewestItems(scoreOf(maxTarget))
	}
}

func BenchmarkTenThousandSamples(b *testing.B) {
	for _, strata := range []int{1, 100, 5000} {
		b.Run(strconv.Itoa(strata)+" strata", func(b *testing.B) {
			tester := studyOf(slices.Repeat([]shape{{5000 / strata, 5000 / strata}}, strata), false).NewTester()
			for b.Loop() {
				tester.OfVertices([]uint32{0})
				tester.Score(0)
			}
		})
	}
}
