package kv

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv/internal/checker"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// Verify checks every connector against the definition and the stored instance,
// that against its digest, the totals and the index against the connectors, and any labels.
// It reports the first fault as an [ErrDamaged]. progress, if not nil, is told how many are checked.
func (s *Store) Verify(ctx context.Context, progress func(checked int64)) error {
	if err := s.acquire(); err != nil {
		return err
	}
	defer s.release()
	g, err := s.Graph()
	if err != nil {
		return err
	}
	// A wrong instance explains any other fault, so a wrong digest is reported first.
	digested := make(chan error)
	go func() { digested <- s.db.CheckInstance(ctx, g) }()
	err = s.verifyRecords(ctx, flat.Of(g), progress)
	if err = cmp.Or(<-digested, err); err == nil {
		err = s.verifyIndex(ctx)
	}
	// Reading these makes Pebble test their checksums.
	for _, space := range []byte{database.SpaceRuns, database.SpaceTasks} {
		if err == nil {
			err = s.db.Each([]byte{space}, func(_, _ []byte) error { return ctx.Err() })
		}
	}
	if err != nil {
		return s.db.Explain(err)
	}
	return s.verifyLabels(ctx)
}

// verifyRecords checks order and totals itself, and has all cores check the definition, a page at a time.
func (s *Store) verifyRecords(ctx context.Context, g *flat.Graph, progress func(int64)) error {
	check, err := checker.New(ctx, g, s.holdings(), s.db.State.Spec, s.db.State.Connectors)
	if err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	checked := int64(0)
	batches := pages.Writer{Limit: 4 * s.tuning.PageBytes, Emit: func(_, page []byte) error {
		page = bytes.Clone(page)
		group.Go(func() error { return check(page) })
		if progress != nil {
			progress(checked)
		}
		return ctx.Err()
	}}
	err = database.MergeSources(s.db.AllSources(), nil, nil, func(r *pages.Record) error {
		if !s.db.State.Fits(r.Key) {
			return pages.ErrMalformed
		}
		checked++
		return batches.Add(r)
	})
	if err == nil {
		err = batches.Flush()
	}
	if err = cmp.Or(group.Wait(), err); err != nil {
		return err
	}
	if !s.db.State.Equal(batches.Totals()) {
		return errors.New("its totals are not those of its connectors")
	}
	return nil
}

var errIndex = errors.New("its index does not match its connectors")

// verifyIndex has all cores build the segments again and compare them with the stored ones.
func (s *Store) verifyIndex(ctx context.Context) error {
	// unmatched counts the stored pages and buckets that the rebuilding does not account for.
	var unmatched atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, space := range []byte{database.SpaceConnectors, database.SpaceIndex} {
		group.Go(func() error {
			return s.db.Each([]byte{space}, func(_, _ []byte) error { unmatched.Add(1); return ctx.Err() })
		})
	}
	builders := sync.Pool{New: func() any {
		builder := index.NewBuilder(s.holdings(), math.MaxInt)
		builder.Set = func(segment uint64, bucket uint32, want []byte) error {
			unmatched.Add(-1)
			return s.db.Get(database.IndexKey(segment, bucket), func(got []byte) error {
				if !bytes.Equal(got, want) {
					return errIndex
				}
				return nil
			})
		}
		return builder
	}}
	err := s.db.EachSegment(func(segment uint64, directory []index.Summary) error {
		unmatched.Add(-int64(len(directory)))
		group.Go(func() error {
			builder := builders.Get().(*index.Builder)
			builder.Segment = segment
			err := s.rebuildSegment(ctx, builder, directory)
			if err == nil {
				builders.Put(builder)
			}
			return err
		})
		return ctx.Err()
	})
	if err = cmp.Or(group.Wait(), err); err == nil && unmatched.Load() != 0 {
		return errIndex
	}
	return err
}

func (s *Store) rebuildSegment(ctx context.Context, builder *index.Builder, directory []index.Summary) error {
	finished, err := s.db.Pages()
	if err != nil {
		return err
	}
	defer finished.Close()
	for _, page := range directory {
		if err := cmp.Or(ctx.Err(), finished.Each(page.Key, builder.Add)); err != nil {
			return err
		}
		if err := builder.EndPage(page.Key); err != nil {
			return err
		}
	}
	return builder.EndSegment()
}
