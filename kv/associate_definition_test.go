package kv_test

import (
	"context"
	"math"
	"math/big"
	"reflect"
	"slices"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/kv"
)

// definedTest is a connector's test, in exact arithmetic.
type definedTest struct {
	kv.Finding
	statistic *big.Rat // rises as p falls
	p, leastP float64
}

// table is a stratum's cases and controls, and its shared samples and shared cases.
type table struct{ n1, n2, x, a int64 }

// waysByCases counts the ways to draw the shared samples of every stratum, by the cases among them.
func waysByCases(tables map[string]table) []big.Int {
	ways := []big.Int{*big.NewInt(1)}
	for _, s := range tables {
		next := make([]big.Int, len(ways)+int(min(s.x, s.n1)))
		for a := max(0, s.x-s.n2); a <= min(s.x, s.n1); a++ {
			var own, product big.Int
			own.Mul(own.Binomial(s.n1, a), product.Binomial(s.n2, s.x-a))
			for i := range ways {
				next[i+int(a)].Add(&next[i+int(a)], product.Mul(&ways[i], &own))
			}
		}
		ways = next
	}
	return ways
}

func testByDefinition(c kv.Connector, samples []kv.Sample, which kv.Test) definedTest {
	test, tables := definedTest{Finding: kv.Finding{Connector: c}}, map[string]table{}
	for _, sample := range samples {
		s, shared := tables[sample.Stratum], slices.Contains(c.Items, sample.Item)
		switch {
		case sample.Case && shared:
			s.n1, s.x, s.a, test.Cases = s.n1+1, s.x+1, s.a+1, test.Cases+1
		case sample.Case:
			s.n1++
		case shared:
			s.n2, s.x, test.Controls = s.n2+1, s.x+1, test.Controls+1
		default:
			s.n2++
		}
		tables[sample.Stratum] = s
	}
	var expected, variance big.Rat
	var a, fewest, most int64
	for _, s := range tables {
		n := s.n1 + s.n2
		a, fewest, most = a+s.a, fewest+max(0, s.x-s.n2), most+min(s.x, s.n1)
		if expected.Add(&expected, big.NewRat(s.x*s.n1, n)); n > 1 {
			variance.Add(&variance, big.NewRat(s.n1*s.n2*s.x*(n-s.x), n*n*(n-1)))
		}
	}
	at := func(a int64) (*big.Rat, float64) {
		t := big.NewRat(a, 1)
		if t.Sub(t, &expected); variance.Sign() == 0 {
			return t, 1
		}
		statistic, _ := t.Quo(t.Mul(t, t), &variance).Float64()
		return t, math.Erfc(math.Sqrt(statistic / 2))
	}
	if which == kv.TestExact {
		ways := waysByCases(tables)
		at = func(a int64) (*big.Rat, float64) {
			distance := func(a int64) *big.Int {
				d := big.NewInt(a)
				return d.Abs(d.Sub(d.Mul(d, expected.Denom()), expected.Num()))
			}
			var all, tail big.Int
			for i := range ways {
				if all.Add(&all, &ways[i]); distance(int64(i)).Cmp(distance(a)) >= 0 {
					tail.Add(&tail, &ways[i])
				}
			}
			p, _ := new(big.Rat).SetFrac(&tail, &all).Float64()
			return new(big.Rat).SetFrac(&all, &tail), p
		}
	}
	_, below := at(fewest)
	_, above := at(most)
	test.statistic, test.p = at(a)
	test.leastP, test.InCases = min(below, above), big.NewRat(a, 1).Cmp(&expected) > 0
	return test
}

func testInUse(trait kv.Trait) kv.Test {
	if trait.Test == kv.TestChi2 {
		return kv.TestChi2
	}
	return kv.TestExact
}

func associateByDefinition(t rapid.TB, store *kv.Store, trait kv.Trait) (k, testable int64, significant []definedTest) {
	var tests []definedTest
	for c, err := range store.Query(context.Background(), kv.Filter{}) {
		if err != nil {
			t.Fatal(err)
		}
		tests = append(tests, testByDefinition(c, trait.Samples, testInUse(trait)))
	}
	for k == 0 || testable > k {
		k, testable = k+1, 0
		for _, test := range tests {
			if test.leastP <= trait.Alpha/float64(k)*(1+1e-12) {
				testable++
			}
		}
	}
	significant = slices.DeleteFunc(tests, func(test definedTest) bool { return test.p > trait.Alpha/float64(k)*(1+1e-12) })
	slices.SortStableFunc(significant, func(a, b definedTest) int { return b.statistic.Cmp(a.statistic) })
	return k, testable, significant
}

func associated(t rapid.TB, store *kv.Store, trait kv.Trait, f kv.Filter) (*kv.Association, []kv.Finding) {
	result, err := store.Associate(context.Background(), trait)
	if err != nil {
		t.Fatal(err)
	}
	var findings []kv.Finding
	for found, err := range result.Findings(context.Background(), f) {
		if err != nil {
			t.Fatal(err)
		}
		findings = append(findings, found)
	}
	return result, findings
}

func checkAssociation(t rapid.TB, store *kv.Store, trait kv.Trait, f kv.Filter) (rows int) {
	k, testable, want := associateByDefinition(t, store, trait)
	result, got := associated(t, store, trait, f)
	if result.Test != testInUse(trait) || result.TooBold != (trait.Test == kv.TestChi2) {
		t.Fatalf("got %+v for the test %q", result, trait.Test)
	}
	if result.K != k || result.Testable != testable || result.Significant != int64(len(want)) || result.Threshold != trait.Alpha/float64(k) {
		t.Fatalf("got %+v, want k %d, %d testable and %d significant", result, k, testable, len(want))
	}
	var listed []string
	want = slices.DeleteFunc(want, func(test definedTest) bool {
		fresh := slices.DeleteFunc(slices.Clone(test.Vertices), func(v string) bool { return slices.Contains(listed, v) })
		drop := f.MaxOverlap != nil && float64(test.Size()-len(fresh))/float64(test.Size()) > *f.MaxOverlap
		if !drop {
			listed = append(listed, fresh...)
		}
		return drop
	})
	if f.Limit > 0 {
		want = want[:min(len(want), f.Limit)]
	}
	if len(got) != len(want) {
		t.Fatalf("got %d rows, want %d", len(got), len(want))
	}
	g, err := store.Graph()
	if err != nil {
		t.Fatal(err)
	}
	for i, test := range want {
		test.VertexIDs, test.ItemIDs = numbered(test.Vertices, g.Vertex), numbered(test.Items, g.Item)
		if test.Log10P = got[i].Log10P; !reflect.DeepEqual(got[i], test.Finding) || math.Abs(math.Pow(10, test.Log10P)/test.p-1) > 1e-10 {
			t.Fatalf("row %d is %+v, want %+v with p %v", i, got[i], test.Finding, test.p)
		}
	}
	return len(got)
}
