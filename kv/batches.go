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
	d := &dispatcher{store: s, matcher: m, newWorker: newWorker}
	d.idle = make(chan *rowBatch, min(runtime.GOMAXPROCS(0)+2, mostBatchWorkers))
	d.group, ctx = errgroup.WithContext(ctx)
	defer d.closeViews()
	var b *rowBatch
	err = s.outcome(s.walk(ctx, m, o, func(vertices []uint32, r *pages.Record) (err error) {
		if more = rows == limit; more {
			return errEnough
		}
		if b == nil {
			if b, err = d.take(ctx, rows); err != nil {
				return err
			}
		}
		if rows++; b.add(vertices, r) >= size {
			d.start(b)
			b = nil
		}
		return nil
	}))
	if err == nil && b != nil {
		d.start(b)
	}
	return rows, more, cmp.Or(d.group.Wait(), err)
}

// dispatcher hands batches to workers, which it makes as they are needed.
type dispatcher struct {
	store     *Store
	matcher   *matcher
	newWorker func(*View, func() error) func(int64, iter.Seq[*Row]) error

	group *errgroup.Group
	all   []*rowBatch
	idle  chan *rowBatch
	last  chan struct{} // closed when the latest batch and all before it are done
}

// rowBatch is consecutive records, and the worker that owns their memory.
type rowBatch struct {
	before   int64
	records  []batchRecord
	vertices []uint32
	weight   int
	touched  byte // keeps the compiler from dropping the loads of prefetch

	namer     namer
	score     rowScorer
	work      func(int64, iter.Seq[*Row]) error
	awaitTurn func() error
	previous  <-chan struct{}
}

type batchRecord struct{ size, edges, items int }

// take returns an empty batch.
func (d *dispatcher) take(ctx context.Context, before int64) (b *rowBatch, err error) {
	if len(d.idle) == 0 && len(d.all) < cap(d.idle) {
		b, err = d.newBatch(ctx)
	} else {
		select {
		case b = <-d.idle:
		case <-ctx.Done():
			err = ctx.Err()
		}
	}
	if err == nil {
		b.before, b.records, b.vertices, b.weight = before, b.records[:0], b.vertices[:0], 0
	}
	return b, err
}

func (d *dispatcher) newBatch(ctx context.Context) (*rowBatch, error) {
	view, err := d.store.View()
	if err != nil {
		return nil, err
	}
	b := &rowBatch{namer: namer{View: view}}
	d.all = append(d.all, b)
	b.awaitTurn = func() error {
		if b.previous != nil {
			select {
			case <-b.previous:
			case <-ctx.Done():
			}
		}
		return cmp.Or(view.Err(), ctx.Err())
	}
	b.work = d.newWorker(view, b.awaitTurn)
	b.score, err = d.store.newRowScorer(d.matcher)
	return b, err
}

func (d *dispatcher) start(b *rowBatch) {
	done := make(chan struct{})
	b.previous, d.last = d.last, done
	d.group.Go(func() error {
		if err := b.work(b.before, b.rows); err != nil {
			return err
		}
		if err := b.awaitTurn(); err != nil {
			return err
		}
		close(done)
		d.idle <- b
		return nil
	})
}

func (d *dispatcher) closeViews() {
	for _, b := range d.all {
		b.namer.Close()
	}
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
