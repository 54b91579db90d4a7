package kv

import (
	"cmp"
	"context"
	"iter"

	"github.com/cooma/cooma/kv/internal/pages"
)

// DiffAll yields every set of vertices that is a connector in just one of two stores and meets f there,
// as [New] or [Gone], largest first. Vertices are matched by name. A failure is the last thing yielded.
//
// It reads both stores once, side by side, in memory that does not grow with their connectors.
// So f can ask for no other order, no limit on overlap and no scores.
func DiffAll(ctx context.Context, older, newer *Store, f Filter) iter.Seq2[Change, error] {
	return sequence(func(yield func(Change) bool) error {
		return compare(older, newer, func(c *comparison) error {
			olderNames := namer{View: c.older.view, most: f.MaxNames}
			newerNames := namer{View: c.newer.view, most: f.MaxNames}
			return c.eachDifference(ctx, f, func(in *side, d *decoded) error {
				var change Change
				if in == &c.older {
					change = gone(in.withLabels(olderNames.row(d.vertices, d.edges, d.items)))
				} else {
					change = changeFrom(nil, in.withLabels(newerNames.row(d.vertices, d.edges, d.items)))
				}
				err := cmp.Or(c.older.view.Err(), c.newer.view.Err())
				if err == nil && !yield(change) {
					return errEnough
				}
				return err
			})
		})
	})
}

// CountDiffAll returns how many connectors [DiffAll] would yield as [New] and as [Gone].
// It is faster, as it looks up no names.
func CountDiffAll(ctx context.Context, older, newer *Store, f Filter) (added, gone int64, err error) {
	err = compare(older, newer, func(c *comparison) error {
		return c.eachDifference(ctx, f, func(in *side, _ *decoded) error {
			if in == &c.older {
				gone++
			} else {
				added++
			}
			return nil
		})
	})
	return added, gone, err
}

// eachDifference merges the connectors of the two stores, and visits those that are in one alone.
func (c *comparison) eachDifference(ctx context.Context, f Filter, visit func(in *side, d *decoded) error) error {
	if (f.Sort != "" && f.Sort != BySize) || f.limitsOverlap() || f.Scores {
		return filterError("a comparison of all connectors lists them by size, with no scores and no %s", maxOverlapOption)
	}
	f, err := c.withNames(f)
	if err != nil {
		return err
	}
	newer, err := c.newer.newStream(ctx, f)
	if err != nil {
		return err
	}
	defer newer.stop()
	f.Progress = nil // the two advance together
	older, err := c.older.newStream(ctx, f)
	if err != nil {
		return err
	}
	defer older.stop()

	a, b := older.next(), newer.next()
	for rows := 0; (a != nil || b != nil) && older.err == nil && newer.err == nil; {
		order := compareKeys(a, b, c.older.vertices)
		if order == 0 {
			a, b = older.next(), newer.next()
			continue
		}
		from, head := newer, &b
		if order < 0 {
			from, head = older, &a
		}
		ok, err := from.wanted.matchDecoded((*head).vertices, (*head).edges, (*head).items)
		if ok {
			rows, err = rows+1, visit(from.side, *head)
		}
		if err != nil || (ok && rows == f.Limit) {
			return from.side.store.outcome(err)
		}
		*head = from.next()
	}
	return cmp.Or(older.err, newer.err)
}

// compareKeys orders a connector of the older store and one of the newer as their keys would be. Nil comes last.
func compareKeys(older, newer *decoded, places []place) int {
	switch {
	case older == nil:
		return 1
	case newer == nil:
		return -1
	case len(older.vertices) != len(newer.vertices):
		return len(newer.vertices) - len(older.vertices)
	}
	for i, v := range newer.vertices {
		if a, b := places[older.vertices[i]], placeOf(v); a != b {
			return cmp.Compare(a, b)
		}
	}
	return 0
}

// decoded is a record whose key has been turned into vertices.
type decoded struct {
	vertices     []uint32
	edges, items int
}

// batch is consecutive records, whose vertices lie in one array.
type batch struct {
	records  []decoded
	vertices []uint32
}

// A stream has streamBatches batches, each of which ends after batchVertices vertices.
const (
	streamBatches = 4
	batchVertices = 1 << 15
)

// stream gives the connectors of a store one at a time, while a goroutine decodes those ahead.
type stream struct {
	side   *side
	wanted *matcher // the whole filter, which is applied only to the differences
	err    error    // set by the time that next returns nil

	full, free chan *batch
	scanErr    error // set before full is closed
	cancel     context.CancelFunc
	current    *batch
	at         int
}

// newStream skips only the connectors that f rules out by their vertices. One that it rules out by its
// edges or items may meet f in the other store, where it would then seem to be a difference.
func (s *side) newStream(ctx context.Context, f Filter) (*stream, error) {
	wanted, err := s.newMatcher(f)
	if err != nil {
		return nil, err
	}
	m, err := s.newMatcher(Filter{
		Vertices: f.Vertices, AnyVertices: f.AnyVertices, MinSize: f.MinSize, MaxSize: f.MaxSize, Progress: f.Progress,
	})
	if err != nil {
		return nil, err
	}
	t := &stream{side: s, wanted: wanted, current: new(batch)}
	t.full, t.free = make(chan *batch, streamBatches), make(chan *batch, streamBatches)
	for range streamBatches - 2 { // each end begins with one
		t.free <- new(batch)
	}
	ctx, t.cancel = context.WithCancel(ctx)
	go func() {
		defer close(t.full)
		t.scanErr = s.store.outcome(t.fill(ctx, m))
	}()
	return t, nil
}

func (t *stream) fill(ctx context.Context, m *matcher) error {
	b, limit := new(batch), min(batchVertices, m.store.tuning.BufferBytes/4)
	err := m.store.scan(ctx, m, func(r *pages.Record) error {
		vertices, err := m.decode(r)
		start := len(b.vertices)
		b.vertices = append(b.vertices, vertices...)
		b.records = append(b.records, decoded{b.vertices[start:], r.Edges, r.Items})
		if err != nil || len(b.vertices) < limit {
			return err
		}
		t.full <- b
		select {
		case b = <-t.free:
			b.records, b.vertices = b.records[:0], b.vertices[:0]
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	})
	if err == nil {
		t.full <- b
	}
	return err
}

// next returns a connector that lasts until the next call, or nil after the last one or a failure.
func (t *stream) next() *decoded {
	for t.at == len(t.current.records) {
		b, ok := <-t.full
		if !ok {
			t.err = t.scanErr
			return nil
		}
		t.free <- t.current
		t.current, t.at = b, 0
	}
	t.at++
	return &t.current.records[t.at-1]
}

// stop ends the goroutine, and waits for it.
func (t *stream) stop() {
	t.cancel()
	for range t.full { //nolint:revive // the channel is only drained
	}
}
