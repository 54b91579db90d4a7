package checkpoint_test

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"unsafe"
	"weak"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv"
)

func TestAnOverlaySearchLetsGoOfTheGraph(t *testing.T) {
	for _, algorithm := range []checkpoint.Algorithm{checkpoint.ExtCOOMA, checkpoint.Auto} {
		asIfLarge := tuning.Default()
		asIfLarge.KeptValues = 0
		ctx, cancel := context.WithCancel(tuning.With(disk.With(t.Context(), vfs.NewMem()), asIfLarge))
		g := oracle.Random(2, 120, 36, 0.6, 0.55)
		arrays, alive := flat.Of(g), true
		items := weak.Make(&arrays.Holdings.Values[0])
		edges, names := weak.Make(&arrays.Adjacency.Values[0]), weak.Make(unsafe.StringData(arrays.VertexNames.Text))
		opts := checkpoint.Options{MinItems: 2, MinSize: 20, Algorithm: algorithm}
		opts.Progress = func(p checkpoint.Progress) {
			if p.Stage == checkpoint.Mining && ctx.Err() == nil {
				runtime.GC()
				alive = edges.Value() != nil || names.Value() != nil || items.Value() != nil
				cancel()
			}
		}
		info, err := checkpoint.Mine(ctx, dir, g, opts)
		if cancel(); !errors.Is(err, context.Canceled) || info.Algorithm != string(checkpoint.ExtCOOMA) || alive {
			t.Errorf("%s ran %s, with the graph alive: %v; %v", algorithm, info.Algorithm, alive, err)
		}
	}
}

func TestAGraphThatCannotFitIsRefused(t *testing.T) {
	ctx, g := tinyOn(vfs.NewMem()), oracle.Exponential(9)
	opts := checkpoint.Options{RunOptions: checkpoint.RunOptions{MaxConnectors: 20}}
	before := mustMine(ctx, t, dir, g, opts, checkpoint.ErrLimit)
	memory.SetLimit(&memory.Limit{Bytes: 1 << 20})
	defer memory.SetLimit(nil)
	_, mining := checkpoint.Mine(ctx, "/other", g, opts)
	after, resuming := checkpoint.Resume(ctx, dir, opts.RunOptions)
	for _, err := range []error{mining, resuming} {
		if short := new(*memory.ShortError); !errors.As(err, short) {
			t.Error("got", err)
		}
	}
	if _, err := kv.Stat(ctx, "/other"); !errors.Is(err, kv.ErrNotStore) || after.Connectors != before.Connectors {
		t.Error(err, after)
	}
}

func TestEachAlgorithmIsHeldToItsOwnNeed(t *testing.T) {
	g := oracle.Random(1, 60, 2, 1, 0.5) // of a dense graph, growth keeps more than overlay
	memory.SetLimit(&memory.Limit{Bytes: flat.Of(g).Size().ToMine()})
	defer memory.SetLimit(nil)
	for algorithm, fits := range map[checkpoint.Algorithm]bool{checkpoint.ExtCOOMA: true, checkpoint.Grow: false} {
		_, err := checkpoint.Mine(tinyOn(vfs.NewMem()), dir, g, checkpoint.Options{MinItems: 1, Algorithm: algorithm})
		if _, short := errors.AsType[*memory.ShortError](err); short == fits || fits && err != nil {
			t.Errorf("%s: %v", algorithm, err)
		}
	}
}
