package checkpoint_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"pgregory.net/rapid"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv"
	"github.com/cooma/cooma/overlay"
)

func TestANewShardTakesTheAlgorithmOfTheOthers(t *testing.T) {
	for fixture, want := range map[string]string{"format2/half-shard": work.ExtCOOMA, "format3/half-grown-shard": work.Grow} {
		root := t.TempDir()
		if err := os.CopyFS(filepath.Join(root, "0"), os.DirFS("../kv/testdata/"+fixture)); err != nil {
			t.Fatal(err)
		}
		g, _ := storedJob(t, filepath.Join(root, "0"))
		store, err := kv.OpenWriter(t.Context(), work.Target{Dir: filepath.Join(root, "1"), Create: true})
		if err != nil {
			t.Fatal(err)
		}
		taken := func(minItems int) string {
			spec := work.Spec{MinSize: 1, MinItems: minItems, Shard: 1, Shards: 2}
			return store.AlgorithmOfOtherShards(t.Context(), "", flat.Of(g), spec)
		}
		if same, other := taken(1), taken(2); same != want || other != "" || store.Close() != nil {
			t.Errorf("%s: %q for the same job, and %q for another", fixture, same, other)
		}
	}
}

// A shard that reads the plan must hold just what it would have without it, so that both kinds merge.
func TestAStoredPlanDealsWhatEachShardWould(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g, ctx := oracle.Draw(t), tinyOn(vfs.NewMem())
		opts := optionsOf(oracle.DrawSpec(t, g))
		opts.Shards = rapid.IntRange(2, 5).Draw(t, "shards")
		if info, err := checkpoint.PlanShards(ctx, "/plan/store", g, opts); err != nil || info.Connectors != 0 || info.Complete {
			t.Fatal(info, err)
		}
		opts.Shard = rapid.IntRange(0, opts.Shards-1).Draw(t, "shard")
		if _, err := checkpoint.Mine(ctx, "/alone", g, opts); err != nil {
			t.Fatal(err)
		}
		want, _ := verified(ctx, t, "/alone")
		opts.From, opts.RunOptions = "/plan/store", drawRun(t)
		_, err := checkpoint.Mine(ctx, dir, g, opts)
		for errors.Is(err, checkpoint.ErrLimit) {
			_, err = checkpoint.Resume(ctx, dir, drawRun(t))
		}
		if err != nil {
			t.Fatal(err)
		}
		expectFinished(ctx, t, dir, want)
	})
}

// The plan here is false: it deals nothing. So a shard that uses it finds less, and one of another job must not.
func TestAPlanIsUsedOnlyForItsOwnJob(t *testing.T) {
	ctx, g := tinyOn(vfs.NewMem()), oracle.Random(3, 60, 7, 0.1, 0.7)
	spec := work.Spec{Algorithm: work.ExtCOOMA, MinSize: 1, MinItems: 1, Shards: 2}
	miner, err := overlay.NewMiner(ctx, g, spec)
	if err != nil {
		t.Fatal(err)
	}
	store, err := kv.OpenWriter(ctx, work.Target{Dir: "/plan", Create: true})
	if err != nil {
		t.Fatal(err)
	}
	empty := work.Checkpoint{Cursor: work.Cursor{Fingerprint: miner.Fingerprint()}, Plan: make([][]byte, 2)}
	if err := errors.Join(store.Create(ctx, flat.Of(g), spec, nil), store.Commit(empty), store.Close()); err != nil {
		t.Fatal(err)
	}
	for i, opts := range []checkpoint.Options{
		{MinItems: 1, Shard: 1, Shards: 2},
		{MinItems: 1, Shard: 1, Shards: 3},
		{MinItems: 1, Shard: 1, Shards: 2, MaxSize: 20},
		{MinItems: 1, Shard: 1, Shards: 2, Algorithm: checkpoint.COOMA},
	} {
		alone := mustMine(ctx, t, fmt.Sprint("/alone", i), g, opts, nil)
		opts.From = "/plan"
		if info := mustMine(ctx, t, fmt.Sprint("/from", i), g, opts, nil); (info.Connectors < alone.Connectors) != (i == 0) {
			t.Errorf("job %d has %d connectors, and %d without the plan", i, info.Connectors, alone.Connectors)
		}
	}
}

func TestLabelsFollowTheirNamesIntoNewStores(t *testing.T) {
	ctx := tinyOn(vfs.NewMem())
	path := func(names ...string) *graph.Graph {
		var b graph.Builder
		for i, name := range names {
			b.AddItem(b.Vertex(name), b.Item("x"))
			b.AddEdge(uint32(max(i-1, 0)), uint32(i))
		}
		return b.Build()
	}
	old, changed := path("2", "10", "b", "d"), path("1", "10", "c", "d", "e")
	mustMine(ctx, t, "/old", old, checkpoint.Options{}, nil)
	setLabels(ctx, t, "/old", []string{"two", "ten", "", "dee"})
	mustMine(ctx, t, "/same", old, checkpoint.Options{From: "/old", MinSize: 2}, nil)
	for k := range 2 {
		mustMine(ctx, t, fmt.Sprint("/shard", k), changed, checkpoint.Options{From: "/old", Shard: k, Shards: 2}, nil)
	}
	if _, err := checkpoint.Merge(ctx, "/merged", []string{"/shard0", "/shard1"}, checkpoint.RunOptions{}); err != nil {
		t.Fatal(err)
	}
	for store, want := range map[string][]string{"/same": {"two", "ten", "b", "dee"}, "/merged": {"1", "ten", "c", "dee", "e"}} {
		if rows, _ := verified(ctx, t, store); !reflect.DeepEqual(rows[0].VertexLabels, want) {
			t.Errorf("%s has %+v", store, rows[0])
		}
	}
}

func setLabels(ctx context.Context, t *testing.T, dir string, vertices []string) {
	t.Helper()
	store, err := kv.Open(ctx, dir)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(store.SetLabels(ctx, vertices, nil), store.Close()); err != nil {
		t.Fatal(err)
	}
}
