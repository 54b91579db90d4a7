package checkpoint_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/testkit/oracle"
)

func TestAutoChoosesAlikeInEveryShard(t *testing.T) {
	g := oracle.Random(1, 300, 60, 0.03, 0.9)
	for _, job := range []struct {
		opts checkpoint.Options
		want checkpoint.Algorithm
	}{
		{checkpoint.Options{Algorithm: checkpoint.Auto, MaxSize: 3}, checkpoint.Grow},
		{checkpoint.Options{Algorithm: checkpoint.Auto, MinItems: 50}, checkpoint.Grow},
		{checkpoint.Options{Algorithm: checkpoint.Auto, MinItems: 2, MinSize: 230}, checkpoint.ExtCOOMA},
		{checkpoint.Options{Algorithm: checkpoint.Auto, MaxSize: 3, MinDegree: 30}, checkpoint.ExtCOOMA},
		{checkpoint.Options{Algorithm: checkpoint.Auto, MinItems: 1}, checkpoint.ExtCOOMA},
		{checkpoint.Options{MaxSize: 3}, checkpoint.ExtCOOMA},
	} {
		for k := range 2 {
			job.opts.Shard, job.opts.Shards, job.opts.Workers = k, 1+k, 1+2*k
			if cover, err := checkpoint.Plan(t.Context(), g, job.opts); err != nil || cover.Algorithm != job.want {
				t.Errorf("%+v: %s, %v", job.opts, cover.Algorithm, err)
			}
		}
	}
}

func TestAutoGoesOnWithTheSearchOfARelease(t *testing.T) {
	root := t.TempDir()
	if err := os.CopyFS(root, os.DirFS("../kv/testdata/format2")); err != nil {
		t.Fatal(err)
	}
	store := filepath.Join(root, "half-chosen")
	g, opts := storedJob(t, store)
	opts.Algorithm = checkpoint.Auto
	if info := mustMine(t.Context(), t, store, g, opts, nil); info.Algorithm != string(checkpoint.ExtCOOMA) {
		t.Fatal(info.Algorithm)
	}
	expectFinished(t.Context(), t, store, answer(g, opts))
}

func TestTheLadderOffersOtherThresholdsWhereSizeWouldNotHelp(t *testing.T) {
	g := oracle.Random(1, 400, 40, 0.02, 0.85)
	ladder, err := checkpoint.Estimate(t.Context(), g, checkpoint.Options{MinItems: 1, Algorithm: checkpoint.Auto}, 1)
	if err != nil {
		t.Fatal(err)
	}
	for name, narrower := range map[string]func(checkpoint.Forecast) bool{
		"items": func(f checkpoint.Forecast) bool { return f.MinItems > 1 && f.Connectors.Expected < 1e6 },
		"size":  func(f checkpoint.Forecast) bool { return f.MaxSize > 0 && f.Connectors.Expected < 1e6 },
	} {
		at := slices.IndexFunc(ladder, narrower)
		if at < 0 {
			t.Fatalf("no rung by %s in %+v", name, ladder)
		}
		f := ladder[at]
		if want := countOf(t, g, f); f.Algorithm != checkpoint.Grow || !within(f.Connectors.Expected, want, 1.5) {
			t.Errorf("%+v, want %v connectors", f, want)
		}
	}
}

func countOf(t *testing.T, g *graph.Graph, f checkpoint.Forecast) float64 {
	opts := checkpoint.Options{MinItems: f.MinItems, MaxSize: f.MaxSize, Algorithm: f.Algorithm}
	return float64(mustMine(t.Context(), t, t.TempDir(), g, opts, nil).Connectors)
}

func TestEstimateHeedsItsLimit(t *testing.T) {
	opts := checkpoint.Options{MinItems: 1, RunOptions: checkpoint.RunOptions{TimeLimit: 1}}
	if _, err := checkpoint.Estimate(t.Context(), oracle.Exponential(60), opts, 1); !errors.Is(err, checkpoint.ErrLimit) {
		t.Fatal(err)
	}
}
