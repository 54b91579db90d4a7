package writer

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
)

// MergeShards joins finished shards in the target, and describes that as of its last checkpoint.
func MergeShards(ctx context.Context, target work.Target, dirs []string, pace work.Pace) (database.Summary, error) {
	set, err := checkShards(ctx, dirs)
	if err != nil {
		return database.Summary{}, err
	}
	w, err := Open(ctx, target)
	if err != nil {
		return database.Summary{}, err
	}
	if err = w.beginMerge(ctx, set); err == nil {
		err = w.TakeLabels(ctx, dirs[0])
	}
	if err == nil && !w.State.Complete {
		err = w.mergeShards(ctx, set, pace)
	}
	return w.State.Summary, cmp.Or(err, w.Close())
}

// beginMerge creates the target, or checks that it is a merge of these shards.
func (w *Writer) beginMerge(ctx context.Context, set *shardSet) error {
	g, err := set.graph(ctx)
	if err != nil {
		return err
	}
	job, spec := set.job, set.job.Spec
	spec.Shard, spec.Shards = 0, 1
	if !w.Exists() {
		return w.create(ctx, g, spec, job.Input, database.State{FromShards: true, Cursor: job.Cursor})
	}
	if err := w.Expect(g, spec); err != nil {
		return err
	}
	switch s := &w.State; {
	case s.Complete:
	case !s.FromShards:
		return database.Errorf(database.ErrMismatch,
			"%s is an unfinished run of its own; merge into a new folder", w.Dir)
	case len(s.Waiting) > 0 && s.Split != set.split():
		return database.Errorf(database.ErrMismatch,
			"%s is an unfinished merge of other shards of this job; give those, or merge into a new folder", w.Dir)
	}
	return w.reopen()
}

// mergeShards merges the shards straight into the finished connectors if all can be open
// at once. Else it gathers groups of them into runs, and finishes as any run does.
func (w *Writer) mergeShards(ctx context.Context, set *shardSet, pace work.Pace) error {
	all, fanIn := len(set.shards), min(w.tuning.ShardFanIn, database.DescriptorShare())
	conclude := func(next *database.State) error {
		if next.Blocks, next.BlocksDone = set.job.Blocks, set.job.Blocks; next.Complete && !next.Equal(set.totals) {
			return errors.New("its totals are not the sum of the shards'")
		}
		return nil
	}
	waiting := w.State.Waiting
	if len(waiting)+len(w.State.Runs) == 0 {
		if all <= fanIn {
			return set.withSources(ctx, 0, all, w.State.Form, func(sources []database.Source) error {
				return w.finish(ctx, sources, set.bytes(0, all), pace, func(next *database.State, s *step) error {
					next.Add(s.totals)
					return conclude(next)
				})
			})
		}
		waiting = []database.ShardSpan{{Until: all, From: w.State.MergedTo}}
	}
	for ; len(waiting) > 0; waiting = w.State.Waiting {
		if first := waiting[0]; first.Until-first.First > fanIn {
			group, rest := first, first
			group.Until, rest.First = first.First+fanIn, first.First+fanIn
			waiting = slices.Concat([]database.ShardSpan{group, rest}, waiting[1:])
		}
		share := func(shards int) float64 { return float64(shards) / float64(2*all) }
		part := partOf(pace, share(waiting[0].First), share(waiting[0].Until))
		if err := w.gather(ctx, set, waiting, part); err != nil {
			return err
		}
		if err := pace.Overdue(); err != nil {
			return err
		}
	}
	return w.finishRuns(ctx, partOf(pace, 0.5, 1), conclude)
}

// gather merges the first of the waiting spans into a new run.
func (w *Writer) gather(ctx context.Context, set *shardSet, waiting []database.ShardSpan, pace work.Pace) error {
	span, runs, target := waiting[0], w.State.Runs, database.Run{ID: w.newRunID()}
	return set.withSources(ctx, span.First, span.Until, w.State.Form, func(sources []database.Source) error {
		return w.runMerge(ctx, merge{
			sources: sources,
			from:    span.From,
			bytes:   set.bytes(span.First, span.Until),
			prefix:  database.RunPrefix(target.ID),
			apply: func(next *database.State, s *step) error {
				target.Bytes += s.bytes
				next.Add(s.totals)
				next.Runs, next.Waiting, next.Split = append(slices.Clip(runs), target), waiting[1:], set.split()
				if span.From = s.until; s.until != nil {
					next.Waiting = slices.Concat([]database.ShardSpan{span}, waiting[1:])
				}
				return nil
			},
		}, pace)
	})
}

// partOf returns a pace whose progress runs from one fraction of the given pace's to another.
func partOf(pace work.Pace, from, to float64) work.Pace {
	whole := pace.Progress
	pace.Progress = func(done float64) { whole(from + done*(to-from)) }
	return pace
}
