package checkpoint_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv"
)

var newFixtures = flag.String("new-fixtures", "", "write stores of the current format to this new `folder`, such as ../kv/testdata/format4")

// Released stores must open for good: never rewrite or remove a fixture.
func TestStoresOfEveryFormatOpenAndResume(t *testing.T) {
	if *newFixtures != "" {
		writeFixtures(t, *newFixtures)
	}
	for format := range currentFormat(t) {
		t.Run(fmt.Sprint("format ", format+1), func(t *testing.T) { testFixtures(t, format+1) })
	}
}

func testFixtures(t *testing.T, format int) {
	ctx, root := withNarrowForms(t.Context()), t.TempDir()
	if err := os.CopyFS(root, os.DirFS(fmt.Sprint("../kv/testdata/format", format))); err != nil {
		t.Fatal(err)
	}
	finishFixtures(t, root, format)
	// A shard that this build plans must fit one that an earlier build did.
	g, opts := storedJob(t, filepath.Join(root, "finished"))
	names := map[checkpoint.Algorithm]string{checkpoint.ExtCOOMA: "half-shard"}
	if format >= 3 {
		names[checkpoint.Grow] = "half-grown-shard"
	}
	for algorithm, name := range names {
		shards, all := []string{filepath.Join(root, name), t.TempDir()}, t.TempDir()
		opts.Algorithm, opts.Shard, opts.Shards = algorithm, 1, 2
		if format >= 4 {
			opts.From = filepath.Join(root, "planned")
		}
		mustMine(ctx, t, shards[1], g, opts, nil)
		if _, err := checkpoint.Merge(ctx, all, shards, checkpoint.RunOptions{}); err != nil {
			t.Fatal(err)
		}
		expectFinished(ctx, t, all, answer(g, opts))
	}
}

// withNarrowForms gives new shards other keys than a fixture has, and their merge several steps.
func withNarrowForms(ctx context.Context) context.Context {
	settings := tuning.Default()
	settings.WideSize, settings.PageBytes, settings.StepBytes = 5, 200, 1000
	return tuning.With(ctx, settings)
}

func currentFormat(t *testing.T) int {
	return mustMine(tinyOn(vfs.NewMem()), t, dir, oracle.Exponential(2), checkpoint.Options{}, nil).Format
}

func finishFixtures(t *testing.T, root string, format int) {
	ctx, names := withNarrowForms(t.Context()), []string{"finished", "half-mined", "half-merged", "half-cooma", "half-copine", "half-shard"}
	if format >= 2 {
		names = append(names, "half-chosen", "half-gathered", "half-thinned")
	}
	if format >= 3 {
		names = append(names, "half-grown", "half-grown-shard", "finished-folded", "half-folded")
	}
	if format >= 4 {
		names = append(names, "finished-strong", "half-strong", "half-2-edge", "half-2-vertex")
	}
	for _, name := range names {
		store := filepath.Join(root, name)
		g, opts := storedJob(t, store)
		if rows, info := verified(ctx, t, store); info.Complete != strings.HasPrefix(name, "finished") || len(rows) == 0 {
			t.Fatalf("%s of format %d is not what its name says", name, format)
		}
		var info kv.Info
		var err error
		if name == "half-gathered" {
			info, err = checkpoint.Merge(ctx, store, mineThirds(ctx, t, g), checkpoint.RunOptions{})
		} else {
			info, err = checkpoint.Resume(ctx, store, checkpoint.RunOptions{})
		}
		if err != nil || info.Format != format {
			t.Fatalf("%s of format %d ends in format %d: %v", name, format, info.Format, err)
		}
		if opts.Connected != "" {
			expectFinished(ctx, t, store, answerUnderRule(g, opts))
		} else if !strings.HasSuffix(name, "-shard") {
			expectFinished(ctx, t, store, answer(g, opts))
		}
	}
}

func mineThirds(ctx context.Context, t *testing.T, g *graph.Graph) (shards []string) {
	for k := range 3 {
		shards = append(shards, t.TempDir())
		mustMine(ctx, t, shards[k], g, checkpoint.Options{MinItems: 1, Shard: k, Shards: 3}, nil)
	}
	return shards
}

func storedJob(t *testing.T, dir string) (*graph.Graph, checkpoint.Options) {
	store, err := kv.Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	g, err := store.Graph()
	if err != nil {
		t.Fatal(err)
	}
	i := store.Info()
	return g, checkpoint.Options{
		MinSize: i.MinSize, MinItems: i.MinItems, MinDegree: i.MinDegree, Connected: checkpoint.Connectivity(i.Connected),
		MaxSize: i.MaxSize, WithVertices: i.WithVertices, WithItems: i.WithItems,
	}
}

func writeFixtures(t *testing.T, folder string) {
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	settings := tuning.Default()
	settings.WordWidth, settings.MatrixWidth, settings.PageBytes, settings.StepBytes = 16, 30, 300, 600
	settings.PieceBytes, settings.WideSize, settings.ShardFanIn = 100, 12, 2
	ctx, g := tuning.With(t.Context(), settings), oracle.Random(11, 70, 9, 0.08, 0.6)
	mine := func(name string, opts checkpoint.Options, stopAt int64, wantErr error) {
		opts.MinItems, opts.Workers, opts.MaxConnectors = 1, 1, stopAt
		mustMine(ctx, t, filepath.Join(folder, name), g, opts, wantErr)
	}
	mine("finished", checkpoint.Options{}, 0, nil)
	mine("half-mined", checkpoint.Options{}, 200, checkpoint.ErrLimit)
	mine("half-cooma", checkpoint.Options{Algorithm: checkpoint.COOMA}, 200, checkpoint.ErrLimit)
	mine("half-copine", checkpoint.Options{Algorithm: checkpoint.COPINE}, 200, checkpoint.ErrLimit)
	mine("half-grown", checkpoint.Options{Algorithm: checkpoint.Grow}, 200, checkpoint.ErrLimit)
	mine("half-grown-shard", checkpoint.Options{Algorithm: checkpoint.Grow, Shards: 2}, 60, checkpoint.ErrLimit)
	mine("half-shard", checkpoint.Options{Shards: 2}, 60, checkpoint.ErrLimit)
	mine("half-chosen", checkpoint.Options{MinDegree: 1, MaxSize: 30, WithVertices: []string{"v3"}, WithItems: []string{"i0"}}, 10, checkpoint.ErrLimit)
	// Past its time limit, a run stops after one step.
	overdue := checkpoint.RunOptions{TimeLimit: 1}
	if _, err := checkpoint.Merge(ctx, filepath.Join(folder, "half-gathered"), mineThirds(ctx, t, g), overdue); !errors.Is(err, checkpoint.ErrLimit) {
		t.Fatal(err)
	}
	random := g
	// The connectors of a path are stretches, whose keys fold.
	g = oracle.Path(300, 8, func(v, item int) bool { return v >= 15*item && v < 15*(item+8)+item*item })
	mine("finished-folded", checkpoint.Options{Algorithm: checkpoint.Grow}, 0, nil)
	mine("half-folded", checkpoint.Options{}, 12, checkpoint.ErrLimit)
	g = randomDigraph(4, 12, 8, 0.25, 0.8)
	mine("finished-strong", checkpoint.Options{Connected: checkpoint.Strong}, 0, nil)
	mine("half-strong", checkpoint.Options{Connected: checkpoint.Strong}, 10, checkpoint.ErrLimit)
	g = oracle.Random(4, 12, 14, 0.45, 0.8)
	mine("half-2-edge", checkpoint.Options{Connected: checkpoint.TwoEdge}, 10, checkpoint.ErrLimit)
	mine("half-2-vertex", checkpoint.Options{Connected: checkpoint.TwoVertex, Algorithm: checkpoint.Grow}, 10, checkpoint.ErrLimit)
	g = random
	if _, err := checkpoint.PlanShards(ctx, filepath.Join(folder, "planned"), g, checkpoint.Options{MinItems: 1, Shards: 2}); err != nil {
		t.Fatal(err)
	}
	const limit = time.Second
	mine("half-merged", checkpoint.Options{RunOptions: checkpoint.RunOptions{TimeLimit: limit, Progress: func(p checkpoint.Progress) {
		if p.Stage == checkpoint.Merging {
			time.Sleep(limit)
		}
	}}}, 0, checkpoint.ErrLimit)
	settings.BufferBytes, settings.FanIn, settings.StepBytes = 2500, 2, 200
	ctx = tuning.With(ctx, settings)
	mine("half-thinned", checkpoint.Options{}, 200, checkpoint.ErrLimit)
	if _, err := checkpoint.Resume(ctx, filepath.Join(folder, "half-thinned"), overdue); !errors.Is(err, checkpoint.ErrLimit) {
		t.Fatal(err)
	}
}
