package writer

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/index"
)

// Thin merges small runs until one merge can read them all, so that memory does not grow with their number.
func (w *Writer) Thin(ctx context.Context, pace work.Pace) error {
	for len(w.State.Runs) > w.tuning.FanIn && w.State.Steps == 0 {
		if err := w.mergeSmallRuns(ctx, pace); err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) mergeSmallRuns(ctx context.Context, pace work.Pace) error {
	runs := slices.SortedFunc(slices.Values(w.State.Runs), func(a, b database.Run) int { return cmp.Compare(a.Bytes, b.Bytes) })
	small, others := runs[:w.tuning.FanIn/2+1], runs[w.tuning.FanIn/2+1:]
	target := database.Run{ID: w.newRunID()}
	err := w.runMerge(ctx, merge{
		sources: w.RunSources(small),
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
	if err := w.Thin(ctx, pace); err != nil {
		return err
	}
	return w.finish(ctx, w.RunSources(w.State.Runs), runBytes(w.State.Runs), pace, func(next *database.State, s *step) error {
		next.Runs = remainder(next.Runs, s.until)
		return nil
	})
}

func (w *Writer) finish(ctx context.Context, sources []database.Source, bytes int64, pace work.Pace, apply func(*database.State, *step) error) error {
	g, err := w.Graph()
	if err != nil {
		return err
	}
	held := holdings.New(g)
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
