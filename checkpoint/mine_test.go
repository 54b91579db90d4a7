package checkpoint_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"pgregory.net/rapid"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

var algorithms = []checkpoint.Algorithm{checkpoint.ExtCOOMA, checkpoint.COOMA, checkpoint.COPINE, checkpoint.Grow}

func drawRun(t *rapid.T) checkpoint.RunOptions {
	return checkpoint.RunOptions{
		Workers:         rapid.SampledFrom([]int{4, 1, 2, 9}).Draw(t, "workers"),
		Memory:          rapid.SampledFrom([]int64{0, 1 << 20}).Draw(t, "memory"),
		MaxConnectors:   rapid.SampledFrom([]int64{0, 40, 150}).Draw(t, "max connectors"),
		TimeLimit:       rapid.SampledFrom([]time.Duration{0, 0, 1}).Draw(t, "time limit"),
		CheckpointEvery: rapid.SampledFrom([]time.Duration{0, time.Millisecond}).Draw(t, "checkpoint every"),
	}
}

func TestEveryWayOfRunningGivesTheDefinition(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g, ctx := oracle.Draw(t), tinyOn(vfs.NewMem())
		if rapid.Bool().Draw(t, "real sizes") {
			ctx = disk.With(context.Background(), vfs.NewMem())
		}
		opts := optionsOf(oracle.DrawSpec(t, g))
		opts.Algorithm = rapid.SampledFrom(append(algorithms, checkpoint.Auto)).Draw(t, "algorithm")
		if opts.Algorithm == checkpoint.COPINE || opts.Algorithm == checkpoint.Grow {
			opts.MinDegree = 0
		}
		expectFinished(ctx, t, mineSomehow(ctx, t, g, opts), answer(g, opts))
	})
}

// mineSomehow mines a job whole or in shards, in runs that stop at random, and returns the folder of the result.
func mineSomehow(ctx context.Context, t *rapid.T, g *graph.Graph, opts checkpoint.Options) (result string) {
	opts.Shards = rapid.SampledFrom([]int{1, 1, 3}).Draw(t, "shards")
	var shards []string
	for opts.Shard = range opts.Shards {
		shard := fmt.Sprint(dir, opts.Shard)
		opts.RunOptions = drawRun(t)
		_, err := checkpoint.Mine(ctx, shard, g, opts)
		for errors.Is(err, checkpoint.ErrLimit) {
			verified(ctx, t, shard)
			_, err = checkpoint.Resume(ctx, shard, drawRun(t))
		}
		if err != nil {
			t.Fatal(err)
		}
		shards = append(shards, shard)
	}
	result = shards[0]
	for err := checkpoint.ErrLimit; opts.Shards > 1 && err != nil; result = dir {
		if _, err = checkpoint.Merge(ctx, dir, shards, drawRun(t)); err != nil && !errors.Is(err, checkpoint.ErrLimit) {
			t.Fatal(err)
		}
	}
	return result
}

func TestExtremeShapesThroughTheStore(t *testing.T) {
	for name, g := range oracle.Shapes() {
		t.Run(name, func(t *testing.T) {
			ctx := disk.With(t.Context(), vfs.NewMem())
			mustMine(ctx, t, dir, g, checkpoint.Options{}, nil)
			expectFinished(ctx, t, dir, answer(g, checkpoint.Options{}))
		})
	}
}

func TestExponentialOutputStopsInsideOneSubtree(t *testing.T) {
	for _, algorithm := range algorithms {
		ctx, g := disk.With(t.Context(), vfs.NewMem()), oracle.Exponential(60)
		opts := checkpoint.Options{MinItems: 1, Algorithm: algorithm, RunOptions: checkpoint.RunOptions{MaxConnectors: 3000}}
		first := mustMine(ctx, t, dir, g, opts, checkpoint.ErrLimit)
		second := mustMine(ctx, t, dir, g, opts, checkpoint.ErrLimit)
		if first.Connectors < 3000 || second.Connectors < first.Connectors+3000 || second.Connectors > 7000 {
			t.Errorf("%s: %d connectors, then %d", algorithm, first.Connectors, second.Connectors)
		}
		verified(ctx, t, dir)
	}
}

func TestCheckpointsFallInsideABlockAndCancellingMakesOne(t *testing.T) {
	ctx, cancel := context.WithCancel(disk.With(t.Context(), vfs.NewMem()))
	defer cancel()
	var saved []int64
	opts := checkpoint.Options{MinItems: 1}
	opts.CheckpointEvery = time.Millisecond
	opts.Progress = func(p checkpoint.Progress) {
		if saved = slices.Compact(append(saved, p.Saved.Connectors)); len(saved) == 6 {
			cancel()
		}
	}
	info := mustMine(ctx, t, dir, oracle.Exponential(60), opts, context.Canceled)
	if info.BlocksDone != 0 || info.Connectors < saved[5] {
		t.Fatalf("saved %v, and then %+v", saved, info)
	}
}

func TestACheckpointFollowsEachBlock(t *testing.T) {
	var done []int
	opts := checkpoint.Options{MinItems: 1}
	opts.Workers = 1
	opts.Progress = func(p checkpoint.Progress) { done = slices.Compact(append(done, p.Saved.BlocksDone)) }
	mustMine(tinyOn(vfs.NewMem()), t, dir, oracle.Exponential(6), opts, nil)
	if !slices.Equal(done, []int{0, 1, 2, 3, 4, 5, 6}) {
		t.Fatal(done)
	}
}

func TestPlainCOOMAHasABlockAnItemButFewTables(t *testing.T) {
	files := vfs.NewMem()
	g := oracle.Path(2000, 2000, func(v, item int) bool { return item <= v && v < item+4 })
	info := mustMine(disk.With(t.Context(), files), t, dir, g, checkpoint.Options{MinItems: 1, Algorithm: checkpoint.COOMA}, nil)
	cover, err := checkpoint.Plan(t.Context(), g, checkpoint.Options{MinItems: 1})
	names, _ := files.List(dir)
	if err != nil || info.Blocks != 2000 || cover.Blocks > 8 || len(names) > 20 {
		t.Fatalf("%d blocks against %d, %d files, %v", info.Blocks, cover.Blocks, len(names), err)
	}
}

func TestBadOptionsWriteNothing(t *testing.T) {
	files := vfs.NewMem()
	for _, opts := range []checkpoint.Options{
		{MinSize: -1}, {MinItems: -1}, {Algorithm: "quick"}, {Shard: 2, Shards: 2}, {Shard: 1},
		{MinDegree: -1}, {MinSize: 3, MaxSize: 2}, {MinDegree: 1, Algorithm: checkpoint.COPINE}, {MinDegree: 1, Algorithm: checkpoint.Grow},
		{Connected: "3-edge"}, {Connected: checkpoint.TwoEdge, MinDegree: 2}, {Connected: checkpoint.Strong},
		{WithVertices: []string{"v9"}}, {WithItems: []string{"v1"}},
		{RunOptions: checkpoint.RunOptions{Workers: -1}}, {RunOptions: checkpoint.RunOptions{TimeLimit: -1}},
	} {
		mustMine(tinyOn(files), t, dir, oracle.Exponential(3), opts, checkpoint.ErrOptions)
	}
	if _, err := kv.Stat(tinyOn(files), dir); !errors.Is(err, kv.ErrNotStore) {
		t.Fatal(err)
	}
}
