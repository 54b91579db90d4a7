package kv

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Verify checks every connector against the definition and the stored instance,
// and the totals and the index against the connectors. It reports the first
// fault as an [ErrDamaged]. progress, if not nil, is told how many are checked.
func (s *Store) Verify(ctx context.Context, progress func(checked int64)) error {
	if _, err := s.Graph(); err != nil {
		return err
	}
	err := s.verifyRecords(ctx, progress)
	if err == nil {
		err = s.verifyIndex(ctx)
	}
	// Reading these makes Pebble test their checksums.
	for _, space := range []byte{spaceRuns, spaceTasks} {
		if err == nil {
			err = s.each([]byte{space}, func(_, _ []byte) error { return ctx.Err() })
		}
	}
	return s.explain(err)
}

// verifyRecords checks order and totals itself, and has all cores check the definition, a page at a time.
func (s *Store) verifyRecords(ctx context.Context, progress func(int64)) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	sieve := newSieve(s.holdings().Graph)
	checkers := sync.Pool{New: func() any { return newChecker(s.holdings(), sieve, s.Info()) }}
	var sums totals
	var checked int64
	pages := pageWriter{limit: 4 * s.tuning.PageBytes, emit: func(_, page []byte) error {
		page = bytes.Clone(page)
		group.Go(func() error {
			c := checkers.Get().(*checker)
			defer checkers.Put(c)
			return c.checkPage(page)
		})
		if progress != nil {
			progress(checked)
		}
		return ctx.Err()
	}}
	err := mergeSources(s.allSources(), nil, nil, func(r *record) error {
		sums.count(r)
		checked++
		return pages.add(r)
	})
	if err == nil {
		err = pages.flush()
	}
	if err = cmp.Or(group.Wait(), err); err != nil {
		return err
	}
	var found Info
	if found.add(sums); !found.sameTotals(&s.state.Info) {
		return errors.New("its totals are not those of its connectors")
	}
	return nil
}

var errIndex = errors.New("its index does not match its connectors")

// verifyIndex builds each segment again and compares it with the stored one.
func (s *Store) verifyIndex(ctx context.Context) error {
	pages, err := s.db.NewIter(within(spaceConnectors))
	if err != nil {
		return err
	}
	defer func() { _ = pages.Close() }() // readPage has seen its error
	// unmatched counts the stored pages and buckets that the rebuilding does not account for.
	unmatched := 0
	for _, space := range []byte{spaceConnectors, spaceIndex} {
		if err := s.each([]byte{space}, func(_, _ []byte) error { unmatched++; return ctx.Err() }); err != nil {
			return err
		}
	}
	index := newIndexer(s.holdings(), math.MaxInt)
	index.set = func(key, want []byte) error {
		unmatched--
		return s.get(key, func(got []byte) error {
			if !bytes.Equal(got, want) {
				return errIndex
			}
			return nil
		})
	}
	var reader pageReader
	err = s.eachSegment(func(segment uint64, directory []summary) error {
		index.segment = segment
		for _, page := range directory {
			unmatched--
			if err := cmp.Or(ctx.Err(), readPage(pages, page.key, &reader, index.add)); err != nil {
				return err
			}
			if err := index.endPage(page.key); err != nil {
				return err
			}
		}
		return index.endSegment()
	})
	if err == nil && unmatched != 0 {
		return errIndex
	}
	return err
}
