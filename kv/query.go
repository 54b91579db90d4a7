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
		if err := s.query(ctx, f, func(c Connector) bool { return yield(c, nil) }); err != nil {
			yield(Connector{}, err)
		}
	}
}

func (s *Store) query(ctx context.Context, f Filter, yield func(Connector) bool) error {
	m, err := s.newMatcher(f)
	if err != nil {
		return err
	}
	o, err := s.orderOf(f)
	if err != nil {
		return err
	}
	var scorer *scorer
	if f.Sort == BySurprise {
		survey, _ := s.survey() // the order has it
		scorer = survey.newScorer(m)
	}
	return s.list(ctx, m, o, func(c Connector, vertices, items []uint32) bool {
		if scorer != nil {
			scorer.score(&c, vertices, items)
		}
		return yield(c)
	})
}

// list names the rows of a walk, and yields each with the numbers of its vertices and items, which last until the next.
func (s *Store) list(ctx context.Context, m *matcher, o *order, yield func(c Connector, vertices, items []uint32) bool) error {
	view, err := s.View()
	if err != nil {
		return err
	}
	defer view.Close()
	n := namer{View: view, most: m.MaxNames}
	return s.outcome(s.walk(ctx, m, o, func(vertices []uint32, r *pages.Record) error {
		items := n.shared(vertices, r.Items)
		c := n.connector(vertices, items, r.Edges)
		if err := view.Err(); err != nil {
			return err
		}
		if !yield(c, vertices, items) {
			return errEnough
		}
		return nil
	}))
}

func (s *Store) outcome(err error) error {
	if errors.Is(err, errEnough) {
		return nil
	}
	if errors.Is(err, pages.ErrTempFile) {
		return fmt.Errorf("%w; set TMPDIR to a folder with room, or give a limit", err)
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
	if f.limitsOverlap() || f.Surprising {
		o, err := s.orderOf(f)
		if err == nil {
			err = s.outcome(s.walk(ctx, m, o, func([]uint32, *pages.Record) error { count++; return nil }))
		}
		return count, err
	}
	if m.terms == nil && f.MinItems <= s.db.State.MinItems && f.MinDensity == 0 {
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
