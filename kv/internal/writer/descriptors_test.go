//go:build linux || darwin

package writer_test

import (
	"errors"
	"os"
	"syscall"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
)

const fewDescriptors = 40

// limitDescriptors is ulimit -n for the rest of a test, which must not be parallel.
func limitDescriptors(t *testing.T) {
	var before syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_NOFILE, &before); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_NOFILE, &syscall.Rlimit{Cur: fewDescriptors, Max: before.Max}); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = syscall.Setrlimit(syscall.RLIMIT_NOFILE, &before) })
}

func TestMoreShardsThanDescriptorsMerge(t *testing.T) {
	ctx, folder := t.Context(), t.TempDir()
	shards := mineShards(ctx, t, folder, fewDescriptors+1)
	limitDescriptors(t)
	if _, err := checkpoint.Merge(ctx, folder+"/all", shards, checkpoint.RunOptions{Workers: 32}); err != nil {
		t.Fatal(err)
	}
	expectAll(ctx, t, folder+"/all")
}

func TestMoreTablesThanDescriptorsAreWrittenReadAndMerged(t *testing.T) {
	settings := oracle.Tiny()
	settings.BufferBytes, settings.FanIn, settings.StepBytes = 60, 1000, 60
	ctx, dir := tuning.With(t.Context(), settings), t.TempDir()
	limitDescriptors(t)
	expectManyFiles := func() {
		if files, _ := os.ReadDir(dir); len(files) < fewDescriptors+10 {
			t.Fatal("there are only", len(files), "files")
		}
	}
	opts := checkpoint.Options{MinItems: 1, RunOptions: checkpoint.RunOptions{Workers: 1, MaxConnectors: 150}}
	if _, err := checkpoint.Mine(ctx, dir, instance, opts); !errors.Is(err, checkpoint.ErrLimit) {
		t.Fatal(err)
	}
	expectManyFiles()
	verified(ctx, t, dir)
	if _, err := checkpoint.Resume(ctx, dir, checkpoint.RunOptions{Workers: 64}); err != nil {
		t.Fatal(err)
	}
	expectManyFiles()
	expectAll(ctx, t, dir)
}
