package checkpoint

import (
	"context"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv"
)

// Mine finds g's connectors and stores them in the folder dir, which it creates.
// If dir already holds the same job, Mine resumes it. Any other is [kv.ErrMismatch], unless
// Overwrite is set: then a kill at any moment leaves the old store whole, or the new one ready to resume.
//
// It returns the store's description as of its last checkpoint, even with an
// error. When ctx ends or a limit is reached it makes a checkpoint first, and
// the error is ctx's or [ErrLimit].
func Mine(ctx context.Context, dir string, g *graph.Graph, opts Options) (kv.Info, error) {
	return mine(ctx, dir, g, opts, false)
}

// PlanShards stores g in the folder dir, with the plan that would otherwise be made by each of opts.Shards
// shards, and mines nothing. Give the folder to each shard as [Options.From]. It is an unfinished shard 0.
func PlanShards(ctx context.Context, dir string, g *graph.Graph, opts Options) (kv.Info, error) {
	opts.Shard = 0
	return mine(ctx, dir, g, opts, true)
}

func mine(ctx context.Context, dir string, g *graph.Graph, opts Options, planOnly bool) (kv.Info, error) {
	spec, err := opts.spec(g)
	if err != nil {
		return kv.Info{}, err
	}
	if opts.Overwrite && disk.Same(dir, opts.From) {
		return kv.Info{}, badOptions("%s is also the input, so it cannot be replaced; mine into a new folder", dir)
	}
	g = flat.Public[graph.Graph](withDirection(flat.Of(g), spec))
	target := work.Target{Dir: dir, Create: true, Overwrite: opts.Overwrite}
	return withRun(ctx, target, opts.RunOptions, func(r *run) error {
		if r.from, r.planOnly = opts.From, planOnly; !r.store.Exists() {
			return r.start(ctx, g, spec, opts.Input)
		}
		switch err := r.store.Expect(flat.Of(g), spec); {
		case opts.Overwrite && (err != nil || r.store.IsUnfinishedMerge()):
			r.replacing = true
			return r.start(ctx, g, spec, opts.Input)
		case err != nil:
			const overwrite = diagnostic.Option("overwrite")
			advice := diagnostic.Textf("%s to replace this one", overwrite)
			if !r.store.Info().Complete {
				advice = diagnostic.Textf("cooma resume to finish this one, or %s to replace it", overwrite)
			}
			return diagnostic.Errorf("store-mismatch", "%w, or %s", err, advice)
		}
		return r.resume(ctx)
	})
}

// Resume continues the job in dir, and returns as [Mine] does. On a finished store it does nothing.
func Resume(ctx context.Context, dir string, opts RunOptions) (kv.Info, error) {
	return withRun(ctx, work.Target{Dir: dir}, opts, func(r *run) error { return r.resume(ctx) })
}

// Merge joins the finished stores of all the shards of one job into a store in
// dir, and leaves them as they are. If it is stopped, the same call continues it.
// A missing, repeated, unfinished or foreign shard is [kv.ErrMismatch].
func Merge(ctx context.Context, dir string, shards []string, opts RunOptions) (kv.Info, error) {
	r, err := newRun(opts)
	if err != nil {
		return kv.Info{}, err
	}
	r.Progress(Progress{Stage: Preparing})
	return kv.MergeShards(ctx, work.Target{Dir: dir, Create: true}, shards, r.pace(Progress{Stage: Merging}))
}

// Cover describes the work that [Mine] has ahead.
type Cover struct {
	BaseConnectors int       // after the reductions; 0 for COPINE and Grow, which use none
	Blocks         int       // for COPINE, start vertices; for Grow, groups of them
	Algorithm      Algorithm // the one that would run
}

// Plan returns the cover that [Mine] would use. It writes nothing.
func Plan(ctx context.Context, g *graph.Graph, opts Options) (Cover, error) {
	spec, err := opts.spec(g)
	if err != nil {
		return Cover{}, err
	}
	r, err := opts.withDefaults()
	if err != nil {
		return Cover{}, err
	}
	spec, m, err := r.resolveAuto(ctx, g, spec)
	if err == nil && m == nil {
		m, err = r.newMiner(ctx, g, spec)
	}
	if err != nil {
		return Cover{}, err
	}
	return Cover{m.BaseConnectors(), m.Blocks(), Algorithm(spec.Algorithm)}, nil
}
