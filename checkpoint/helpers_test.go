package checkpoint_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"pgregory.net/rapid"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv"
)

const dir = "/data/store"

func tinyOn(files vfs.FS) context.Context {
	return tuning.With(disk.With(context.Background(), files), oracle.Tiny())
}

func answer(g *graph.Graph, opts checkpoint.Options) []kv.Connector {
	return oracle.Named(g, oracle.Wanted(g, work.Spec{
		MinSize: opts.MinSize, MinItems: opts.MinItems, MinDegree: opts.MinDegree,
		MaxSize: opts.MaxSize, WithVertices: opts.WithVertices, WithItems: opts.WithItems,
	}), asRow)
}

func optionsOf(spec work.Spec) checkpoint.Options {
	return checkpoint.Options{
		MinSize: spec.MinSize, MinItems: spec.MinItems, MinDegree: spec.MinDegree,
		MaxSize: spec.MaxSize, WithVertices: spec.WithVertices, WithItems: spec.WithItems,
	}
}

// verified returns a store's connectors, once Verify has checked them and the totals.
func verified(ctx context.Context, t rapid.TB, dir string) ([]kv.Connector, kv.Info) {
	t.Helper()
	store, err := kv.Open(ctx, dir)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := oracle.Collect(store.Query(ctx, kv.Filter{}))
	if err := errors.Join(err, store.Verify(ctx, nil), store.Close()); err != nil {
		t.Fatal(err)
	}
	return rows, store.Info()
}

func expectFinished(ctx context.Context, t rapid.TB, dir string, want []kv.Connector) {
	t.Helper()
	got, info := verified(ctx, t, dir)
	if !info.Complete || info.BlocksDone != info.Blocks || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %d connectors, want %d; %+v", len(got), len(want), info)
	}
	names, err := disk.From(ctx).List(dir)
	if err != nil || slices.Contains(names, "tmp") || slices.Contains(names, "COOMA.tmp") {
		t.Fatal("left behind:", names, err)
	}
}

func mustMine(ctx context.Context, t testing.TB, dir string, g *graph.Graph, opts checkpoint.Options, wantErr error) kv.Info {
	t.Helper()
	info, err := checkpoint.Mine(ctx, dir, g, opts)
	if !errors.Is(err, wantErr) {
		t.Fatalf("got %v, want %v", err, wantErr)
	}
	return info
}

func asRow(vertices, items []string, edges int) kv.Connector {
	return kv.Connector{Vertices: vertices, Items: items, Edges: edges}
}
