package kv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/cooma/cooma/internal/work"
)

// MergeShards is for package checkpoint, whose Merge offers it to other programs.
func MergeShards(ctx context.Context, target work.Target, dirs []string, pace work.Pace) (info Info, err error) {
	var shards []*Store
	defer func() {
		for _, s := range shards {
			err = cmp.Or(err, s.Close())
		}
	}()
	for _, dir := range dirs {
		s, err := openStore(ctx, dir, shardCacheBytes)
		if err != nil {
			return Info{}, err
		}
		shards = append(shards, s)
	}
	if err := checkShards(shards); err != nil {
		return Info{}, err
	}
	w, err := openWriter(ctx, target)
	if err != nil {
		return Info{}, err
	}
	err = w.mergeShards(ctx, shards, pace)
	return w.Info(), cmp.Or(err, w.Close())
}

func checkShards(shards []*Store) error {
	if len(shards) == 0 {
		return errorOf(ErrMismatch, "there are no shards to merge")
	}
	first := shards[0]
	seen := map[int]*Store{}
	for _, s := range shards {
		job := first.Info()
		job.Shard = s.state.Shard
		switch differences := s.state.differences(job); {
		case differences != "":
			return errorOf(ErrMismatch, "%s does not belong with %s: it was mined %s", s.dir, first.dir, differences)
		case !s.state.Complete:
			return errorOf(ErrMismatch, "%s (shard %d/%d) is unfinished; cooma resume finishes it", s.dir, job.Shard, job.Shards)
		case s.state.Algorithm != job.Algorithm || s.state.Fingerprint != first.state.Fingerprint:
			return errorOf(ErrMismatch, "%s does not belong with %s: it was split another way (by %s, against %s)", s.dir, first.dir, s.state.Algorithm, job.Algorithm)
		case seen[job.Shard] != nil:
			return errorOf(ErrMismatch, "shard %d/%d is repeated, as %s and as %s; give each once", job.Shard, job.Shards, seen[job.Shard].dir, s.dir)
		}
		seen[job.Shard] = s
	}
	var missing []string
	for k := 0; k < first.state.Shards && len(missing) < 20; k++ {
		if seen[k] == nil {
			missing = append(missing, fmt.Sprintf("%d/%d", k, first.state.Shards))
		}
	}
	if missing != nil {
		return errorOf(ErrMismatch, "%d of %d shards are given, and shard %s is missing; give them all", len(shards), first.state.Shards, strings.Join(missing, ", "))
	}
	return nil
}

func (w *writer) mergeShards(ctx context.Context, shards []*Store, pace work.Pace) error {
	job := shards[0].state
	g, err := shards[0].Graph()
	if err != nil {
		return err
	}
	spec := work.Spec{Algorithm: job.Algorithm, MinSize: job.MinSize, MinItems: job.MinItems, Shards: 1}
	if !w.Exists() {
		err = w.create(g, spec, state{FromShards: true, Cursor: job.Cursor})
	} else if err = w.Expect(g, spec); err == nil {
		if !w.state.FromShards && !w.state.Complete {
			return errorOf(ErrMismatch, "%s is an unfinished run of its own; merge into a new folder", w.dir)
		}
		err = w.reopen()
	}
	if err != nil || w.state.Complete {
		return err
	}
	var sources []source
	var want Info
	var bytes int64
	for _, s := range shards {
		sources = append(sources, s.finished())
		want.add(s.state.totals())
		n, err := s.db.EstimateDiskUsage([]byte{spaceConnectors}, []byte{spaceConnectors + 1})
		if err != nil {
			return s.explain(err)
		}
		bytes += int64(n)
	}
	return w.finish(ctx, sources, bytes, pace, func(next *state, s *step) error {
		next.add(s.totals)
		if next.Blocks, next.BlocksDone = job.Blocks, job.Blocks; next.Complete && !next.sameTotals(&want) {
			return errors.New("its totals are not the sum of the shards'")
		}
		return nil
	})
}
