package kv

import (
	"context"
	"iter"
	"math"

	"github.com/cooma/cooma/internal/association"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/pages"
)

// Association is the outcome of testing a store's connectors against a trait. It is valid while the store is open.
type Association struct {
	K           int64   // Tarone's: the least k for which at most k connectors could have a p ≤ Alpha/k
	Threshold   float64 // Alpha/K
	Testable    int64   // connectors that could have a p within the threshold
	Significant int64   // those that have
	// SafeMinItems is the largest MinItems for mining that is sure to give the outcome that mining with 1 gives.
	// A store that was mined with more may lack testable connectors. It is 0 if no connector could be testable.
	SafeMinItems    int
	Test            Test // the one that was used, and so never [TestAuto]
	TooBold         bool // χ² was asked for, so the chance of a false finding may be far above Alpha
	Cases, Controls int  // the samples of each class

	store  *Store
	study  *association.Study
	cutoff association.Score
}

// Finding is a significant connector.
type Finding struct {
	Connector
	Log10P float64 `json:"log10_p"` // p itself may be too small for a float
	// Cases and Controls are those among its shared items. Under [Info.ItemsAbsent] they are
	// the others, who carry any of its vertices, and InCases too speaks of carrying.
	Cases    int  `json:"cases"`
	Controls int  `json:"controls"`
	InCases  bool `json:"in_cases"` // within strata it goes with the cases, and else with the controls

	VertexIDs []uint32 `json:"-"` // as in a [Row]
	ItemIDs   []uint32 `json:"-"`
}

// Row returns the connector with its numbers.
func (f Finding) Row() Row { return Row{f.Connector, f.VertexIDs, f.ItemIDs} }

// Associate tests every stored connector with the trait's [Test] and Tarone's correction, on all cores
// and in memory that does not grow with the store. An unfinished store or a shard gives [ErrMismatch], and a trait
// that cannot be tested [ErrFilter].
//
// The bound on false findings holds for any set of connectors that was chosen without the trait, and so for a store
// that was mined with thresholds or a connectivity rule. It says nothing of connectors that are not stored.
func (s *Store) Associate(ctx context.Context, trait Trait) (*Association, error) {
	if err := s.errIfClosed(); err != nil {
		return nil, err
	}
	if !s.db.State.Complete || s.db.State.Shards > 1 {
		return nil, database.Errorf(ErrMismatch,
			"the correction for multiple tests needs every connector, so finish the store or merge the shards first")
	}
	study, err := s.newStudy(trait)
	if err != nil {
		return nil, err
	}
	a := &Association{Test: TestExact, store: s, study: study}
	a.Cases, a.Controls = study.AllClasses()
	if !study.Exact() {
		a.Test, a.TooBold = TestChi2, true
	}
	result, err := a.search(ctx, trait)
	if err != nil {
		return nil, err
	}
	a.K, a.Testable, a.Significant = result.K, result.Testable, result.Significant
	a.Threshold, a.cutoff = trait.Alpha/float64(a.K), study.Cutoff(trait.Alpha, a.K)
	if safe := study.SafeMinItems(trait.Alpha, result, s.db.State.MinItems); safe < math.MaxInt {
		a.SafeMinItems = safe
	}
	return a, nil
}

func (a *Association) search(ctx context.Context, trait Trait) (association.Result, error) {
	s := a.store
	search := a.study.NewSearch(trait.Alpha, s.db.State.Connectors, max(s.tuning.BufferBytes>>12, 8))
	for {
		m, err := s.newMatcher(Filter{MinItems: a.study.FewestItems(search.Floor()), Progress: trait.Progress})
		if err != nil {
			return association.Result{}, err
		}
		err = s.scanOnAllCores(ctx, m, nil, func(own *matcher) worker {
			tester, counter := a.newTester(own), search.NewCounter()
			return worker{visit: func(r *pages.Record) error {
				err := tester.take(r)
				counter.Add(tester.Tester)
				return err
			}}
		})
		if err != nil {
			return association.Result{}, s.outcome(err)
		}
		if result, done := search.EndPass(); done {
			return result, nil
		}
	}
}

// recordTester tests the records that one matcher sees.
type recordTester struct {
	*association.Tester
	matcher *matcher
	sharer  holdings.Sharer
}

func (a *Association) newTester(m *matcher) *recordTester {
	return &recordTester{a.study.NewTester(), m, holdings.Sharer{Table: a.store.holdings()}}
}

func (t *recordTester) take(r *pages.Record) error {
	vertices, err := t.matcher.decode(r)
	switch {
	case err != nil:
	case t.HasRows(r.Items):
		t.OfVertices(vertices)
	default:
		t.OfItems(t.sharer.Shared(vertices, r.Items))
	}
	return err
}

// Findings yields the significant connectors that f selects, as [Store.Query] does, but from the least p up: f must
// have no Sort. It only chooses among them, and changes neither K nor any p.
func (a *Association) Findings(ctx context.Context, f Filter) iter.Seq2[Finding, error] {
	return sequence(func(yield func(Finding) bool) error { return a.findings(ctx, f, yield) })
}

func (a *Association) findings(ctx context.Context, f Filter, yield func(Finding) bool) error {
	if f.Sort != "" {
		return filterError("findings come in the order of p, and cannot be sorted by %s", f.Sort)
	}
	m, err := a.store.newMatcher(f)
	if err != nil || a.Significant == 0 {
		return err
	}
	m.MinItems = max(m.MinItems, a.study.FewestItems(a.cutoff))
	byP := &order{least: uint64(a.cutoff), newRanker: func(own *matcher) ranker {
		tester := a.newTester(own)
		return func(r *pages.Record, floor uint64) (uint64, error) {
			err := tester.take(r)
			return uint64(tester.Score(association.Score(floor))), err
		}
	}}
	tester := a.study.NewTester()
	return a.store.list(ctx, m, byP, func(row Row) bool {
		tester.OfItems(row.ItemIDs)
		found := Finding{Connector: row.Connector, VertexIDs: row.VertexIDs, ItemIDs: row.ItemIDs}
		found.Log10P, found.InCases = a.study.LogP(tester.Score(0))/math.Ln10, tester.InCases()
		if found.Cases, found.Controls = a.study.Classes(row.ItemIDs); a.store.db.State.ItemsAbsent {
			cases, controls := a.study.AllClasses()
			found.Cases, found.Controls, found.InCases = cases-found.Cases, controls-found.Controls, !found.InCases
		}
		return yield(found)
	})
}
