package kv

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/cooma/cooma/internal/association"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// Sample is an item that is a case or a control. It counts even if no vertex holds it.
type Sample struct {
	Item    string
	Case    bool
	Stratum string // cases are compared only with the controls of their stratum
}

// Trait is what [Store.Associate] tests. Items that are not among its samples are left out.
type Trait struct {
	Samples []Sample
	Alpha   float64 // the chance of any false finding that is accepted, such as 0.05
	// Progress is as in [Filter]. The store may be read several times.
	Progress func(done float64)
}

// Association is the outcome of testing a store's connectors against a trait. It serves while the store is open.
type Association struct {
	K           int64   // Tarone's: the least k for which at most k connectors could have a p ≤ Alpha/k
	Threshold   float64 // Alpha/K
	Testable    int64   // connectors that could have a p within the threshold
	Significant int64   // those that have
	// SafeMinItems is the largest MinItems for mining that is sure to give the outcome that mining with 1 gives.
	// A store that was mined with more may lack testable connectors. It is 0 if no connector could be testable.
	SafeMinItems int

	store *Store
	study *association.Study
	bar   association.Score
}

// Finding is a significant connector.
type Finding struct {
	Connector
	Log10P   float64 `json:"log10_p"` // p itself may be too small for a float
	Cases    int     `json:"cases"`   // among its shared items
	Controls int     `json:"controls"`
	InCases  bool    `json:"in_cases"` // within strata it goes with the cases, and else with the controls
}

// Associate tests every stored connector with the Cochran-Mantel-Haenszel test and Tarone's correction, on all cores
// and in memory that does not grow with the store. An unfinished store or a shard gives [ErrMismatch], and a trait
// that cannot be tested [ErrFilter].
func (s *Store) Associate(ctx context.Context, trait Trait) (*Association, error) {
	if !s.db.State.Complete || s.db.State.Shards > 1 {
		return nil, database.Errorf(ErrMismatch, "the correction for multiple tests needs every connector, so finish the store or merge the shards first")
	}
	study, err := s.newStudy(trait)
	if err != nil {
		return nil, err
	}
	a := &Association{store: s, study: study}
	verdict, err := a.search(ctx, trait)
	if err != nil {
		return nil, err
	}
	a.K, a.Testable, a.Significant = verdict.K, verdict.Testable, verdict.Significant
	a.Threshold, a.bar = trait.Alpha/float64(a.K), association.Bar(trait.Alpha, a.K)
	if safe := study.SafeMinItems(trait.Alpha, verdict, s.db.State.MinItems); safe < math.MaxInt {
		a.SafeMinItems = safe
	}
	return a, nil
}

func (s *Store) newStudy(trait Trait) (*association.Study, error) {
	if !(trait.Alpha > 0 && trait.Alpha < 1) {
		return nil, database.Errorf(ErrFilter, "alpha lies above 0 and below 1, and %v does not", trait.Alpha)
	}
	samples, seen, cases := make([]association.Sample, len(trait.Samples)), map[string]bool{}, 0
	for i, sample := range trait.Samples {
		if seen[sample.Item] {
			return nil, database.Errorf(ErrFilter, "the sample %q is repeated", sample.Item)
		}
		if samples[i], seen[sample.Item] = association.Sample(sample), true; sample.Case {
			cases++
		}
	}
	if cases == 0 || cases == len(samples) {
		return nil, database.Errorf(ErrFilter, "a trait needs both classes, and this has %d cases and %d controls", cases, len(samples)-cases)
	}
	g, err := s.Graph()
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(trait.Samples, func(sample Sample) bool { _, ok := g.Item(sample.Item); return ok }) {
		return nil, database.Errorf(ErrFilter, "the samples, such as %q, match no item of the store", samples[0].Item)
	}
	return association.NewStudy((*flat.Graph)(g), samples), nil
}

func (a *Association) search(ctx context.Context, trait Trait) (association.Verdict, error) {
	s := a.store
	search := association.NewSearch(trait.Alpha, s.db.State.Connectors, max(s.tuning.BufferBytes>>12, 8))
	for {
		m, err := s.newMatcher(Filter{MinItems: a.study.FewestItems(search.Floor()), Progress: trait.Progress})
		if err != nil {
			return association.Verdict{}, err
		}
		err = s.scanOnAllCores(ctx, m, func(*index.Summary) bool { return true }, func(own *matcher) worker {
			test, tally := a.newTest(own), search.NewTally()
			return worker{visit: func(r *pages.Record) error {
				outcome, err := test(r)
				tally.Add(outcome)
				return err
			}}
		})
		if err != nil {
			return association.Verdict{}, s.outcome(err)
		}
		if verdict, done := search.EndPass(); done {
			return verdict, nil
		}
	}
}

// newTest returns what tests the record that a matcher has just seen.
func (a *Association) newTest(m *matcher) func(*pages.Record) (association.Outcome, error) {
	tester, sharer := a.study.NewTester(), holdings.Sharer{Table: a.store.holdings()}
	return func(r *pages.Record) (association.Outcome, error) {
		vertices, err := m.decode(r)
		switch {
		case err != nil:
			return association.Outcome{}, err
		case tester.HasRows(r.Items):
			return tester.OfVertices(vertices), nil
		}
		return tester.OfItems(sharer.Shared(vertices, r.Items)), nil
	}
}

// Findings yields the significant connectors that f selects, as [Store.Query] does, but from the least p up: f must
// have no Sort. It only chooses among them, and changes neither K nor any p.
func (a *Association) Findings(ctx context.Context, f Filter) iter.Seq2[Finding, error] {
	return func(yield func(Finding, error) bool) {
		if err := a.findings(ctx, f, func(found Finding) bool { return yield(found, nil) }); err != nil {
			yield(Finding{}, err)
		}
	}
}

func (a *Association) findings(ctx context.Context, f Filter, yield func(Finding) bool) error {
	if f.Sort != "" {
		return database.Errorf(ErrFilter, "findings come in the order of p, and cannot be sorted by %s", f.Sort)
	}
	m, err := a.store.newMatcher(f)
	if err != nil || a.Significant == 0 {
		return err
	}
	m.MinItems = max(m.MinItems, a.study.FewestItems(a.bar))
	byP := &order{least: uint64(a.bar), newRanker: func(own *matcher) ranker {
		test := a.newTest(own)
		return func(r *pages.Record, _ uint64) (uint64, error) {
			outcome, err := test(r)
			return uint64(outcome.Score), err
		}
	}}
	tester := a.study.NewTester()
	return a.store.list(ctx, m, byP, func(c Connector, _, items []uint32) bool {
		outcome := tester.OfItems(items)
		cases, controls := a.study.Classes(items)
		return yield(Finding{Connector: c, Log10P: outcome.Score.LogP() / math.Ln10, Cases: cases, Controls: controls, InCases: outcome.InCases})
	})
}
