package writer

import (
	"cmp"
	"context"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// merge is a merge of sorted sources, cut by key into steps. Steps run in
// parallel and are committed in order, so a merge can stop and go on.
type merge struct {
	sources []database.Source
	from    []byte
	bytes   int64  // of input, roughly
	prefix  []byte // of the output
	indexer func() *index.Builder
	// apply records a finished step in the state that will be committed with it.
	apply func(next *database.State, s *step) error
}

// step is the part of a merge with keys in [from, until).
type step struct {
	number      uint32
	from, until []byte // until is nil in the last
	weight      int

	done   chan struct{}
	paths  []string
	totals pages.Totals
	bytes  int64
}

// mergeSpacing bounds the time between a merge's checkpoints, which are cheap.
const mergeSpacing = 2 * time.Second

// stepSize is half of what is left of a worker's share of a merge, so that all end together.
// It has a floor, since each step costs two files and their syncs.
func stepSize(share, left int) int { return max(left/2, min(share/2, 1<<20), share/64, 128<<10) }

func (w *Writer) runMerge(ctx context.Context, m merge, pace work.Pace) error {
	// A step has two tables open.
	pace.Workers = min(pace.Workers, cap(w.openTables)/2)
	group, ctx := errgroup.WithContext(ctx)
	todo, inOrder := make(chan *step, 4*pace.Workers), make(chan *step, 4*pace.Workers)
	stepBytes := func(before int) int {
		return min(stepSize(int(m.bytes)/pace.Workers, (int(m.bytes)-before)/pace.Workers), w.tuning.StepBytes)
	}
	number := w.State.Steps
	group.Go(func() error {
		defer close(todo)
		from := m.from
		return database.CutSources(m.sources, from, stepBytes, func(until []byte, weight int) error {
			s := &step{number: number, from: from, until: until, weight: weight, done: make(chan struct{})}
			from, number = until, number+1
			for _, queue := range []chan *step{inOrder, todo} {
				select {
				case queue <- s:
				case <-ctx.Done():
					return ctx.Err()
				}
			}
			return nil
		})
	})
	for range pace.Workers {
		group.Go(func() error {
			var builder *index.Builder
			for s := range todo {
				if builder == nil && m.indexer != nil {
					builder = m.indexer()
				}
				if err := w.runStep(ctx, m, s, builder); err != nil {
					return w.Explain(err)
				}
				close(s.done)
			}
			return nil
		})
	}
	group.Go(func() error { return w.commitSteps(ctx, m, inOrder, pace) })
	return group.Wait()
}

func (w *Writer) commitSteps(ctx context.Context, m merge, inOrder <-chan *step, pace work.Pace) error {
	next, last := w.State, time.Now()
	var paths []string
	var merged int64
	for {
		s := awaitStep(ctx, inOrder)
		if s == nil {
			if len(paths) == 0 {
				return ctx.Err()
			}
			return cmp.Or(w.commit(next, paths, nil), ctx.Err())
		}
		if err := m.apply(&next, s); err != nil {
			return w.Explain(err)
		}
		if paths = append(paths, s.paths...); next.Complete {
			next.Forecast = work.Forecast{}
		} else if pace.Forecast != nil {
			next.Forecast = pace.Forecast()
		}
		if s.until == nil {
			return w.commit(next, paths, nil)
		}
		overdue := pace.Overdue()
		if overdue != nil || time.Since(last) >= min(pace.Every, mergeSpacing) {
			if err := cmp.Or(w.commit(next, paths, nil), overdue); err != nil {
				return err
			}
			next, last, paths = w.State, time.Now(), nil
		}
		merged += int64(s.weight)
		pace.Progress(min(float64(merged)/float64(max(m.bytes, 1)), 1))
	}
}

// awaitStep returns the next step once it is done, or nil if ctx ends first.
func awaitStep(ctx context.Context, inOrder <-chan *step) *step {
	select {
	case s := <-inOrder:
		select {
		case <-s.done:
			return s
		case <-ctx.Done():
		}
	case <-ctx.Done():
	}
	return nil
}

// runStep writes the step's pages to one table and, given an indexer, its index to another.
func (w *Writer) runStep(ctx context.Context, m merge, s *step, builder *index.Builder) error {
	writePages := func(t *table) error {
		out := newPageTable(t, m.prefix, w.tuning.PageBytes)
		out.onPage = func(key []byte) error {
			if builder != nil {
				return cmp.Or(builder.EndPage(key), ctx.Err())
			}
			return ctx.Err()
		}
		err := database.MergeSources(m.sources, s.from, s.until, func(r *pages.Record) error {
			if err := out.Add(r); err != nil || builder == nil {
				return err
			}
			return builder.Add(r)
		})
		if err == nil {
			err = out.Flush()
		}
		s.totals, s.bytes = out.Totals(), out.bytes
		return err
	}
	write := func(fill func(*table) error) error {
		path, err := w.writeTable(fill)
		s.paths = append(s.paths, path)
		return err
	}
	if builder == nil {
		return write(writePages)
	}
	return write(func(t *table) error {
		builder.Segment = database.FirstSegment(s.number)
		builder.Set = func(segment uint64, bucket uint32, value []byte) error {
			return t.Set(database.IndexKey(segment, bucket), value)
		}
		if err := write(writePages); err != nil {
			return err
		}
		return builder.EndSegment()
	})
}
