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
		if got := score.LogP(); math.Abs(got/known.logP-1) > 1e-13 {
			t.Errorf("T = %v: log p is %v, want %v", known.t, got, known.logP)
		}
		if (score-1).LogP() <= score.LogP() || score.LogP() <= (score+1).LogP() {
			t.Errorf("p does not fall around T = %v", known.t)
		}
	}
}

func TestSearchFindsTheLeastK(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		alpha, values := rapid.SampledFrom([]float64{0.05, 0.9, 1e-4}).Draw(t, "alpha"), rapid.SampledFrom([]int{3, 20, 1e6}).Draw(t, "values")
		outcomes := make([]Outcome, rapid.IntRange(0, 300).Draw(t, "connectors"))
		draw := func() Score {
			if rng.IntN(4) == 0 {
				return Bar(alpha, 1+rng.Int64N(300)) - Score(rng.IntN(2)) // at a bar, or just short of it
			}
			return scoreOf(30 * float64(rng.IntN(values)) / float64(values))
		}
		for i := range outcomes {
			a, b := draw(), draw()
			outcomes[i] = Outcome{Score: min(a, b), Best: max(a, b)}
		}
		var want Verdict
		for k := int64(1); want.K == 0 || want.Testable > want.K; k++ {
			want = Verdict{K: k}
			bar := Bar(alpha, k)
			for _, o := range outcomes {
				if o.Best >= bar {
					want.Testable++
				}
				if o.Score >= bar {
					want.Significant++
				}
			}
		}
		search := NewSearch(alpha, int64(len(outcomes)), rapid.SampledFrom([]int{8, 1024}).Draw(t, "buckets"))
		for range 20 {
			tallies := []*Tally{search.NewTally(), search.NewTally()}
			for i, o := range outcomes {
				tallies[i%2].Add(o)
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

func studyOf(shapes []shape) *Study {
	var samples []Sample
	for i, of := range shapes {
		for j := range of.cases + of.controls {
			samples = append(samples, Sample{"i" + strconv.Itoa(len(samples)), j < of.cases, strconv.Itoa(i)})
		}
	}
	return NewStudy((*flat.Graph)(oracle.Path(1, len(samples), func(int, int) bool { return true })), samples)
}

// fewestByTrial tries every number of shared samples in every stratum.
func fewestByTrial(s *Study, strata []stratum, sum term, bar Score) int {
	fewest := math.MaxInt
	if len(strata) == 0 {
		if s.outcome(&sum, 0).Best >= bar {
			return 0
		}
		return fewest
	}
	for x, more := range strata[0].terms {
		more.add(&sum)
		if rest := fewestByTrial(s, strata[1:], more, bar); rest < fewest-x {
			fewest = x + rest
		}
	}
	return fewest
}

func TestFewestItemsIsExact(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		size := rapid.SampledFrom([]struct{ strata, class int }{{1, 40}, {2, 20}, {4, 6}, {5, 4}, {8, 2}}).Draw(t, "size")
		shapes := make([]shape, size.strata)
		for i := range shapes {
			shapes[i] = shape{rng.IntN(size.class + 1), 1 + rng.IntN(size.class)}
		}
		s, bar := studyOf(shapes), scoreOf(1+25*rng.Float64())
		if got, want := s.FewestItems(bar), fewestByTrial(s, s.strata, term{}, bar); got != want {
			t.Fatalf("strata %v at T = %v: got %d, want %d", shapes, bar.statistic(), got, want)
		}
	})
}

func TestLikeTablesTie(t *testing.T) {
	const strata, size = 50, 7
	s, rng := studyOf(slices.Repeat([]shape{{3, 4}}, strata)), rand.New(rand.NewPCG(1, 0))
	tester := s.NewTester()
	for range 500 {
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
		want, mirrored := tester.OfItems(items), tester.OfItems(others)
		if got := tester.OfItems(shuffled); got != want || mirrored.Score != want.Score || mirrored.Best != want.Best {
			t.Fatalf("%+v became %+v with the strata shuffled, and %+v for the other samples", want, got, mirrored)
		}
	}
}

func BenchmarkFewestItems(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	shapes := make([]shape, 1000)
	for i := range shapes {
		shapes[i] = shape{1 + rng.IntN(9), 1 + rng.IntN(9)}
	}
	s := studyOf(shapes)
	for b.Loop() {
		s.FewestItems(scoreOf(highestAim))
	}
}

func BenchmarkTenThousandSamples(b *testing.B) {
	for _, strata := range []int{1, 100, 5000} {
		b.Run(strconv.Itoa(strata)+" strata", func(b *testing.B) {
			tester := studyOf(slices.Repeat([]shape{{5000 / strata, 5000 / strata}}, strata)).NewTester()
			for b.Loop() {
				tester.OfVertices([]uint32{0})
			}
		})
	}
}
