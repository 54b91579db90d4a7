package checkpoint

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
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

	from        string        // Options.From
	fingerprint func() uint64 // of the miner
	planOnly    bool
	replacing   bool // the store still holds the job that this run is to replace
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
	var info kv.Info
	if !r.replacing {
		info = r.store.Info()
	}
	return info, cmp.Or(err, r.store.Close())
}

// largeRun is the memory from which a run gives up a little time to lower its peak.
const largeRun = 8 * memory.Large

func (r *run) start(ctx context.Context, g *graph.Graph, spec work.Spec, input []string) error {
	r.Progress(Progress{Stage: Preparing})
	size := flat.Of(g).Size()
	// Shards merge only if one algorithm made them all.
	if spec.Algorithm == string(Auto) && spec.Shards > 1 {
		spec.Algorithm = cmp.Or(r.store.AlgorithmOfOtherShards(ctx, r.from, flat.Of(g), spec), spec.Algorithm)
	}
	spec, miner, err := r.resolveAuto(ctx, g, spec)
	if err == nil {
		err = memory.Check(neededBytes(size, spec))
	}
	if err != nil {
		return err
	}
	var creating errgroup.Group
	creating.Go(func() error {
		err := r.store.Create(ctx, flat.Of(g), spec, input)
		if r.replacing = r.replacing && err != nil; err != nil {
			return err
		}
		return r.takeLabels(ctx)
	})
	// The miner frees parts of the graph as it prepares, but not while the store is still reading them.
	if size.ToMine() > largeRun {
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

// takeLabels runs to its end whatever ctx says, since Resume would not know where the labels are.
func (r *run) takeLabels(ctx context.Context) error {
	if r.from == "" {
		return nil
	}
	return r.store.TakeLabels(context.WithoutCancel(ctx), r.from)
}

func (r *run) resume(ctx context.Context) error {
	if err := r.store.Resume(); err != nil {
		return err
	}
	info := r.store.Info()
	if r.Progress(Progress{Stage: Preparing, Saved: info, Found: info.Connectors}); info.Complete {
		return nil
	}
	if err := r.takeLabels(ctx); err != nil {
		return err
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

// prepareStored refuses by its counts a graph that is sure not to fit, before it is read.
func (r *run) prepareStored(ctx context.Context) (prepared, error) {
	info, spec := r.store.Info(), r.store.Spec()
	counts := memory.Size{Vertices: int64(info.Vertices), Edges: int64(info.Edges)}
	if err := memory.Check(neededBytes(counts, spec)); err != nil {
		return prepared{}, err
	}
	g, err := r.store.Graph()
	if err != nil {
		return prepared{}, err
	}
	return r.prepare(ctx, flat.Public[graph.Graph](g), spec, nil)
}

// bind ties the store to the miner's search by its fingerprint, and saves or loads the plan of shards.
// Unless other shards wait for it, the fingerprint is stored only with the first results.
func (r *run) bind(ctx context.Context, miner work.Miner) (err error) {
	cursor, planner := r.store.Cursor(), plannerOf(miner, r.store.Spec())
	switch r.fingerprint = sync.OnceValue(miner.Fingerprint); {
	case cursor.Fingerprint != 0 && cursor.Fingerprint != r.fingerprint():
		err = fmt.Errorf("%w: its search is not the one that its instance gives", kv.ErrDamaged)
	case cursor.Fingerprint == 0 && r.planOnly:
		first := work.Checkpoint{Cursor: work.Cursor{Fingerprint: r.fingerprint()}, Blocks: miner.Blocks()}
		if planner != nil {
			first.Plan = planner.Plan()
		}
		err = r.store.Commit(first)
	}
	if err != nil {
		return err
	}
	if planner != nil && r.from != "" && cursor.NextRoot == 0 {
		if part, found := r.store.PlanIn(ctx, r.from, r.fingerprint()); found {
			_ = planner.UsePlan(part) // without it the shard makes the same plan itself
		}
	}
	return nil
}

// search runs the miner from checkpoint to checkpoint, until it ends or must stop.
func (r *run) search(ctx context.Context, p prepared) error {
	if err := r.bind(ctx, p.miner); err != nil || r.planOnly {
		return err
	}
	workers := newPool(ctx, r, p)
	watching, stop := context.WithCancel(ctx)
	defer stop()
	go workers.forecaster.watch(watching)
	for !r.store.Cursor().Mined {
		err := r.store.CompactRuns(ctx, r.pace(workers.progress()))
		if err == nil {
			err = workers.workToCheckpoint(ctx)
		}
		if errors.Is(err, work.ErrTask) {
			err = fmt.Errorf("%w: %w", kv.ErrDamaged, err)
		}
		if err == nil && !r.store.Cursor().Mined {
			err = cmp.Or(ctx.Err(), workers.atLimit(), r.overdue())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *run) finish(ctx context.Context) error {
	if r.planOnly {
		return nil
	}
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
