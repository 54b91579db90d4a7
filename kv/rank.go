package kv

import (
	"context"
	"encoding/binary"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// rankBytes come before a key while it is ranked: its rank, inverted, so that the highest sorts first.
const rankBytes = 8

// errCut ends a ranking that left records out to keep to its limit.
var errCut = errors.New("the ranking was cut short")

// ranking sorts records by rank, in memory while they fit and else through a temporary file.
type ranking struct {
	limit, bufferBytes int
	// floor is the least rank that can still be among the first limit. A worker reads it before it takes a page.
	floor atomic.Uint64

	mu     sync.Mutex
	sorter pages.Sorter
	spill  pages.Spill
	cut    bool
}

// scanRanked visits the first limit matching records in order, or all if limit is 0.
func (s *Store) scanRanked(ctx context.Context, m *matcher, o *order, limit int, visit rowVisitor) error {
	k := ranking{limit: limit, bufferBytes: s.tuning.BufferBytes, spill: pages.Spill{PageBytes: s.tuning.PageBytes}}
	defer k.spill.Remove()
	k.floor.Store(o.least)
	wanted := func(page *index.Summary) bool { return o.ceiling == nil || o.ceiling(page) >= k.floor.Load() }
	newWorker := func(own *matcher) worker { return k.newWorker(o.newRanker(own)) }
	if err := s.scanOnAllCores(ctx, m, wanted, newWorker); err != nil {
		return err
	}
	decoder, seen := pages.Decoder{Limit: m.decoder.Limit}, 0
	return k.each(func(r *pages.Record) error {
		if seen++; seen%1024 == 0 && s.errIfStopped(ctx) != nil {
			return s.errIfStopped(ctx)
		}
		if decoder.Decode(r.Key[rankBytes:], 0) < 0 {
			return pages.ErrMalformed
		}
		err := visit(decoder.Vertices, r)
		if err == nil && k.cut && seen == limit {
			return errCut
		}
		return err
	})
}

// entry is a ranked record whose key lies in a worker's buffer.
type entry struct {
	rank              uint64
	end, edges, items int
}

// newWorker ranks a page without the lock, and then adds the records that reached the floor.
func (k *ranking) newWorker(rankOf ranker) worker {
	var keys []byte
	var entries []entry
	floor := k.floor.Load()
	return worker{
		visit: func(r *pages.Record) error {
			rank, err := rankOf(r, floor)
			if rank >= floor {
				keys = append(keys, r.Key...)
				entries = append(entries, entry{rank, len(keys), r.Edges, r.Items})
			}
			return err
		},
		endPage: func() error {
			err := k.add(keys, entries)
			keys, entries, floor = keys[:0], entries[:0], k.floor.Load()
			return err
		},
	}
}

func (k *ranking) add(keys []byte, entries []entry) error {
	if len(entries) == 0 {
		return nil
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	var head [rankBytes]byte
	start := 0
	for _, e := range entries {
		binary.BigEndian.PutUint64(head[:], ^e.rank)
		k.sorter.Add(head[:], &pages.Record{Key: keys[start:e.end], Edges: e.edges, Items: e.items})
		start = e.end
	}
	if k.limit > 0 && k.sorter.Len()/2 >= k.limit {
		k.keepBest()
	}
	if k.sorter.Bytes() >= k.bufferBytes {
		return k.spill.Write(&k.sorter)
	}
	return nil
}

// keepBest drops all but the first limit records. Those of later pages lose ties, so they must outrank the last.
func (k *ranking) keepBest() {
	var best pages.Sorter
	_ = k.sorter.Each(func(r *pages.Record) error {
		if best.Add(nil, r); best.Len() < k.limit {
			return nil
		}
		k.floor.Store(max(k.floor.Load(), ^binary.BigEndian.Uint64(r.Key)+1))
		return errEnough
	})
	k.sorter, k.cut = best, true
}

func (k *ranking) each(visit func(*pages.Record) error) error {
	if k.spill.Empty() {
		return k.sorter.Each(visit)
	}
	if err := k.spill.Write(&k.sorter); err != nil {
		return err
	}
	return k.spill.Each(visit)
}
