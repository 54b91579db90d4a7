package checkpoint_test

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func contents(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		files[entry.Name()] = string(data)
	}
	return files
}

// expectRefusal checks that do fails in this way and leaves dir as it was.
func expectRefusal(t *testing.T, dir string, kind error, text string, do func() (kv.Info, error)) {
	t.Helper()
	before := contents(t, dir)
	if _, err := do(); !errors.Is(err, kind) || !strings.Contains(diagnostic.Of(err).Message().ForCommand(), text) {
		t.Errorf("got %v, want %v with %q", err, kind, text)
	}
	if !maps.Equal(before, contents(t, dir)) {
		t.Errorf("the refusal %q changed the folder", text)
	}
}

func TestMineRefusesWhatIsNotItsJob(t *testing.T) {
	dir, g := t.TempDir(), oracle.Exponential(10)
	mine := func(n int, opts checkpoint.Options) func() (kv.Info, error) {
		return func() (kv.Info, error) { return checkpoint.Mine(t.Context(), dir, oracle.Exponential(n), opts) }
	}
	mustMine(t.Context(), t, dir, g, checkpoint.Options{RunOptions: checkpoint.RunOptions{MaxConnectors: 5}}, checkpoint.ErrLimit)
	expectRefusal(t, dir, kv.ErrMismatch, "another instance", mine(9, checkpoint.Options{}))
	expectRefusal(t, dir, kv.ErrMismatch, "--min-size 1, not 2", mine(10, checkpoint.Options{MinSize: 2}))
	expectRefusal(t, dir, kv.ErrMismatch, "--min-items 0, not 3", mine(10, checkpoint.Options{MinItems: 3}))
	expectRefusal(t, dir, kv.ErrMismatch, "--min-degree 0, not 2", mine(10, checkpoint.Options{MinDegree: 2}))
	expectRefusal(t, dir, kv.ErrMismatch, "--max-size 0, not 4", mine(10, checkpoint.Options{MaxSize: 4}))
	expectRefusal(t, dir, kv.ErrMismatch, "without --with-vertex", mine(10, checkpoint.Options{WithVertices: []string{"v1", "v1"}}))
	expectRefusal(t, dir, kv.ErrMismatch, "without --with-item", mine(10, checkpoint.Options{WithItems: []string{"i2", "i1"}}))
	expectRefusal(t, dir, kv.ErrMismatch, "--shard 0/1, not 1/2", mine(10, checkpoint.Options{Shard: 1, Shards: 2}))

	if err := os.WriteFile(filepath.Join(dir, "COOMA"), []byte("cooma store, format 999\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	expectRefusal(t, dir, kv.ErrNotStore, "newer cooma", mine(10, checkpoint.Options{}))

	dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "thesis.tex"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	expectRefusal(t, dir, kv.ErrNotStore, "thesis.tex", mine(10, checkpoint.Options{}))
}

func TestAFolderThatOnlyAFileManagerHasUsedIsEmpty(t *testing.T) {
	for _, name := range []string{".DS_Store", "._.DS_Store", "Thumbs.db", "desktop.ini"} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
		mustMine(t.Context(), t, dir, oracle.Exponential(2), checkpoint.Options{}, nil)
	}
}

func TestOneWriterAndManyReaders(t *testing.T) {
	ctx, dir, g := t.Context(), t.TempDir(), oracle.Exponential(10)
	opts, looked := checkpoint.Options{}, false
	opts.MaxConnectors = 5
	opts.Progress = func(p checkpoint.Progress) {
		if p.Stage != checkpoint.Mining {
			return
		}
		reader, openErr := kv.Open(ctx, dir)
		if openErr == nil {
			defer reader.Close()
		}
		_, resumeErr := checkpoint.Resume(ctx, dir, checkpoint.RunOptions{})
		info, err := kv.Stat(ctx, dir)
		if looked = true; openErr != nil || !reader.Info().Running || !errors.Is(resumeErr, kv.ErrBusy) || err != nil || !info.Running || info.Blocks != 10 {
			t.Errorf("during a run: %v; %v; %v; %+v", openErr, resumeErr, err, info)
		}
	}
	if mustMine(ctx, t, dir, g, opts, checkpoint.ErrLimit); !looked {
		t.Fatal("no progress was reported")
	}
	reader, err := kv.Open(ctx, dir)
	if err != nil {
		t.Fatal(err)
	}
	before := contents(t, dir)
	if verified(ctx, t, dir); !maps.Equal(before, contents(t, dir)) {
		t.Error("a reader changed the store")
	}
	mustMine(ctx, t, dir, g, checkpoint.Options{}, nil)
	if err := reader.Verify(ctx, nil); err != nil || reader.Info().Complete || !reader.Outdated() {
		t.Errorf("after the run, its reader has %+v, %v", reader.Info(), err)
	}
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
}

func TestMergeNamesTheShardAtFault(t *testing.T) {
	ctx, root, g := t.Context(), t.TempDir(), oracle.Exponential(14)
	at := func(name string) string { return filepath.Join(root, name) }
	for k := range 3 {
		mustMine(ctx, t, at(fmt.Sprint("s", k)), g, checkpoint.Options{Shard: k, Shards: 3}, nil)
	}
	last := checkpoint.Options{Shard: 2, Shards: 3}
	mustMine(ctx, t, at("foreign"), oracle.Exponential(5), last, nil)
	last.Algorithm = checkpoint.COPINE
	mustMine(ctx, t, at("copine"), g, last, nil)
	last.Algorithm, last.MaxConnectors = "", 1
	mustMine(ctx, t, at("half"), g, last, checkpoint.ErrLimit)
	merge := func(names ...string) (kv.Info, error) {
		shards := []string{at("s0"), at("s1")}
		for _, name := range names {
			shards = append(shards, at(name))
		}
		return checkpoint.Merge(ctx, at("all"), shards, checkpoint.RunOptions{})
	}
	for text, names := range map[string][]string{
		"shard 2/3 is missing": nil, "shard 1/3 is repeated": {"s2", "s1"}, "half (shard 2/3) is unfinished": {"half"},
		"foreign does not belong": {"foreign"}, "copine does not belong": {"copine"},
	} {
		expectRefusal(t, at("all"), kv.ErrMismatch, text, func() (kv.Info, error) { return merge(names...) })
	}
	before := contents(t, at("s2"))
	for range 2 {
		if info, err := merge("s2"); err != nil || info.Connectors != 1<<14-1 || info.Shards != 1 || !maps.Equal(before, contents(t, at("s2"))) {
			t.Fatalf("%+v, %v", info, err)
		}
	}
}
