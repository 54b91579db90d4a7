package kv

import (
	"context"
	"errors"
	"math"

	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// order lists records by descending rank, and equal ranks in the order of their keys.
// Ranks stay below math.MaxUint64 - 1.
type order struct {
	least uint64 // lower ranks are left out
	// cheapFrom is a rank below which records cost far more to rank. scanInRounds leaves those until it needs them.
	cheapFrom uint64
	ceiling   func(*index.Summary) uint64 // no record of the page ranks higher; may be nil
	newRanker func(*matcher) ranker       // one for each goroutine, with that goroutine's matcher
	// confirm, unless nil, has the last word on a ranked record that does not overlap. It needs a limit on overlap.
	confirm func(vertices []uint32, r *pages.Record) bool
}

// ranker returns the rank of a record that its matcher has just seen. Once it
// knows the rank to be below floor, it may return any number that is.
type ranker func(r *pages.Record, floor uint64) (uint64, error)

// orderOf returns nil for the order of the keys.
func (s *Store) orderOf(f Filter) (*order, error) {
	switch f.Sort {
	case ByItems:
		return plainOrder(func(items int, _ float64) uint64 { return uint64(items) }), nil
	case ByDensity:
		return plainOrder(func(_ int, density float64) uint64 { return math.Float64bits(density) }), nil
	case BySurprise:
		return s.surpriseOrder(f.Surprising)
	case ByCohesion:
		return s.cohesionOrder(f)
	default:
		return nil, nil
	}
}

// plainOrder ranks by what records and the index hold.
func plainOrder(rank func(items int, density float64) uint64) *order {
	return &order{
		ceiling: func(page *index.Summary) uint64 { return rank(page.MostItems, page.GreatestDensity) },
		newRanker: func(*matcher) ranker {
			return func(r *pages.Record, _ uint64) (uint64, error) {
				size, _ := pages.KeySize(r.Key)
				return rank(r.Items, pages.Density(size, r.Edges)), nil
			}
		},
	}
}

// rowVisitor is given a record and its vertices, which last until the next call.
type rowVisitor = func(vertices []uint32, r *pages.Record) error

// walk visits the rows of a result: the matching records in order, less those that overlap, up to the limit.
// The caller must pass its error to outcome.
func (s *Store) walk(ctx context.Context, m *matcher, o *order, visit rowVisitor) error {
	overlap, rows := newOverlapLimit(m), 0
	row := func(vertices []uint32, r *pages.Record) error {
		if overlap != nil {
			if overlap.exceededBy(vertices) || (o != nil && o.confirm != nil && !o.confirm(vertices, r)) {
				return nil
			}
			overlap.listed.add(vertices)
		}
		err := visit(vertices, r)
		if rows++; err == nil && rows == m.Limit {
			return errEnough
		}
		return err
	}
	switch {
	case o == nil:
		return s.scan(ctx, m, func(r *pages.Record) error {
			vertices, err := m.decode(r)
			if err != nil {
				return err
			}
			return row(vertices, r)
		})
	case overlap == nil:
		return s.scanRanked(ctx, m, o, m.Limit, row)
	}
	return s.scanInRounds(ctx, m, o, overlap, row)
}

// scanInRounds serves a limit on overlap, under which it is not known how many records make enough rows. Each round
// ranks more of the best records than the last. It skips those that overlap the rows so far, which covers
// every record that an earlier round listed, or dropped for its overlap.
func (s *Store) scanInRounds(ctx context.Context, m *matcher, o *order, overlap *overlapLimit, row rowVisitor) error {
	best, growth := max(s.tuning.BufferBytes>>12, m.Limit, 1), 4
	if m.Limit == 0 {
		growth = 16
	}
	ranks := *o
	ranks.least = max(o.least, o.cheapFrom)
	for round := &ranks; ; round = overlap.restrict(&ranks) {
		switch err := s.scanRanked(ctx, m, round, best, row); {
		case err == nil && ranks.least > o.least:
			ranks.least = o.least
		case !errors.Is(err, errCut):
			return err
		}
		best = min(best, math.MaxInt/growth) * growth
	}
}
