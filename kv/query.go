package kv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/pages"
)

// Query yields the connectors that f selects, in its order. A failure is the
// last thing yielded. Connectors may be kept. Memory does not grow with the
// store: a long result sorted by items or density goes through a temporary file.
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
	if _, err := s.Graph(); err != nil {
		return err
	}
	n, rows := namer{sharer: holdings.Sharer{Table: s.holdings()}}, 0
	emit := func(vertices []uint32, r *pages.Record) error {
		if rows++; !yield(n.connector(vertices, r.Edges, r.Items)) || rows == f.Limit {
			return errEnough
		}
		return nil
	}
	if f.Sort == ByItems || f.Sort == ByDensity {
		return s.outcome(s.scanRanked(ctx, m, emit))
	}
	return s.outcome(s.scan(ctx, m, nil, func(r *pages.Record) error {
		vertices, err := m.decode(r)
		if err != nil {
			return err
		}
		return emit(vertices, r)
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

// namer turns records into connectors.
type namer struct {
	sharer holdings.Sharer
	lister lister
}

func (n *namer) connector(vertices []uint32, edges, items int) Connector {
	return Connector{
		Vertices: n.lister.list(vertices, n.sharer.VertexName),
		Items:    n.lister.list(n.sharer.Shared(vertices, items), n.sharer.ItemName),
		Edges:    edges,
	}
}

// Count returns how many connectors Query would yield or, with an error, how many
// it had counted. It is instant when f bounds only sizes.
func (s *Store) Count(ctx context.Context, f Filter) (int64, error) {
	m, err := s.newMatcher(f)
	if err != nil {
		return 0, err
	}
	count, limit := int64(0), cmp.Or(int64(f.Limit), math.MaxInt64)
	if m.terms == nil && f.MinItems <= s.db.State.MinItems && f.MinDensity == 0 {
		for _, c := range s.db.State.Sizes {
			if c.Size >= m.MinSize && c.Size <= m.MaxSize {
				count += c.Connectors
			}
		}
		return min(count, limit), nil
	}
	err = s.scan(ctx, m, nil, func(*pages.Record) error {
		if count++; count == limit {
			return errEnough
		}
		return nil
	})
	return count, s.outcome(err)
}
