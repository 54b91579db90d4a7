package writer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/pages"
)

// MergeShards joins finished shards in the target, and describes that as of its last checkpoint.
func MergeShards(ctx context.Context, target work.Target, dirs []string, pace work.Pace) (merged database.Summary, err error) {
	var shards []*database.DB
	defer func() {
		for _, s := range shards {
			err = cmp.Or(err, s.Close())
		}
	}()
	for _, dir := range dirs {
		s, err := database.Open(ctx, dir, database.ShardCacheBytes)
		if err != nil {
			return merged, err
		}
		shards = append(shards, s)
	}
	if err := checkShards(shards); err != nil {
		return merged, err
	}
	w, err := Open(ctx, target)
	if err != nil {
		return merged, err
	}
	err = w.mergeShards(ctx, shards, pace)
	return w.State.Summary, cmp.Or(err, w.Close())
}

func checkShards(shards []*database.DB) error {
	if len(shards) == 0 {
		return database.Errorf(database.ErrMismatch, "there are no shards to merge")
	}
	first := shards[0]
	seen := map[int]*database.DB{}
	for _, s := range shards {
		job := first.State.Summary
		job.Shard = s.State.Shard
		switch how := differences(s.State.Summary, job); {
		case how != "":
			return database.Errorf(database.ErrMismatch, "%s does not belong with %s: it was mined %s", s.Dir, first.Dir, how)
		case !s.State.Complete:
			return database.Errorf(database.ErrMismatch, "%s (shard %d/%d) is unfinished; cooma resume finishes it", s.Dir, job.Shard, job.Shards)
		case s.State.Algorithm != job.Algorithm || s.State.Fingerprint != first.State.Fingerprint:
			return database.Errorf(database.ErrMismatch, "%s does not belong with %s: it was split another way (by %s, against %s)", s.Dir, first.Dir, s.State.Algorithm, job.Algorithm)
		case seen[job.Shard] != nil:
			return database.Errorf(database.ErrMismatch, "shard %d/%d is repeated, as %s and as %s; give each once", job.Shard, job.Shards, seen[job.Shard].Dir, s.Dir)
		}
		seen[job.Shard] = s
	}
	var missing []string
	for k := 0; k < first.State.Shards && len(missing) < 20; k++ {
		if seen[k] == nil {
			missing = append(missing, fmt.Sprintf("%d/%d", k, first.State.Shards))
		}
	}
	if missing != nil {
		return database.Errorf(database.ErrMismatch, "%d of %d shards are given, and shard %s is missing; give them all", len(shards), first.State.Shards, strings.Join(missing, ", "))
	}
	return nil
}

func (w *Writer) mergeShards(ctx context.Context, shards []*database.DB, pace work.Pace) error {
	job := shards[0].State
	g, err := shards[0].ReadInstance()
	if err != nil {
		return err
	}
	spec := job.Spec
	spec.Shard, spec.Shards = 0, 1
	if !w.Exists() {
		err = w.create(ctx, g, spec, job.Input, database.State{FromShards: true, Cursor: job.Cursor, BitmapsFrom: job.BitmapsFrom})
	} else if err = w.Expect(g, spec); err == nil {
		if !w.State.FromShards && !w.State.Complete {
			return database.Errorf(database.ErrMismatch, "%s is an unfinished run of its own; merge into a new folder", w.Dir)
		}
		if w.State.BitmapsFrom != job.BitmapsFrom && !w.State.Complete {
			return database.Errorf(database.ErrMismatch, "%s was begun from a store of another format; merge into a new folder", w.Dir)
		}
		err = w.reopen()
	}
	if err != nil || w.State.Complete {
		return err
	}
	var sources []database.Source
	var want pages.Totals
	var bytes int64
	for _, s := range shards {
		sources = append(sources, s.Finished())
		want.Add(s.State.Totals)
		n, err := s.Pebble.EstimateDiskUsage([]byte{database.SpaceConnectors}, []byte{database.SpaceConnectors + 1})
		if err != nil {
			return s.Explain(err)
		}
		bytes += int64(n)
	}
	return w.finish(ctx, sources, bytes, pace, func(next *database.State, s *step) error {
		next.Add(s.totals)
		if next.Blocks, next.BlocksDone = job.Blocks, job.Blocks; next.Complete && !next.Equal(want) {
			return errors.New("its totals are not the sum of the shards'")
		}
		return nil
	})
}
