package kv

import (
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/internal/association"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/flat"
)

// Sample is an item that is a case or a control. It counts even if no vertex holds it. Under [Info.ItemsAbsent] one
// that is no item is left out instead, as nothing is known of what it carries. Names are compared in normal form.
type Sample struct {
	Item    string
	Case    bool
	Stratum string // cases are compared only with the controls of their stratum
}

// Test names the way in which the Cochran-Mantel-Haenszel statistic becomes a p.
type Test string

// The tests that a [Trait] can ask for.
const (
	TestAuto  Test = "auto"  // the default, which is TestExact
	TestExact Test = "exact" // the true tail, given the margins
	TestChi2  Test = "chi2"  // the tail of χ² with one degree of freedom, which does not keep the bound of Alpha
)

// Trait is what [Store.Associate] tests. Items that are not among its samples are left out.
type Trait struct {
	Samples []Sample
	Alpha   float64 // the chance of any false finding that is accepted, such as 0.05
	// Progress is as in [Filter]. The store may be read several times.
	Progress func(done float64)
	Test     Test // "" for [TestAuto]
}

func (s *Store) newStudy(trait Trait) (*association.Study, error) {
	switch {
	case !(trait.Alpha > 0 && trait.Alpha < 1):
		return nil, filterError("%s is %v: give a chance above 0 and below 1, such as 0.05",
			diagnostic.Option("alpha"), trait.Alpha)
	case !slices.Contains([]Test{"", TestAuto, TestExact, TestChi2}, trait.Test):
		return nil, filterError("%s is %q: the tests are auto, exact and chi2", diagnostic.Option("test"), trait.Test)
	}
	g, err := s.Graph()
	if err != nil {
		return nil, err
	}
	var samples []association.Sample
	seen, matched := map[string]bool{}, false
	for _, sample := range trait.Samples {
		name := norm.NFC.String(sample.Item)
		if seen[name] {
			return nil, filterError("the sample %q is repeated", name)
		}
		_, isItem := g.Item(name)
		if seen[name], matched = true, matched || isItem; isItem || !s.db.State.ItemsAbsent {
			stratum := norm.NFC.String(sample.Stratum)
			samples = append(samples, association.Sample{Item: name, Case: sample.Case, Stratum: stratum})
		}
	}
	if !matched && len(trait.Samples) > 0 {
		return nil, filterError("the samples, such as %q, match no item of the store", trait.Samples[0].Item)
	}
	study := association.NewStudy(flat.Of(g), samples)
	if cases, controls := study.AllClasses(); cases == 0 || controls == 0 {
		return nil, filterError("a trait needs both classes, and this has %d cases and %d controls", cases, controls)
	}
	if trait.Test != TestChi2 {
		study.UseExact()
	}
	return study, nil
}
