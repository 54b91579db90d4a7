package writer

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/instance"
)

// CompactRuns merges small runs until one merge can read them all, so that memory does not grow with their number.
func (w *Writer) CompactRuns(ctx context.Context, pace work.Pace) error {
	for len(w.State.Runs) > w.tuning.FanIn && w.State.Steps == 0 {
		if err := w.mergeSmallRuns(ctx, pace); err != nil {
			return err
		}
	}
	return nil
}

// nextCompaction picks the runs to merge and the run to merge them into. A merge that was
// stopped goes on where it was, or a series of short runs might never see the end of it.
func (w *Writer) nextCompaction() (small, others []database.Run, target database.Run, from []byte) {
	runs := slices.SortedFunc(slices.Values(w.State.Runs), func(a, b database.Run) int {
		return cmp.Compare(a.Bytes, b.Bytes)
	})
	begun := slices.IndexFunc(runs, func(r database.Run) bool { return r.Into != 0 })
	if begun < 0 {
		return runs[:w.tuning.FanIn/2+1], runs[w.tuning.FanIn/2+1:], database.Run{ID: w.newRunID()}, nil
	}
	from = runs[begun].From
	for _, r := range runs {
		switch {
		case r.ID == runs[begun].Into:
			target = r
		case r.Into != 0:
			small = append(small, r)
			if bytes.Compare(r.From, from) < 0 {
				from = r.From
			}
		default:
			others = append(others, r)
		}
	}
	return small, others, target, from
}

func (w *Writer) mergeSmallRuns(ctx context.Context, pace work.Pace) error {
	small, others, target, from := w.nextCompaction()
	for i := range small {
		small[i].Into = target.ID
	}
	err := w.runMerge(ctx, merge{
		sources: w.RunSources(small),
		from:    from,
		bytes:   runBytes(small),
		prefix:  database.RunPrefix(target.ID),
		apply: func(next *database.State, s *step) error {
			target.Bytes += s.bytes
			next.Runs = slices.Concat(others, remainder(small, s.until), []database.Run{target})
			return nil
		},
	}, pace)
	if err != nil {
		return err
	}
	return w.Explain(w.dropDeadRuns())
}

// Finish merges all runs into the finished connectors, indexes them and completes the store.
func (w *Writer) Finish(ctx context.Context, pace work.Pace) error {
	return w.finishRuns(ctx, pace, func(*database.State) error { return nil })
}

// finishRuns lets amend see the state after each step.
func (w *Writer) finishRuns(ctx context.Context, pace work.Pace, amend func(*database.State) error) error {
	if err := w.CompactRuns(ctx, pace); err != nil {
		return err
	}
	runs := w.State.Runs
	return w.finish(ctx, w.RunSources(runs), runBytes(runs), pace, func(next *database.State, s *step) error {
		next.Runs = remainder(next.Runs, s.until)
		return amend(next)
	})
}

func (w *Writer) finish(ctx context.Context, sources []database.Source, bytes int64,
	pace work.Pace, apply func(*database.State, *step) error) error {
	held := w.held
	if held == nil {
		in, err := w.Instance().Load(instance.Items)
		if err != nil {
			return err
		}
		held = holdings.New(in.Holdings, w.State.Items)
	}
	return w.runMerge(ctx, merge{
		sources: sources,
		from:    w.State.MergedTo,
		bytes:   bytes,
		prefix:  []byte{database.SpaceConnectors},
		indexer: func() *index.Builder { return index.NewBuilder(held, w.tuning.SegmentPages) },
		apply: func(next *database.State, s *step) error {
			next.Steps, next.MergedTo, next.Complete = s.number+1, s.until, s.until == nil
			return apply(next, s)
		},
	}, pace)
}

// remainder returns what is left of the runs once the keys before until are merged.
func remainder(runs []database.Run, until []byte) []database.Run {
	if until == nil {
		return nil
	}
	left := slices.Clone(runs)
	for i := range left {
		left[i].From = database.LaterKey(left[i].From, until)
	}
	return left
}

func runBytes(runs []database.Run) (bytes int64) {
	for _, r := range runs {
		bytes += r.Bytes
	}
	return bytes
}

// dropDeadRuns frees the tables of runs that the state no longer lists.
func (w *Writer) dropDeadRuns() error {
	it, err := w.Pebble.NewIter(database.Within(database.SpaceRuns))
	if err != nil {
		return err
	}
	for ok := it.First(); ok && err == nil; {
		id := binary.BigEndian.Uint32(it.Key()[1:])
		span := pebble.KeyRange{Start: database.RunPrefix(id), End: database.RunPrefix(id + 1)}
		if !slices.ContainsFunc(w.State.Runs, func(r database.Run) bool { return r.ID == id }) {
			err = w.Change(func() error { return w.Pebble.Excise(context.Background(), span) })
		}
		ok = it.SeekGE(span.End)
	}
	return cmp.Or(err, it.Close())
}
