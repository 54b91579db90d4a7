package kv

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/internal/work"
)

// Thin merges small runs until one merge can read them all, so that memory does not grow with their number.
func (w *writer) Thin(ctx context.Context, pace work.Pace) error {
	for len(w.state.Runs) > w.tuning.FanIn && w.state.Steps == 0 {
		if err := w.mergeSmallRuns(ctx, pace); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) mergeSmallRuns(ctx context.Context, pace work.Pace) error {
	runs := slices.SortedFunc(slices.Values(w.state.Runs), func(a, b run) int { return cmp.Compare(a.Bytes, b.Bytes) })
	small, others := runs[:w.tuning.FanIn/2+1], runs[w.tuning.FanIn/2+1:]
	target := run{ID: w.newRunID()}
	err := w.runMerge(ctx, merge{
		sources: w.runSources(small),
		bytes:   runBytes(small),
		prefix:  runPrefix(target.ID),
		apply: func(next *state, s *step) error {
			target.Bytes += s.bytes
			next.Runs = slices.Concat(others, remainder(small, s.until), []run{target})
			return nil
		},
	}, pace)
	if err != nil {
		return err
	}
	return w.explain(w.dropDeadRuns())
}

// Finish merges all runs into the finished connectors, indexes them and completes the store.
func (w *writer) Finish(ctx context.Context, pace work.Pace) error {
	if err := w.Thin(ctx, pace); err != nil {
		return err
	}
	return w.finish(ctx, w.runSources(w.state.Runs), runBytes(w.state.Runs), pace, func(next *state, s *step) error {
		next.Runs = remainder(next.Runs, s.until)
		return nil
	})
}

func (w *writer) finish(ctx context.Context, sources []source, bytes int64, pace work.Pace, apply func(*state, *step) error) error {
	g, err := w.Graph()
	if err != nil {
		return err
	}
	holdings := newHoldings(g)
	return w.runMerge(ctx, merge{
		sources: sources,
		from:    w.state.MergedTo,
		bytes:   bytes,
		prefix:  []byte{spaceConnectors},
		indexer: func() *indexer { return newIndexer(holdings, w.tuning.SegmentPages) },
		apply: func(next *state, s *step) error {
			next.Steps, next.MergedTo, next.Complete = s.number+1, s.until, s.until == nil
			return apply(next, s)
		},
	}, pace)
}

// remainder returns what is left of the runs once the keys before until are merged.
func remainder(runs []run, until []byte) []run {
	if until == nil {
		return nil
	}
	left := slices.Clone(runs)
	for i := range left {
		left[i].From = laterKey(left[i].From, until)
	}
	return left
}

func runBytes(runs []run) (bytes int64) {
	for _, r := range runs {
		bytes += r.Bytes
	}
	return bytes
}

// dropDeadRuns frees the tables of runs that the state no longer lists.
func (w *writer) dropDeadRuns() error {
	it, err := w.db.NewIter(within(spaceRuns))
	if err != nil {
		return err
	}
	for ok := it.First(); ok && err == nil; {
		id := binary.BigEndian.Uint32(it.Key()[1:])
		span := pebble.KeyRange{Start: runPrefix(id), End: runPrefix(id + 1)}
		if !slices.ContainsFunc(w.state.Runs, func(r run) bool { return r.ID == id }) {
			err = w.change(func() error { return w.db.Excise(context.Background(), span) })
		}
		ok = it.SeekGE(span.End)
	}
	return cmp.Or(err, it.Close())
}
