package kv

import (
	"cmp"
	"context"
	"errors"

	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// errEnough ends a scan early, and well.
var errEnough = errors.New("enough")

// scan visits the matching records in the order of their keys, until visit
// fails. It may leave out the pages that wanted refuses.
func (s *Store) scan(ctx context.Context, m *matcher, wanted func(*index.Summary) bool, visit func(*pages.Record) error) error {
	if m.MaxSize < max(m.MinSize, 1) {
		return ctx.Err()
	}
	filter := func(r *pages.Record) error {
		if ok, err := m.match(r); !ok {
			return err
		}
		return visit(r)
	}
	if !s.db.State.Complete {
		return s.scanUnindexed(ctx, m, filter)
	}
	finished, err := s.db.Pages()
	if err != nil {
		return err
	}
	defer finished.Close()
	return s.db.EachSegment(func(segment uint64, directory []index.Summary) error {
		candidates, err := s.db.PagesWith(segment, len(directory), m.terms)
		for i := 0; err == nil && i < len(directory); i++ {
			if page := &directory[i]; candidates[i] && m.mayMatch(page) && (wanted == nil || wanted(page)) {
				err = cmp.Or(ctx.Err(), finished.Each(page.Key, filter))
			}
		}
		return err
	})
}

func (s *Store) scanUnindexed(ctx context.Context, m *matcher, visit func(*pages.Record) error) error {
	var until, previous []byte
	if m.MinSize > 1 {
		until = pages.SizePrefix(uint32(m.MinSize - 1))
	}
	seen := 0
	return database.MergeSources(s.db.AllSources(), pages.SizePrefix(uint32(m.MaxSize)), until, func(r *pages.Record) error {
		if seen++; seen%1024 == 1 && ctx.Err() != nil {
			return ctx.Err()
		}
		r.Shared = pages.CommonPrefix(previous, r.Key)
		previous = pages.Keep(previous, r.Key)
		return visit(r)
	})
}
