package association

import (
	"math"
	"math/bits"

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
	roles  []role    // by item
	strata []stratum // those with both classes; the others add nothing to the test

	// Sums are in fixed point, so that they are the same in any order of the strata.
	expectedShift uint
	varianceUnit  float64
	toStatistic   float64 // from a squared deviation over a variance, both in fixed point

	rows
}

// role is the part that an item plays.
type role struct {
	sample, isCase bool
	stratum        int32 // -1 if it adds nothing to the test
}

type shape struct{ cases, controls int }

type stratum struct {
	shape
	terms []term // by how many of its samples are shared; strata of one shape have the same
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

// NewStudy arranges samples, which must be distinct.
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
		variance += each.variance((each.cases + each.controls) / 2)
	}
	s.expectedShift = uint(62 - bits.Len(uint(cases)))
	_, exponent := math.Frexp(variance)
	s.varianceUnit = math.Ldexp(1, exponent-62)
	s.toStatistic = math.Ldexp(1, -2*int(s.expectedShift)) / s.varianceUnit

	tables := map[shape][]term{}
	for i, each := range s.strata {
		if tables[each.shape] == nil {
			tables[each.shape] = s.termsOf(each.shape)
		}
		s.strata[i].terms = tables[each.shape]
	}
}

func (s *Study) termsOf(of shape) []term {
	n := of.cases + of.controls
	terms := make([]term, n+1)
	for x := range terms {
		high, low := bits.Mul64(uint64(x), uint64(of.cases)<<s.expectedShift)
		expected, rest := bits.Div64(high, low, uint64(n))
		terms[x] = term{
			expected: int64(expected + 2*rest/uint64(n)), variance: int64(math.Round(of.variance(x) / s.varianceUnit)),
			fewest: int32(max(0, x-of.controls)), most: int32(min(x, of.cases)),
		}
	}
	return terms
}

// variance is that of the cases among x samples drawn from a stratum.
func (s shape) variance(x int) float64 {
	n := float64(s.cases + s.controls)
	return float64(s.cases) * float64(s.controls) / (n * n * (n - 1)) * (float64(x) * (n - float64(x)))
}

// Outcome is the test of one connector.
type Outcome struct {
	Score   Score
	Best    Score // that of its least p
	InCases bool  // it is shared by more cases than its strata lead one to expect
}

func (s *Study) outcome(sum *term, cases int) Outcome {
	if sum.variance == 0 {
		return Outcome{}
	}
	excess := func(cases int32) float64 { return float64(int64(cases)<<(s.expectedShift&63) - sum.expected) }
	scale := s.toStatistic / float64(sum.variance)
	actual, furthest := excess(int32(cases)), max(excess(sum.most), -excess(sum.fewest))
	return Outcome{Score: scoreOf(actual * actual * scale), Best: scoreOf(furthest * furthest * scale), InCases: actual > 0}
}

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
