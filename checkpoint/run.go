package checkpoint

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv"
)

// run is one call's worth of work on a store.
type run struct {
	RunOptions
	store   work.Store[kv.Info]
	started time.Time
}

func newRun(opts RunOptions) (*run, error) {
	opts, err := opts.withDefaults()
	return &run{RunOptions: opts, started: time.Now()}, err
}

func withRun(ctx context.Context, target work.Target, opts RunOptions, do func(*run) error) (kv.Info, error) {
	r, err := newRun(opts)
	if err != nil {
		return kv.Info{}, err
	}
	settings := tuning.From(ctx)
	settings.FanIn = min(settings.FanIn, r.fanIn())
	if r.store, err = kv.OpenWriter(tuning.With(ctx, settings), target); err != nil {
		return kv.Info{}, err
	}
	err = do(r)
	return r.store.Info(), cmp.Or(err, r.store.Close())
}

// largeRun is the memory from which a run gives up a little time to lower its peak.
const largeRun = 8 * memory.Large

func (r *run) start(ctx context.Context, g *graph.Graph, spec work.Spec, input []string) error {
	r.Progress(Progress{Stage: Preparing})
	need := flat.Of(g).Size().ToMine()
	if err := memory.Check(need); err != nil {
		return err
	}
	// Shards merge only if one search dealt them all.
	if spec.Algorithm == string(Auto) && spec.Shards > 1 && r.store.BegunByOverlay(ctx, flat.Of(g), spec) {
		spec.Algorithm = work.ExtCOOMA
	}
	spec, miner, err := r.settle(ctx, g, spec)
	if err != nil {
		return err
	}
	var creating errgroup.Group
	creating.Go(func() error { return r.store.Create(ctx, flat.Of(g), spec, input) })
	// While the store reads a large graph, the miner could let go of none of it.
	if need > largeRun {
		if err := creating.Wait(); err != nil {
			return err
		}
	}
	p, err := r.prepare(ctx, g, spec, miner)
	if err := cmp.Or(creating.Wait(), err); err != nil {
		return err
	}
	if err := r.search(ctx, p); err != nil {
		return err
	}
	return r.finish(ctx)
}

func (r *run) resume(ctx context.Context) error {
	if err := r.store.Resume(); err != nil {
		return err
	}
	info := r.store.Info()
	if r.Progress(Progress{Stage: Preparing, Saved: info, Found: info.Connectors}); info.Complete {
		return nil
	}
	if !r.store.Cursor().Mined {
		p, err := r.prepareStored(ctx)
		if err != nil {
			return err
		}
		if err := r.search(ctx, p); err != nil {
			return err
		}
	}
	return r.finish(ctx)
}

// prepareStored refuses a graph that cannot fit: by its counts before it is read, and then by its size.
func (r *run) prepareStored(ctx context.Context) (prepared, error) {
	info := r.store.Info()
	if err := memory.Check(memory.Size{Vertices: int64(info.Vertices), Edges: int64(info.Edges)}.ToMine()); err != nil {
		return prepared{}, err
	}
	g, err := r.store.Graph()
	if err == nil {
		err = memory.Check(g.Size().ToMine())
	}
	if err != nil {
		return prepared{}, err
	}
	return r.prepare(ctx, flat.Public[graph.Graph](g), r.store.Spec(), nil)
}

// search runs the miner from checkpoint to checkpoint, until it ends or must stop.
func (r *run) search(ctx context.Context, p prepared) error {
	cursor, fingerprint := r.store.Cursor(), p.miner.Fingerprint()
	if cursor.Fingerprint == 0 {
		cursor.Fingerprint = fingerprint
		if err := r.store.Commit(work.Checkpoint{Cursor: cursor, Blocks: p.miner.Blocks()}); err != nil {
			return err
		}
	} else if cursor.Fingerprint != fingerprint {
		return fmt.Errorf("%w: its search is not the one that its instance gives", kv.ErrDamaged)
	}
	c := newCrew(ctx, r, p)
	watching, stop := context.WithCancel(ctx)
	defer stop()
	go c.outlook.watch(watching)
	for !r.store.Cursor().Mined {
		err := r.store.Thin(ctx, r.pace(c.progress()))
		if err == nil {
			err = c.workToCheckpoint(ctx)
		}
		if errors.Is(err, work.ErrTask) {
			err = fmt.Errorf("%w: %w", kv.ErrDamaged, err)
		}
		if err == nil && !r.store.Cursor().Mined {
			err = cmp.Or(ctx.Err(), c.enough(), r.overdue())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *run) finish(ctx context.Context) error {
	if live := memory.Live(); live > largeRun/2 {
		memory.Release(int(live)) // the miner
	}
	info := r.store.Info()
	pace := r.pace(Progress{
		Stage: Merging, Saved: info, Block: info.Blocks, Found: info.Connectors,
		Done: max(info.Done, 1-mergeShare), SecondsLeft: info.SecondsLeft,
	})
	pace.Progress(0)
	return r.store.Finish(ctx, pace)
}

func (r *run) overdue() error {
	if r.TimeLimit > 0 && time.Since(r.started) >= r.TimeLimit {
		return fmt.Errorf("%w of time", ErrLimit)
	}
	return nil
}

// mergeWorkerBytes is about what one worker of a merge holds at the greatest fan-in.
const mergeWorkerBytes = 32 << 20

// pace governs a merge, and reports it as p. The last pass moves p's figures on from where they stand.
func (r *run) pace(p Progress) work.Pace {
	pace := work.Pace{
		Workers:  min(r.Workers, int(max(r.Memory/2/mergeWorkerBytes, 1))),
		Every:    r.CheckpointEvery,
		Overdue:  r.overdue,
		Progress: func(float64) { r.Progress(p) },
	}
	if p.Stage != Merging {
		return pace
	}
	began, before, share := time.Now(), p.Done, mergeShare
	if before == 0 {
		share = 1 // a merge of shards is the whole job
	}
	pace.Forecast = func() work.Forecast { return work.Forecast{Done: p.Done, SecondsLeft: p.SecondsLeft} }
	pace.Progress = func(merged float64) {
		if p.Merged, p.Done = merged, min(before+share*merged, 0.999); p.Done > before {
			p.SecondsLeft = time.Since(began).Seconds() * (1 - p.Done) / (p.Done - before)
		}
		r.Progress(p)
	}
	return pace
}
