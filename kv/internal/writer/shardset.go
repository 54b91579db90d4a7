package writer

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/pages"
)

// shardSet is all the shards of one job, checked and closed again. There may be too many to hold open.
type shardSet struct {
	job    database.State // of the first that was named
	shards []shard        // by number
	totals pages.Totals
}

type shard struct {
	dir        string
	connectors int64
	bytes      int64
}

func checkShards(ctx context.Context, dirs []string) (*shardSet, error) {
	if len(dirs) == 0 {
		return nil, database.Errorf(database.ErrMismatch, "there are no shards to merge")
	}
	set := new(shardSet)
	for _, dir := range dirs {
		s, err := database.Open(ctx, dir, database.ShardCacheBytes)
		if err != nil {
			return nil, err
		}
		if err := cmp.Or(set.add(s, dirs[0]), s.Close(), ctx.Err()); err != nil {
			return nil, err
		}
	}
	var missing []string
	for k, s := range set.shards {
		if s.dir == "" && len(missing) < 20 {
			missing = append(missing, fmt.Sprintf("%d/%d", k, len(set.shards)))
		}
	}
	if missing != nil {
		return nil, database.Errorf(database.ErrMismatch,
			"%d of %d shards are given, and shard %s is missing; give them all",
			len(dirs), len(set.shards), strings.Join(missing, ", "))
	}
	return set, nil
}

func (set *shardSet) add(s *database.DB, firstDir string) error {
	if set.shards == nil {
		set.job, set.shards = s.State, make([]shard, s.State.Shards)
	}
	if err := set.fits(s, firstDir); err != nil {
		return err
	}
	place := &set.shards[s.State.Shard]
	if place.dir != "" {
		return database.Errorf(database.ErrMismatch, "shard %d/%d is repeated, as %s and as %s; give each once",
			s.State.Shard, s.State.Shards, place.dir, s.Dir)
	}
	bytes, err := s.Pebble.EstimateDiskUsage([]byte{database.SpaceConnectors}, []byte{database.SpaceConnectors + 1})
	*place = shard{s.Dir, s.State.Connectors, int64(bytes)}
	set.totals.Add(s.State.Totals)
	return s.Explain(err)
}

// fits fails unless s is a finished shard of the job.
func (set *shardSet) fits(s *database.DB, others string) error {
	job := set.job
	job.Shard = s.State.Shard
	switch how := differences(s.State.Summary, job.Summary); {
	case how != nil:
		return database.Errorf(database.ErrMismatch, "%s does not belong with %s: it was mined %s", s.Dir, others, how)
	case !s.State.Complete && s.Running:
		return database.Errorf(database.ErrBusy,
			"%s (shard %d/%d) is busy: a run is writing to it; wait for that to end", s.Dir, job.Shard, job.Shards)
	case !s.State.Complete:
		return database.Errorf(database.ErrMismatch, "%s (shard %d/%d) is unfinished; cooma resume finishes it",
			s.Dir, job.Shard, job.Shards)
	case s.State.Algorithm != job.Algorithm || s.State.Fingerprint != job.Fingerprint:
		return database.Errorf(database.ErrMismatch,
			"%s does not belong with %s: it was split another way (by %s, against %s)",
			s.Dir, others, s.State.Algorithm, job.Algorithm)
	}
	return nil
}

// with opens the shards in [from, until) for use, once it has seen that they are still those that were checked.
func (set *shardSet) with(ctx context.Context, from, until int, use func([]*database.DB) error) (err error) {
	var open []*database.DB
	defer func() {
		for _, s := range open {
			err = cmp.Or(err, s.Close())
		}
	}()
	for k := from; k < until; k++ {
		s, err := database.Open(ctx, set.shards[k].dir, database.ShardCacheBytes)
		if err != nil {
			return err
		}
		open = append(open, s)
		if err := set.fits(s, "the other shards"); err != nil {
			return err
		}
		if s.State.Shard != k || s.State.Connectors != set.shards[k].connectors {
			return database.Errorf(database.ErrMismatch, "%s was replaced during the merge; run the merge again", s.Dir)
		}
		s.State.Sizes, s.Marker.Sizes = nil, nil // they can be long
	}
	return use(open)
}

// withSources is with for the shards' connectors, with their keys in one form.
func (set *shardSet) withSources(ctx context.Context, from, until int,
	form pages.Form, use func([]database.Source) error) error {
	return set.with(ctx, from, until, func(shards []*database.DB) error {
		var sources []database.Source
		for _, s := range shards {
			sources = append(sources, s.Finished().In(form))
		}
		return use(sources)
	})
}

func (set *shardSet) bytes(from, until int) (sum int64) {
	for _, s := range set.shards[from:until] {
		sum += s.bytes
	}
	return sum
}

func (set *shardSet) graph(ctx context.Context) (g *flat.Graph, err error) {
	err = set.with(ctx, set.job.Shard, set.job.Shard+1, func(first []*database.DB) error {
		stored, err := first[0].Instance().Graph()
		if err != nil {
			return err
		}
		g = flat.Of(stored)
		return first[0].CheckInstance(ctx, stored)
	})
	return g, err
}

// split differs between sets of one job whose shards of the same number may differ.
func (set *shardSet) split() string {
	return fmt.Sprintf("%s/%d/%x", set.job.Algorithm, set.job.Shards, set.job.Fingerprint)
}
