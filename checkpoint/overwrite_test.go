package checkpoint_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

const replacedVertices = 14

// overwriting replaces a labelled store, which is finished unless it is stopped after some connectors.
func overwriting(stopAt int64) scenario {
	old, g := oracle.Random(5, replacedVertices, 5, 0.3, 0.65), oracle.Random(7, 9, 4, 0.3, 0.65)
	s := mining(g, checkpoint.Options{MinItems: 1, Overwrite: true})
	s.prepare = func(ctx context.Context, t *testing.T) {
		opts, stopped := checkpoint.Options{MinItems: 1}, error(nil)
		if opts.Workers, opts.MaxConnectors = 1, stopAt; stopAt > 0 {
			stopped = checkpoint.ErrLimit
		}
		mustMine(ctx, t, dir, old, opts, stopped)
		setLabels(ctx, t, dir, slices.Repeat([]string{"old"}, old.NumVertices()))
	}
	s.inspect = func(ctx context.Context, t *testing.T, saved int64) {
		rows, info := verified(ctx, t, dir)
		want := s.want
		if info.Vertices == old.NumVertices() {
			if want = answer(old, checkpoint.Options{MinItems: 1}); saved > 0 || info.Complete != (stopAt == 0) || int64(len(rows)) < stopAt {
				t.Fatalf("the old store is back, or is not whole: %+v", info)
			}
			for i := range want {
				want[i].VertexLabels = slices.Repeat([]string{"old"}, len(want[i].Vertices))
			}
		}
		if _, err := checkpoint.Resume(ctx, dir, checkpoint.RunOptions{}); err != nil {
			t.Fatal(err)
		}
		// A finished store is only read, so a marker that was never renamed stays beside it.
		_ = disk.From(ctx).Remove(dir + "/COOMA.tmp")
		expectFinished(ctx, t, dir, want)
	}
	return s
}

func TestOverwriteReplacesStoresOfEveryFormatAndState(t *testing.T) {
	g, opts := oracle.Exponential(5), checkpoint.Options{MinItems: 1, Overwrite: true}
	fixtures, _ := filepath.Glob("../kv/testdata/format*/*")
	for _, fixture := range fixtures {
		if name := filepath.Base(fixture); name != "finished" && name != "half-mined" && name != "half-gathered" {
			continue
		}
		store := t.TempDir()
		if err := os.CopyFS(store, os.DirFS(fixture)); err != nil {
			t.Fatal(err)
		}
		if info := mustMine(t.Context(), t, store, g, opts, nil); info.Format != currentFormat(t) {
			t.Errorf("%s became format %d", fixture, info.Format)
		}
		expectFinished(t.Context(), t, store, answer(g, opts))
	}
}

func TestOverwriteFreesTheOldTablesAndMendsADamagedStore(t *testing.T) {
	ctx, store := t.Context(), t.TempDir()
	g, opts := oracle.Exponential(3), checkpoint.Options{MinItems: 1, Overwrite: true}
	for _, damage := range []bool{false, true} {
		mustMine(ctx, t, store, oracle.Exponential(15), opts, nil)
		setLabels(ctx, t, store, slices.Repeat([]string{"old"}, 15))
		if tables, _ := filepath.Glob(filepath.Join(store, "*.sst")); damage && os.Remove(tables[0]) != nil {
			t.Fatal(tables)
		}
		mustMine(ctx, t, store, g, opts, nil)
		expectFinished(ctx, t, store, answer(g, opts))
		bytes := 0
		for name, data := range contents(t, store) {
			if strings.HasSuffix(name, ".sst") || name == "LABELS" {
				bytes += len(data)
			}
		}
		if bytes > 20_000 {
			t.Errorf("%d bytes are left", bytes)
		}
	}
}

func TestOverwriteGoesOnWithTheSameJob(t *testing.T) {
	ctx, g := tinyOn(vfs.NewMem()), oracle.Exponential(9)
	opts := checkpoint.Options{Overwrite: true, RunOptions: checkpoint.RunOptions{MaxConnectors: 20}}
	first := mustMine(ctx, t, dir, g, opts, checkpoint.ErrLimit)
	if second := mustMine(ctx, t, dir, g, opts, checkpoint.ErrLimit); second.Connectors < first.Connectors+20 {
		t.Errorf("%d connectors, and then %d", first.Connectors, second.Connectors)
	}
}

func TestOverwriteRefusals(t *testing.T) {
	ctx, store, other := t.Context(), t.TempDir(), t.TempDir()
	overwrite := func(dir string, opts checkpoint.Options) func() (kv.Info, error) {
		opts.Overwrite = true
		return func() (kv.Info, error) { return checkpoint.Mine(ctx, dir, oracle.Exponential(4), opts) }
	}
	if err := os.WriteFile(filepath.Join(other, "thesis.tex"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	expectRefusal(t, other, kv.ErrNotStore, "thesis.tex", overwrite(other, checkpoint.Options{}))

	var whileRunning error
	opts := checkpoint.Options{}
	opts.Progress = func(p checkpoint.Progress) {
		if p.Stage == checkpoint.Mining && whileRunning == nil {
			_, whileRunning = overwrite(store, checkpoint.Options{})()
		}
	}
	if mustMine(ctx, t, store, oracle.Exponential(6), opts, nil); !errors.Is(whileRunning, kv.ErrBusy) {
		t.Error("during a run:", whileRunning)
	}
	expectRefusal(t, store, checkpoint.ErrOptions, `no item "x"`, overwrite(store, checkpoint.Options{WithItems: []string{"x"}}))

	expectRefusal(t, store, checkpoint.ErrOptions, "also the input", overwrite(store, checkpoint.Options{From: store + "/."}))

	memory.SetLimit(&memory.Limit{Bytes: 1 << 20})
	defer memory.SetLimit(nil)
	before := contents(t, store)
	if info, err := overwrite(store, checkpoint.Options{})(); err == nil || info.Format != 0 || !reflect.DeepEqual(before, contents(t, store)) {
		t.Errorf("without the memory for it: %v, %+v", err, info)
	}
}

// A reader never keeps a run from replacing its store. It then answers for the old store, or says what happened.
func TestAReaderOfAReplacedStore(t *testing.T) {
	ctx, store, old := t.Context(), t.TempDir(), oracle.Exponential(8)
	opts := checkpoint.Options{MinItems: 1, Overwrite: true}
	mustMine(ctx, t, store, old, opts, nil)
	reader, err := kv.Open(ctx, store)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	mustMine(ctx, t, store, oracle.Exponential(5), opts, nil)
	rows, err := oracle.Collect(reader.Query(ctx, kv.Filter{}))
	told := errors.Is(err, kv.ErrBusy) && strings.Contains(fmt.Sprint(err), "was replaced")
	if !reader.Outdated() || !told && !reflect.DeepEqual(rows, answer(old, opts)) {
		t.Errorf("outdated: %v; %d rows; %v", reader.Outdated(), len(rows), err)
	}
}
