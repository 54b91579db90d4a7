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
		tally := search.NewTally()
		for _, items := range connectors {
			tester.OfItems(items)
			tally.Add(tester)
		}
		if verdict, done := search.EndPass(); done {
			return verdict.Significant > 0
		}
	}
}

// TestRandomTraits logs the table of docs/association.md.
func TestRandomTraits(t *testing.T) {
	const alpha, samples = 0.05, 396
	rng := rand.New(rand.NewPCG(1, 0))
	connectors := make([][]uint32, 1000)
	for i := range connectors {
		for _, item := range rng.Perm(samples)[:[]int{1, 2, 3, 5, 10, 20, 50, 100}[i%8]] {
			connectors[i] = append(connectors[i], uint32(item))
		}
	}
	for _, design := range []struct {
		name    string
		shapes  []shape
		tooBold bool // χ² must fail, or the simulation could not show a failure
	}{
		{"half are cases", []shape{{198, 198}}, false},
		{"a third are cases", []shape{{132, 264}}, false},
		{"a fifth are cases", []shape{{79, 317}}, false},
		{"a tenth are cases", []shape{{40, 356}}, true},
		{"4 balanced strata", []shape{{20, 20}, {40, 40}, {60, 60}, {78, 78}}, false},
		{"2 strata, with 5% and 95% cases", []shape{{10, 188}, {188, 10}}, true},
		{"2 strata, with 100% and 3% cases", []shape{{198, 0}, {6, 192}}, true},
		{"198 matched pairs", slices.Repeat([]shape{{1, 1}}, 198), false},
		{"132 cases, with 2 controls each", slices.Repeat([]shape{{1, 2}}, 132), false},
		{"66 cases, with 5 controls each", slices.Repeat([]shape{{1, 5}}, 66), false},
	} {
		g, all := samplesOf(design.shapes)
		var byChi2, byExact, byAuto float64
		for range *traits {
			rest := all
			for _, of := range design.shapes {
				rng.Shuffle(of.size(), func(i, j int) { rest[i].Case, rest[j].Case = rest[j].Case, rest[i].Case })
				rest = rest[of.size():]
			}
			s := NewStudy(g, all)
			if hasFinding(s, alpha, connectors) {
				byChi2 += 1 / float64(*traits)
			}
			if s.UseExact(); hasFinding(s, alpha, connectors) {
				byExact += 1 / float64(*traits)
			}
			if byAuto = byExact; s.Chi2Holds() {
				byAuto = byChi2
			}
		}
		t.Logf("| %s | %.3f | %.3f | %.3f |", design.name, byChi2, byExact, byAuto)
		if most := alpha + 3*math.Sqrt(alpha*(1-alpha)/float64(*traits)); max(byExact, byAuto) > most || (design.tooBold && byChi2 <= most) {
			t.Errorf("%s: exact and auto must stay within %.3f, and χ² must pass it if it is too bold", design.name, most)
		}
	}
}
