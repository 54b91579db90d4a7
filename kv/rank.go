package kv

import (
	"context"
	"encoding/binary"
	"math"

	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// rankBytes come before a key while it is ranked: its rank, inverted, so that the highest sorts first.
const rankBytes = 8

// rank maps what a query sorts by to numbers in the same order.
func (s Sort) rank(items int, density float64) uint64 {
	if s == ByItems {
		return uint64(items)
	}
	return math.Float64bits(density)
}

// ranking sorts records by rank, in memory while they fit and else through a temporary file.
type ranking struct {
	pages.Sorter
	limit, bufferBytes int
	floor              uint64 // lower ranks cannot be among the first limit
	spill              pages.Spill
}

// scanRanked visits the matching records by descending rank, and equal ranks in the order of their keys.
func (s *Store) scanRanked(ctx context.Context, m *matcher, visit func([]uint32, *pages.Record) error) error {
	k := ranking{limit: m.Limit, bufferBytes: s.tuning.BufferBytes, spill: pages.Spill{PageBytes: s.tuning.PageBytes}}
	defer k.spill.Remove()
	wanted := func(page *index.Summary) bool { return m.Sort.rank(page.MostItems, page.GreatestDensity) >= k.floor }
	err := s.scan(ctx, m, wanted, func(r *pages.Record) error {
		size, _ := pages.KeySize(r.Key)
		return k.offer(m.Sort.rank(r.Items, pages.Density(size, r.Edges)), r)
	})
	if err != nil {
		return err
	}
	decoder, seen := pages.Decoder{Limit: m.decoder.Limit}, 0
	unrank := func(r *pages.Record) error {
		if seen++; seen%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if decoder.Decode(r.Key[rankBytes:], 0) < 0 {
			return pages.ErrMalformed
		}
		return visit(decoder.Vertices, r)
	}
	if k.spill.Empty() {
		return k.Each(unrank)
	}
	if err := k.spill.Write(&k.Sorter); err != nil {
		return err
	}
	return k.spill.Each(unrank)
}

func (k *ranking) offer(rank uint64, r *pages.Record) error {
	if rank < k.floor {
		return nil
	}
	var head [rankBytes]byte
	binary.BigEndian.PutUint64(head[:], ^rank)
	k.Add(head[:], r)
	if k.limit > 0 && k.Len()/2 >= k.limit {
		k.keepBest()
	}
	if k.Bytes() >= k.bufferBytes {
		return k.spill.Write(&k.Sorter)
	}
	return nil
}

// keepBest drops all but the first limit records. Later ones lose ties, so they must outrank the last.
func (k *ranking) keepBest() {
	var best pages.Sorter
	_ = k.Each(func(r *pages.Record) error {
		if best.Add(nil, r); best.Len() < k.limit {
			return nil
		}
		k.floor = ^binary.BigEndian.Uint64(r.Key) + 1
		return errEnough
	})
	k.Sorter = best
}
