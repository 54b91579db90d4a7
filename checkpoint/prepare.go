package checkpoint

import (
	"context"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/miners/copine"
	"github.com/cooma/cooma/internal/miners/grow"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay"
)

// prepared is a search that is ready to run. It keeps the graph alive only if its miner does.
type prepared struct {
	miner   work.Miner
	model   model
	sampler func(context.Context) (work.Sampler, error)
}

// prepare takes a spec whose algorithm is decided, and its miner if there is one already.
func (o RunOptions) prepare(ctx context.Context, g *graph.Graph, spec work.Spec,
	miner work.Miner) (p prepared, err error) {
	p.model = o.newModel(g, spec)
	p.sampler = func(context.Context) (work.Sampler, error) { return miner.(work.Sampler), nil }
	if spec.Algorithm == work.COPINE {
		p.sampler = func(ctx context.Context) (work.Sampler, error) {
			return RunOptions{Workers: 1}.newSampler(ctx, g, spec)
		}
	}
	if miner == nil {
		miner, err = o.newMiner(ctx, g, spec)
	}
	p.miner = miner
	return p, err
}

// neededBytes is the peak of memory that the spec's search takes on a graph of this size.
func neededBytes(size memory.Size, spec work.Spec) int64 {
	bytes := size.ToMine()
	if spec.Algorithm == work.Grow {
		bytes = size.ToGrow()
	}
	if spec.Connected != "" {
		bytes += size.ToFilter()
	}
	if spec.Connected != "" || spec.MinItems == 0 {
		bytes = max(bytes, size.ToSplit())
	}
	return bytes
}

// plannerOf returns nil unless the miner's shards have a plan that can be stored.
func plannerOf(miner work.Miner, spec work.Spec) work.Planner {
	if filtered, ok := miner.(filteredMiner); ok {
		miner = filtered.Miner
	}
	if planner, ok := miner.(work.Planner); ok && spec.Shards > 1 {
		return planner
	}
	return nil
}

// newMiner prepares the spec's search, behind the filter of its rule if it has one.
func (o RunOptions) newMiner(ctx context.Context, g *graph.Graph, spec work.Spec) (work.Miner, error) {
	if err := memory.Check(neededBytes(flat.Of(g).Size(), spec)); err != nil {
		return nil, err
	}
	if spec.Connected == "" {
		return o.newSearch(ctx, g, spec)
	}
	filter, pruned, spec := newRuleFilter(flat.Of(g), spec)
	miner, err := o.newSearch(ctx, flat.Public[graph.Graph](pruned), spec)
	return filteredMiner{miner, filter}, err
}

func (o RunOptions) newSearch(ctx context.Context, g *graph.Graph, spec work.Spec) (work.Miner, error) {
	settings := tuning.From(ctx)
	settings.Workers = o.Workers
	switch ctx = tuning.With(ctx, settings); spec.Algorithm {
	case work.COPINE:
		return copine.NewMiner(flat.Of(g), spec, o.tableBytes()), nil
	case work.Grow:
		return grow.NewMiner(ctx, flat.Of(g), spec)
	}
	return overlay.NewMiner(ctx, g, spec)
}

// newSampler prepares the spec's search for all its shards together. ExtCOOMA stands in for COPINE.
func (o RunOptions) newSampler(ctx context.Context, g *graph.Graph, spec work.Spec) (work.Sampler, error) {
	if spec.Shard, spec.Shards = 0, 1; spec.Algorithm == work.COPINE {
		spec.Algorithm = work.ExtCOOMA
	}
	miner, err := o.newMiner(ctx, g, spec)
	if err != nil {
		return nil, err
	}
	return miner.(work.Sampler), nil
}
