package association

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/flat"
)

// Sample is a case or a control.
type Sample struct {
	Item    string // the graph need not have it
	Case    bool
	Stratum string
}

// Study is the samples of one trait, arranged for testing the connectors of a graph.
type Study struct {
	all    shape     // the samples of every stratum
	roles  []role    // by item
	strata []stratum // those with both classes; the others add nothing to the test
	terms  []term    // by margin: a shape of stratum, and how many of its samples are shared
	exact  *exact    // nil under χ²

	// Sums are in fixed point, so that they are the same in any order of the strata.
	expectedShift uint
	varianceUnit  float64
	toStatistic   float64 // from a squared deviation over a variance, both in fixed point

	rows
}

// role says whether an item is a sample, and of which class and stratum.
type role struct {
	sample, isCase bool
	stratum        int32 // -1 if it adds nothing to the test
}

type stratum struct {
	shape
	first int32 // its margin when it shares no sample; strata of one shape have the same
}

// term is what a stratum adds to the sums of the test, or those sums.
type term struct {
	expected, variance int64 // of the shared cases
	fewest, most       int32 // shared cases that there could be
}

func (t *term) add(other *term) {
	t.expected += other.expected
	t.variance += other.variance
	t.fewest += other.fewest
	t.most += other.most
}

// NewStudy arranges samples, which must be distinct, for the χ² test.
func NewStudy(g *flat.Graph, samples []Sample) *Study {
	shapes := map[string]shape{}
	for _, sample := range samples {
		shape := shapes[sample.Stratum]
		if sample.Case {
			shape.cases++
		} else {
			shape.controls++
		}
		shapes[sample.Stratum] = shape
	}
	s := &Study{roles: make([]role, g.NumItems())}
	for _, of := range shapes {
		s.all = shape{s.all.cases + of.cases, s.all.controls + of.controls}
	}
	numbers := map[string]int32{}
	for _, sample := range samples {
		number, seen := numbers[sample.Stratum]
		if shape := shapes[sample.Stratum]; shape.cases == 0 || shape.controls == 0 {
			number = -1
		} else if !seen {
			number = int32(len(s.strata))
			numbers[sample.Stratum], s.strata = number, append(s.strata, stratum{shape: shape})
		}
		if item, ok := g.Item(sample.Item); ok {
			s.roles[item] = role{sample: true, isCase: sample.Case, stratum: number}
		}
	}
	s.tabulate()
	s.rows = newRows(g, s.roles, len(s.strata))
	return s
}

// tabulate takes the finest units in which no sum overflows, and fills in the terms.
func (s *Study) tabulate() {
	cases, variance := 0, 0.0
	for _, each := range s.strata {
		cases += each.cases
		variance += each.variance(each.size() / 2)
	}
	s.expectedShift = uint(62 - bits.Len(uint(cases)))
	_, exponent := math.Frexp(variance)
	s.varianceUnit = math.Ldexp(1, exponent-62)
	s.toStatistic = math.Ldexp(1, -2*int(s.expectedShift)) / s.varianceUnit

	firsts := map[shape]int32{}
	for _, of := range s.shapes() {
		firsts[of] = int32(len(s.terms))
		for x := range of.size() + 1 {
			s.terms = append(s.terms, s.termOf(draw{of, x}))
		}
	}
	for i, each := range s.strata {
		s.strata[i].first = firsts[each.shape]
	}
}

// shapes returns each shape once, in the order of their margins, which is not that of the samples.
func (s *Study) shapes() []shape {
	seen := map[shape]bool{}
	for _, each := range s.strata {
		seen[each.shape] = true
	}
	return slices.SortedFunc(maps.Keys(seen), func(a, b shape) int {
		return cmp.Or(a.cases-b.cases, a.controls-b.controls)
	})
}

func (s *Study) termOf(d draw) term {
	n := uint64(d.size())
	high, low := bits.Mul64(uint64(d.x), uint64(d.cases)<<s.expectedShift)
	expected, rest := bits.Div64(high, low, n)
	return term{
		expected: int64(expected + 2*rest/n), variance: int64(math.Round(d.variance(d.x) / s.varianceUnit)),
		fewest: int32(d.fewest()), most: int32(d.most()),
	}
}

// AllClasses counts the cases and the controls of the study.
func (s *Study) AllClasses() (cases, controls int) { return s.all.cases, s.all.controls }

// Classes counts the cases and the controls among items.
func (s *Study) Classes(items []uint32) (cases, controls int) {
	for _, item := range items {
		if role := s.roles[item]; role.isCase {
			cases++
		} else if role.sample {
			controls++
		}
	}
	return cases, controls
}
