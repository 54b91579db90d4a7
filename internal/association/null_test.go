package association

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var traits = flag.Int("traits", 150, "random traits for each design; the manual's table has 5000")

// hasFinding runs a whole search over connectors that are given by their items.
func hasFinding(s *Study, alpha float64, connectors [][]uint32) bool {
	search, tester := s.NewSearch(alpha, int64(len(connectors)), 256), s.NewTester()
	for {
		counter := search.NewCounter()
		for _, items := range connectors {
			tester.OfItems(items)
			counter.Add(tester)
		}
		if result, done := search.EndPass(); done {
			return result.Significant > 0
		}
	}
}

// randomConnectors returns the items of n connectors, which share each of these numbers of samples in turn.
func randomConnectors(rng *rand.Rand, n, samples int, shared ...int) [][]uint32 {
	connectors := make([][]uint32, n)
	for i := range connectors {
		for _, item := range rng.Perm(samples)[:shared[i%len(shared)]] {
			connectors[i] = append(connectors[i], uint32(item))
		}
	}
	return connectors
}

// TestRandomTraits logs the table of docs/association.md.
func TestRandomTraits(t *testing.T) {
	const alpha, samples = 0.05, 396
	rng := rand.New(rand.NewPCG(1, 0))
	mixed := randomConnectors(rng, 1000, samples, 1, 2, 3, 5, 10, 20, 50, 100)
	rare := randomConnectors(rand.New(rand.NewPCG(2, 0)), 32, samples, 5)
	for _, design := range []struct {
		name       string
		shapes     []shape
		connectors [][]uint32
		chi2Fails  bool // it must, or the simulation could not show a failure
	}{
		{"half are cases", []shape{{198, 198}}, mixed, false},
		{"a third are cases", []shape{{132, 264}}, mixed, false},
		{"a fifth are cases", []shape{{79, 317}}, mixed, false},
		{"a tenth are cases", []shape{{40, 356}}, mixed, true},
		{"4 balanced strata", []shape{{20, 20}, {40, 40}, {60, 60}, {78, 78}}, mixed, false},
		{"2 strata, with 5% and 95% cases", []shape{{10, 188}, {188, 10}}, mixed, true},
		{"2 strata, with 100% and 3% cases", []shape{{198, 0}, {6, 192}}, mixed, true},
		{"198 matched pairs", slices.Repeat([]shape{{1, 1}}, 198), mixed, false},
		{"132 cases, with 2 controls each", slices.Repeat([]shape{{1, 2}}, 132), mixed, false},
		{"66 cases, with 5 controls each", slices.Repeat([]shape{{1, 5}}, 66), mixed, false},
		{"half are cases; rare connectors", []shape{{198, 198}}, rare, false},
		{"a third are cases; rare connectors", []shape{{132, 264}}, rare, true},
		{"132 cases, with 2 controls each; rare connectors", slices.Repeat([]shape{{1, 2}}, 132), rare, true},
	} {
		// Few connectors are quickly tested, so they get the traits that it takes to tell 0.12 from 0.05.
		trials := *traits
		if len(design.connectors) < len(mixed) {
			trials = max(trials, 600)
		}
		g, all := samplesOf(design.shapes)
		var byChi2, byExact float64
		for range trials {
			rest := all
			for _, of := range design.shapes {
				rng.Shuffle(of.size(), func(i, j int) { rest[i].Case, rest[j].Case = rest[j].Case, rest[i].Case })
				rest = rest[of.size():]
			}
			s := NewStudy(g, all)
			if hasFinding(s, alpha, design.connectors) {
				byChi2 += 1 / float64(trials)
			}
			if s.UseExact(); hasFinding(s, alpha, design.connectors) {
				byExact += 1 / float64(trials)
			}
		}
		t.Logf("| %s | %.3f | %.3f |", design.name, byChi2, byExact)
		most := alpha + 3*math.Sqrt(alpha*(1-alpha)/float64(trials))
		if byExact > most || (design.chi2Fails && byChi2 <= most) {
			t.Errorf("%s: the exact test must stay within %.3f, and χ² must exceed that where it is known to", design.name, most)
		}
	}
}
