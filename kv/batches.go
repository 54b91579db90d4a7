package kv

import (
	"cmp"
	"context"
	"iter"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/pages"
)

// mostBatchWorkers bounds the memory of InBatches. One goroutine reads the records, and could not feed more.
const mostBatchWorkers = 10

// InBatches is [Store.Rows] on all cores, for package export. It is not for outside use, and may change.
//
// It cuts the rows into batches of about size vertices and items, and gives each to a worker with the number of rows
// before it. A row has ids and no names, and lasts until the next. newWorker makes a worker, from a view of its
// own and a function that waits until the workers of all earlier batches have returned. InBatches returns
// how many rows there were, and whether f.Limit left any out.
func (s *Store) InBatches(
	ctx context.Context, f Filter, size int,
	newWorker func(view *View, awaitTurn func() error) func(before int64, rows iter.Seq[*Row]) error,
) (rows int64, more bool, err error) {
	limit := int64(cmp.Or(f.Limit, math.MaxInt))
	if f.Limit > 0 && f.Limit < math.MaxInt {
		f.Limit++
	}
	m, err := s.newMatcher(f)
	if err != nil {
		return 0, false, err
	}
	o, err := s.orderOf(f)
	if err != nil {
		return 0, false, err
	}
	group, ctx := errgroup.WithContext(ctx)
	// Batches end in the order in which they began, so the next to be free is always the oldest.
	ring, begun := make([]*rowBatch, min(runtime.GOMAXPROCS(0)+2, mostBatchWorkers)), 0
	defer func() {
		for _, b := range ring {
			if b != nil {
				b.namer.Close()
			}
		}
	}()
	var latest chan struct{}
	var b *rowBatch
	start := func() {
		b.previous, b.done = latest, make(chan struct{})
		group.Go(b.run)
		latest, b, begun = b.done, nil, begun+1
	}
	err = s.outcome(s.walk(ctx, m, o, func(vertices []uint32, r *pages.Record) (err error) {
		if more = rows == limit; more {
			return errEnough
		}
		if b == nil {
			if oldest := &ring[begun%len(ring)]; *oldest == nil {
				*oldest, err = s.newRowBatch(ctx, m, newWorker)
			} else {
				err = (*oldest).await((*oldest).done)
			}
			if err != nil {
				return err
			}
			b = ring[begun%len(ring)]
			b.before, b.records, b.vertices, b.weight = rows, b.records[:0], b.vertices[:0], 0
		}
		if rows++; b.add(vertices, r) >= size {
			start()
		}
		return nil
	}))
	if err == nil && b != nil {
		start()
	}
	return rows, more, cmp.Or(group.Wait(), err)
}

// rowBatch is consecutive records, and the worker that owns their memory.
type rowBatch struct {
	before   int64
	records  []batchRecord
	vertices []uint32
	weight   int
	touched  byte // keeps the compiler from dropping the loads of prefetch

	ctx            context.Context
	namer          namer
	score          rowScorer
	work           func(int64, iter.Seq[*Row]) error
	previous, done chan struct{} // closed when that batch and all before it are done
}

type batchRecord struct{ size, edges, items int }

func (s *Store) newRowBatch(
	ctx context.Context, m *matcher, newWorker func(*View, func() error) func(int64, iter.Seq[*Row]) error,
) (*rowBatch, error) {
	score, err := s.newRowScorer(m)
	if err != nil {
		return nil, err
	}
	view, err := s.View()
	if err != nil {
		return nil, err
	}
	b := &rowBatch{ctx: ctx, namer: namer{View: view}, score: score}
	b.work = newWorker(view, b.awaitTurn)
	return b, nil
}

func (b *rowBatch) await(done chan struct{}) error {
	if done != nil {
		select {
		case <-done:
		case <-b.ctx.Done():
		}
	}
	return b.ctx.Err()
}

func (b *rowBatch) awaitTurn() error { return cmp.Or(b.namer.Err(), b.await(b.previous)) }

func (b *rowBatch) run() error {
	err := b.work(b.before, b.rows)
	if err == nil {
		err = b.awaitTurn()
	}
	if err == nil {
		close(b.done)
	}
	return err
}

// add appends a record, and returns the weight of the batch.
func (b *rowBatch) add(vertices []uint32, r *pages.Record) int {
	const perRow = 4 // for its other columns
	b.records = append(b.records, batchRecord{len(vertices), r.Edges, r.Items})
	b.vertices = append(b.vertices, vertices...)
	b.weight += perRow + len(vertices) + r.Items
	return b.weight
}

func (b *rowBatch) rows(yield func(*Row) bool) {
	var row Row
	rest, fetched := b.vertices, 0
	for _, r := range b.records {
		if fetched -= r.size; fetched < 0 {
			fetched = max(b.prefetch(prefetch.Next(rest, 0))-r.size, 0)
		}
		row.VertexIDs, rest = rest[:r.size], rest[r.size:]
		row.ItemIDs, row.Edges, row.Omitted = b.namer.shared(row.VertexIDs, r.items), r.edges, r.size
		if b.namer.Err() != nil {
			return
		}
		if b.score != nil {
			b.score(&row.Connector, row.VertexIDs, row.ItemIDs)
		}
		if !yield(&row) {
			return
		}
	}
}

// prefetch brings the items and names of the next vertices into the cache, and returns how many vertices it has passed.
func (b *rowBatch) prefetch(vertices []uint32) int {
	if b.namer.Vertices.Len() <= prefetch.Cached {
		return math.MaxInt32
	}
	if g := b.namer.source.whole(instance.Items); g != nil {
		g.Holdings.Prefetch(vertices)
	}
	if g := b.namer.source.whole(instance.VertexNames); g != nil {
		for _, v := range vertices { // these loads do not wait for each other
			if name := g.VertexNames.At(v); name != "" {
				b.touched += name[0]
			}
		}
	}
	return len(vertices)
}
