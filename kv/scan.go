package kv

import (
	"bytes"
	"context"
	"errors"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// errEnough ends a scan early, and is no failure.
var errEnough = errors.New("enough")

// scan visits the matching records in the order of their keys, until visit fails.
func (s *Store) scan(ctx context.Context, m *matcher, visit func(*pages.Record) error) error {
	if err := s.acquire(); err != nil {
		return err
	}
	defer s.release()
	filter := m.filter(visit)
	if !s.db.State.Complete {
		return s.scanUnindexed(ctx, m, filter)
	}
	finished, err := s.db.Pages()
	if err != nil {
		return err
	}
	defer finished.Close()
	return s.eachPage(ctx, m, func(page *index.Summary) error { return finished.Each(page.Key, filter) })
}

// worker is one goroutine's part in scanOnAllCores. Its pages come in the order of their keys.
type worker struct {
	visit   func(*pages.Record) error // sees each matching record
	endPage func() error              // may be nil
}

// scanOnAllCores shares the matching records among workers. The calling goroutine makes each with newWorker, from
// a matcher of its own, whose decode gives a record's vertices. Pages that wanted refuses may be left out.
func (s *Store) scanOnAllCores(
	ctx context.Context, m *matcher, wanted func(*index.Summary) bool, newWorker func(*matcher) worker,
) error {
	if err := s.acquire(); err != nil {
		return err
	}
	defer s.release()
	group, ctx := errgroup.WithContext(ctx)
	cores := runtime.GOMAXPROCS(0)
	queue := make(chan queuedPage, 4*cores)
	for range cores {
		own := m.fork()
		w := newWorker(own)
		group.Go(func() error { return s.work(queue, own.filter(w.visit), w.endPage) })
	}
	group.Go(func() error {
		defer close(queue)
		return s.queuePages(ctx, m, wanted, func(page queuedPage) error {
			select {
			case queue <- page:
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
	})
	return group.Wait()
}

// queuedPage is the key of a finished page, or the records of one that was packed from runs.
type queuedPage struct{ key, records []byte }

func (s *Store) queuePages(
	ctx context.Context, m *matcher, wanted func(*index.Summary) bool, send func(queuedPage) error,
) error {
	if !s.db.State.Complete {
		emit := func(_, page []byte) error { return send(queuedPage{records: bytes.Clone(page)}) }
		packer := pages.Writer{Limit: s.tuning.PageBytes, Emit: emit}
		if err := s.scanUnindexed(ctx, m, packer.Add); err != nil {
			return err
		}
		return packer.Flush()
	}
	return s.eachPage(ctx, m, func(page *index.Summary) error {
		if wanted != nil && !wanted(page) {
			return nil
		}
		return send(queuedPage{key: page.Key})
	})
}

func (s *Store) work(queue <-chan queuedPage, visit func(*pages.Record) error, endPage func() error) error {
	finished, err := s.db.Pages()
	if err != nil {
		return err
	}
	defer finished.Close()
	var reader pages.Reader
	for page := range queue {
		if page.key != nil {
			err = finished.Each(page.key, visit)
		} else {
			err = reader.Each(page.records, visit)
		}
		if err == nil && endPage != nil {
			err = endPage()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// eachPage visits the pages of a finished store that may hold a match, by the index.
func (s *Store) eachPage(ctx context.Context, m *matcher, visit func(*index.Summary) error) error {
	if m.rejectsAll() {
		return ctx.Err()
	}
	passed, total := 0, 0
	if m.Progress != nil {
		countPages := func(_ uint64, directory []index.Summary) error { total += len(directory); return nil }
		if err := s.db.EachSegment(countPages); err != nil {
			return err
		}
	}
	return s.db.EachSegment(func(segment uint64, directory []index.Summary) error {
		candidates, err := s.db.PagesWith(segment, len(directory), m.terms)
		for i := 0; err == nil && i < len(directory); i++ {
			if passed++; m.Progress != nil && i%16 == 0 {
				m.Progress(float64(passed) / float64(total))
			}
			if page := &directory[i]; candidates[i] && m.mayMatch(page) {
				if err = s.errIfStopped(ctx); err == nil {
					err = visit(page)
				}
			}
		}
		return err
	})
}

func (s *Store) scanUnindexed(ctx context.Context, m *matcher, visit func(*pages.Record) error) error {
	if m.rejectsAll() {
		return ctx.Err()
	}
	var until []byte
	if m.MinSize > 1 {
		until = pages.SizePrefix(uint32(m.MinSize - 1))
	}
	from, seen := pages.SizePrefix(uint32(m.MaxSize)), 0
	return database.MergeSources(s.db.AllSources(), from, until, func(r *pages.Record) error {
		if seen++; seen%1024 == 1 && s.errIfStopped(ctx) != nil {
			return s.errIfStopped(ctx)
		}
		if m.Progress != nil && seen%(1<<16) == 1 {
			m.Progress(float64(seen) / float64(s.db.State.Connectors))
		}
		return visit(r)
	})
}
