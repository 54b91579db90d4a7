package writer_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv"
)

var instance = oracle.Random(3, 40, 9, 0.12, 0.65)

func mineShards(ctx context.Context, t *testing.T, folder string, n int) (dirs []string) {
	for k := range n {
		settings := tuning.From(ctx)
		settings.WideSize = []int{4, 9, 100}[k%3] // shards of different releases have keys of different forms
		ctx := tuning.With(ctx, settings)
		dirs = append(dirs, fmt.Sprintf("%s/%d-of-%d", folder, k, n))
		if _, err := checkpoint.Mine(ctx, dirs[k], instance, checkpoint.Options{MinItems: 1, Shard: k, Shards: n}); err != nil {
			t.Fatal(err)
		}
	}
	return dirs
}

// verified returns a store's connectors, once Verify has checked them.
func verified(ctx context.Context, t *testing.T, dir string) []kv.Connector {
	t.Helper()
	store, err := kv.Open(ctx, dir)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := oracle.Collect(store.Query(ctx, kv.Filter{}))
	if err := errors.Join(err, store.Verify(ctx, nil), store.Close()); err != nil {
		t.Fatal(err)
	}
	return rows
}

func expectAll(ctx context.Context, t *testing.T, dir string) {
	t.Helper()
	want := oracle.Named(instance, oracle.Connectors(instance, 1, 1), func(vertices, items []string, edges int) kv.Connector {
		return kv.Connector{Vertices: vertices, Items: items, Edges: edges}
	})
	if got := verified(ctx, t, dir); !reflect.DeepEqual(got, want) {
		t.Fatalf("got %d connectors, want %d", len(got), len(want))
	}
}

func withFanIn(ctx context.Context, shards int) context.Context {
	settings := oracle.Tiny()
	settings.ShardFanIn = shards
	return tuning.With(ctx, settings)
}

func TestAMergeStoppedAtEveryStepGoesOnWithAnyFanIn(t *testing.T) {
	ctx := disk.With(t.Context(), vfs.NewMem())
	shards := mineShards(withFanIn(ctx, 2), t, "/shards", 7)
	for _, fanIns := range [][]int{{2}, {5, 2, 3, 7}, {7, 7, 3}} {
		dir, stops := fmt.Sprint("/all", fanIns), 0
		for ; stops < 500; stops++ {
			_, err := checkpoint.Merge(withFanIn(ctx, fanIns[stops%len(fanIns)]), dir, shards, checkpoint.RunOptions{TimeLimit: 1})
			if err == nil {
				break
			}
			if verified(ctx, t, dir); !errors.Is(err, checkpoint.ErrLimit) {
				t.Fatal(err)
			}
		}
		if expectAll(ctx, t, dir); stops < 10 {
			t.Fatal("it stopped only", stops, "times")
		}
	}
}

func TestAHalfGatheredMergeRefusesAnotherSplit(t *testing.T) {
	ctx := withFanIn(disk.With(t.Context(), vfs.NewMem()), 2)
	if _, err := checkpoint.Merge(ctx, "/all", mineShards(ctx, t, "/a", 3), checkpoint.RunOptions{TimeLimit: 1}); !errors.Is(err, checkpoint.ErrLimit) {
		t.Fatal(err)
	}
	if _, err := checkpoint.Merge(ctx, "/all", mineShards(ctx, t, "/b", 4), checkpoint.RunOptions{}); !errors.Is(err, kv.ErrMismatch) {
		t.Fatal(err)
	}
}

func TestOneWholeStoreMerges(t *testing.T) {
	ctx := withFanIn(disk.With(t.Context(), vfs.NewMem()), 2)
	if _, err := checkpoint.Merge(ctx, "/all", mineShards(ctx, t, "/a", 1), checkpoint.RunOptions{}); err != nil {
		t.Fatal(err)
	}
	expectAll(ctx, t, "/all")
}

func TestAFaultInAShardIsBlamedOnThatShard(t *testing.T) {
	files := vfs.NewMem()
	ctx := withFanIn(disk.With(t.Context(), files), 2)
	shards := mineShards(ctx, t, "/shards", 3)
	blamed := 0
	merge := func(ctx context.Context, culprit string) {
		t.Helper()
		_ = files.RemoveAll("/all")
		if _, err := checkpoint.Merge(ctx, "/all", shards, checkpoint.RunOptions{Workers: 1}); err != nil {
			if blamed++; !strings.Contains(err.Error(), culprit) || strings.Contains(err.Error(), "/all") {
				t.Fatalf("%s is at fault: %v", culprit, err)
			}
		}
	}
	for _, shard := range shards {
		names, _ := files.List(shard)
		for _, name := range names {
			if data, _ := files.UnsafeGetFileDataBuffer(shard + "/" + name); strings.HasSuffix(name, ".sst") {
				data[9] ^= 1
				merge(ctx, shard)
				data[9] ^= 1
			}
		}
		// A bad disk fails the reads of the shard once the merge has begun.
		merge(disk.With(ctx, errorfs.Wrap(files, errorfs.InjectorFunc(func(op errorfs.Op) error {
			if op.Kind == errorfs.OpFileReadAt && strings.HasPrefix(op.Path, shard) && strings.HasSuffix(op.Path, ".sst") {
				if _, err := files.Stat("/all/tmp"); err == nil {
					return syscall.EIO
				}
			}
			return nil
		}))), shard)
	}
	if blamed < 12 {
		t.Fatal("only", blamed, "merges failed")
	}
}

func TestAShardThatIsReplacedDuringAMergeIsRefused(t *testing.T) {
	files := vfs.NewMem()
	ctx := withFanIn(disk.With(t.Context(), files), 2)
	shards := mineShards(ctx, t, "/shards", 4)
	_, err := checkpoint.Merge(ctx, "/all", shards, checkpoint.RunOptions{Progress: func(p checkpoint.Progress) {
		if p.Merged > 0 && p.Merged < 0.25 {
			_ = files.RemoveAll(shards[3])
			_, _ = vfs.Clone(files, files, shards[2], shards[3])
		}
	}})
	if !errors.Is(err, kv.ErrMismatch) || !strings.Contains(err.Error(), shards[3]) {
		t.Fatal(err)
	}
}
