package checkpoint_test

import (
	"flag"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv"
)

var newFixtures = flag.String("new-fixtures", "", "write stores of the current format to this new `folder`, such as ../kv/testdata/format2")

// Released stores must open for good: never rewrite or remove a fixture.
func TestStoresOfEveryFormatOpenAndResume(t *testing.T) {
	if *newFixtures != "" {
		writeFixtures(t, *newFixtures)
	}
	formats, _ := filepath.Glob("../kv/testdata/format*")
	if len(formats) == 0 {
		t.Fatal("there are no fixtures")
	}
	for _, format := range formats {
		ctx, root := t.Context(), t.TempDir()
		at := func(name string) string { return filepath.Join(root, name) }
		if err := os.CopyFS(root, os.DirFS(format)); err != nil {
			t.Fatal(err)
		}
		g, opts := storedJob(t, at("finished"))
		want := answer(g, opts)
		expectFinished(ctx, t, at("finished"), want)
		for _, name := range []string{"half-mined", "half-merged", "half-cooma", "half-copine", "half-shard"} {
			if rows, info := verified(ctx, t, at(name)); info.Complete || len(rows) == 0 {
				t.Fatalf("%s is not half done", name)
			}
			if _, err := checkpoint.Resume(ctx, at(name), checkpoint.RunOptions{}); err != nil {
				t.Fatal(name, err)
			}
			if name != "half-shard" {
				expectFinished(ctx, t, at(name), want)
			}
		}
		// A shard that this build plans must fit one that an earlier build did.
		opts.Shard, opts.Shards = 1, 2
		mustMine(ctx, t, at("other-shard"), g, opts, nil)
		if _, err := checkpoint.Merge(ctx, at("all"), []string{at("half-shard"), at("other-shard")}, checkpoint.RunOptions{}); err != nil {
			t.Fatal(err)
		}
		expectFinished(ctx, t, at("all"), want)
	}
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
	return g, checkpoint.Options{MinSize: store.Info().MinSize, MinItems: store.Info().MinItems}
}

func writeFixtures(t *testing.T, folder string) {
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	settings := tuning.Default()
	settings.WordWidth, settings.MatrixWidth, settings.PageBytes, settings.StepBytes = 16, 30, 600, 2000
	ctx, g := tuning.With(t.Context(), settings), oracle.Random(11, 70, 9, 0.08, 0.6)
	mine := func(name string, opts checkpoint.Options, stopAt int64, wantErr error) {
		opts.MinItems, opts.Workers, opts.MaxConnectors = 1, 1, stopAt
		mustMine(ctx, t, filepath.Join(folder, name), g, opts, wantErr)
	}
	mine("finished", checkpoint.Options{}, 0, nil)
	mine("half-mined", checkpoint.Options{}, 200, checkpoint.ErrLimit)
	mine("half-cooma", checkpoint.Options{Algorithm: checkpoint.COOMA}, 200, checkpoint.ErrLimit)
	mine("half-copine", checkpoint.Options{Algorithm: checkpoint.COPINE}, 200, checkpoint.ErrLimit)
	mine("half-shard", checkpoint.Options{Shards: 2}, 60, checkpoint.ErrLimit)
	const limit = time.Second
	mine("half-merged", checkpoint.Options{RunOptions: checkpoint.RunOptions{TimeLimit: limit, Progress: func(p checkpoint.Progress) {
		if p.Stage == checkpoint.Merging {
			time.Sleep(limit)
		}
	}}}, 0, checkpoint.ErrLimit)
}
