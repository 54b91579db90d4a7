package kv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"sync/atomic"

	"github.com/cooma/cooma/kv/internal/pages"
)

// Query yields the connectors that f selects, in its order. A failure is the
// last thing yielded. Connectors may be kept. Memory does not grow with the
// store: a long result in another order than by size goes through a temporary file.
func (s *Store) Query(ctx context.Context, f Filter) iter.Seq2[Connector, error] {
	return func(yield func(Connector, error) bool) {
		for row, err := range s.Rows(ctx, f) {
			if !yield(row.Connector, err) {
				return
			}
		}
	}
}

// Rows is [Store.Query], with the numbers of each connector's vertices and items.
func (s *Store) Rows(ctx context.Context, f Filter) iter.Seq2[Row, error] {
	return sequence(func(yield func(Row) bool) error {
		m, err := s.newMatcher(f)
		if err != nil {
			return err
		}
		return s.rows(ctx, m, yield)
	})
}

// sequence yields what produce gives it, and then the error that produce returns, if any.
func sequence[T any](produce func(yield func(T) bool) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		if err := produce(func(value T) bool { return yield(value, nil) }); err != nil {
			var none T
			yield(none, err)
		}
	}
}

// rows yields the rows that match, in the order of the filter.
func (s *Store) rows(ctx context.Context, m *matcher, yield func(Row) bool) error {
	o, err := s.orderOf(m.Filter)
	if err != nil {
		return err
	}
	return s.list(ctx, m, o, yield)
}

// list names and scores the rows of a walk.
func (s *Store) list(ctx context.Context, m *matcher, o *order, yield func(Row) bool) error {
	view, err := s.View()
	if err != nil {
		return err
	}
	defer view.Close()
	score, err := s.newRowScorer(m)
	if err != nil {
		return err
	}
	n := namer{View: view, most: m.MaxNames}
	return s.outcome(s.walk(ctx, m, o, func(vertices []uint32, r *pages.Record) error {
		row := n.row(vertices, r.Edges, r.Items)
		if err := view.Err(); err != nil {
			return err
		}
		if score != nil {
			score(&row.Connector, row.VertexIDs, row.ItemIDs)
		}
		if !yield(row) {
			return errEnough
		}
		return nil
	}))
}

// outcome turns the error of a scan into the one that its caller returns.
func (s *Store) outcome(err error) error {
	if errors.Is(err, errEnough) {
		return nil
	}
	if errors.Is(err, pages.ErrTempFile) {
		return fmt.Errorf("%w; set TMPDIR to a folder with more free space, or give a limit", err)
	}
	return s.db.Explain(err)
}

// Count returns how many connectors Query would yield or, with an error, how many
// it had counted. It is instant when f bounds only sizes.
func (s *Store) Count(ctx context.Context, f Filter) (int64, error) {
	m, err := s.newMatcher(f)
	if err != nil {
		return 0, err
	}
	count, limit := int64(0), cmp.Or(int64(f.Limit), math.MaxInt64)
	if f.limitsOverlap() || f.Surprising || f.OrSurprising {
		o, err := s.orderOf(f)
		if err == nil {
			err = s.outcome(s.walk(ctx, m, o, func([]uint32, *pages.Record) error { count++; return nil }))
		}
		return count, err
	}
	if !m.needsVertices && f.MinItems <= s.db.State.MinItems && f.MinDensity == 0 {
		for _, c := range s.db.State.Sizes {
			if c.Size >= m.MinSize && c.Size <= m.MaxSize {
				count += c.Connectors
			}
		}
		return min(count, limit), nil
	}
	var total atomic.Int64
	err = s.scanOnAllCores(ctx, m, nil, func(*matcher) worker {
		var onPage int64
		return worker{
			visit: func(*pages.Record) error { onPage++; return nil },
			endPage: func() error {
				sum := total.Add(onPage)
				if onPage = 0; sum >= limit {
					return errEnough
				}
				return nil
			},
		}
	})
	return min(total.Load(), limit), s.outcome(err)
}
