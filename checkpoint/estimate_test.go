package checkpoint_test

import (
	"context"
	"errors"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv"
)

func within(got, want, factor float64) bool { return got <= want*factor && want <= got*factor }

func withSamplingSteps(t *testing.T, steps float64) context.Context {
	settings := tuning.Default()
	settings.SamplingSteps = steps
	return tuning.With(t.Context(), settings)
}

// A sample of wide connectors costs more than their search, so they are counted whatever the budget.
func TestEstimateCountsWhereSamplingWouldNotPay(t *testing.T) {
	g := oracle.Path(40_000, 24, func(v, item int) bool { return v/1000 != item })
	opts := checkpoint.Options{MinItems: 1, Algorithm: checkpoint.Auto}
	info := mustMine(disk.With(t.Context(), vfs.NewMem()), t, dir, g, opts, nil)
	ladder, err := checkpoint.Estimate(withSamplingSteps(t, 1), g, opts, 1)
	if err != nil || !ladder[0].Exact || ladder[0].Connectors.Expected != float64(info.Connectors) {
		t.Fatal(err, ladder, info.Connectors)
	}
}

func TestEstimateHeedsARule(t *testing.T) {
	g := randomDigraph(1, 70, 26, 0.12, 0.6)
	for _, rule := range rules {
		for _, algorithm := range []checkpoint.Algorithm{checkpoint.ExtCOOMA, checkpoint.Grow} {
			opts := checkpoint.Options{MinItems: 1, MaxSize: 12, Connected: rule, Algorithm: algorithm}
			want := float64(mustMine(disk.With(t.Context(), vfs.NewMem()), t, dir, g, opts, nil).Connectors)
			for steps, exact := range map[float64]bool{1: false, 1e10: true} {
				ladder, err := checkpoint.Estimate(withSamplingSteps(t, steps), g, opts, 1)
				if err != nil {
					t.Fatal(err)
				}
				got := ladder[0].Connectors
				if ladder[0].Exact != exact || want < got.Low || want > got.High || !within(got.Expected, want, 1.5) {
					t.Errorf("%s by %s: %+v, want %v", rule, algorithm, ladder[0], want)
				}
			}
		}
	}
}

func TestEstimateAgreesWithMining(t *testing.T) {
	for exact, g := range map[bool]*graph.Graph{true: oracle.Random(1, 200, 30, 0.05, 0.3), false: oracle.Random(2, 120, 36, 0.6, 0.55)} {
		files, opts := vfs.NewMem(), checkpoint.Options{MinItems: 1}
		info := mustMine(disk.With(t.Context(), files), t, dir, g, opts, nil)
		ladder, err := checkpoint.Estimate(withSamplingSteps(t, 1e8), g, opts, 1)
		if err != nil || len(ladder) < 4 || ladder[0].Exact != exact {
			t.Fatal(err, ladder)
		}
		for _, f := range ladder[:4] {
			want := 0.0
			for _, size := range info.Sizes {
				if size.Size >= f.MinSize {
					want += float64(size.Connectors)
				}
			}
			if c := f.Connectors; want < c.Low || want > c.High || !within(c.Expected, want, 1.5) || (exact && c.Low != c.High) {
				t.Errorf("from size %d: %v, want %v", f.MinSize, c, want)
			}
		}
		bytes := 0.0
		names, _ := files.List(dir)
		for _, name := range names {
			file, _ := files.Stat(files.PathJoin(dir, name))
			bytes += float64(file.Size())
		}
		if !within(ladder[0].Bytes.Expected, bytes, 2) {
			t.Errorf("%v bytes, want %v", ladder[0].Bytes, bytes)
		}
	}
}

func TestARunSaysHowFarItHasComeAndTheStoreRemembers(t *testing.T) {
	for _, algorithm := range algorithms {
		settings := tuning.Default()
		settings.ForecastAfter = 0
		base := tuning.With(disk.With(t.Context(), vfs.NewMem()), settings)
		ctx, cancel := context.WithCancel(base)
		var last checkpoint.Progress
		opts := checkpoint.Options{MinItems: 1, Algorithm: algorithm}
		opts.Workers, opts.Progress = 1, func(p checkpoint.Progress) {
			if last = p; p.Forecasts != nil && p.Done > 0 {
				cancel()
			}
		}
		info := mustMine(ctx, t, dir, oracle.Exponential(40), opts, context.Canceled)
		share := float64(info.Connectors) / (1 << 40)
		if stored, err := kv.Stat(base, dir); err != nil || !within(stored.Done, share, 10) || stored.SecondsLeft < 3600 || last.SecondsLeft < 3600 {
			t.Fatalf("%s: %v of the connectors, but %+v; %v", algorithm, share, stored, err)
		}
		var resumed []float64
		_, err := checkpoint.Resume(disk.With(t.Context(), disk.From(base)), dir, checkpoint.RunOptions{MaxConnectors: 100, Progress: func(p checkpoint.Progress) {
			if p.Stage == checkpoint.Mining {
				resumed = append(resumed, p.Done)
			}
		}})
		if !errors.Is(err, checkpoint.ErrLimit) || resumed[0] < info.Done {
			t.Fatal(err, resumed, info.Done)
		}
	}
}
