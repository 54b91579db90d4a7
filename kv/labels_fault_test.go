package kv_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/kv"
)

func TestLabellingSurvivesPowerLossAtEveryWrite(t *testing.T) {
	files, rng := vfs.NewCrashableMem(), rand.New(rand.NewPCG(1, 2))
	withLabels(t, files)
	var crashes []vfs.FS
	watched := errorfs.Wrap(files, errorfs.InjectorFunc(func(op errorfs.Op) error {
		for _, kept := range []int{0, 50, 50, 100} {
			if op.Kind.ReadOrWrite() == errorfs.OpIsWrite {
				crashes = append(crashes, files.CrashClone(vfs.CrashCloneCfg{UnsyncedDataPercent: kept, RNG: rng}))
			}
		}
		return nil
	}))
	must(t, relabel(disk.With(t.Context(), watched), series("new", labelledVertices), nil))
	seen := map[string]bool{}
	for _, crashed := range crashes {
		seen[generationOn(t, crashed)] = true
		must(t, relabel(disk.With(t.Context(), crashed), series("again", labelledVertices), nil))
		seen[generationOn(t, crashed)] = true
	}
	if last := generationOn(t, files.CrashClone(vfs.CrashCloneCfg{})); last != "new" ||
		!reflect.DeepEqual(seen, map[string]bool{"old": true, "new": true, "again": true}) {
		t.Errorf("the crashes left %v, and one after the end %q", seen, last)
	}
}

func TestLabellingSurvivesAFaultAtEveryOperation(t *testing.T) {
	files := vfs.NewMem()
	ctx, failures := withLabels(t, files), 0
	for at, count := 1, 1; count >= at-1; at++ {
		armed := false
		store, err := kv.Open(disk.With(ctx, errorfs.Wrap(files, errorfs.InjectorFunc(func(op errorfs.Op) error {
			if armed && op.Kind != errorfs.OpFileClose {
				if count++; count == at {
					return syscall.EIO
				}
			}
			return nil
		}))), dir)
		must(t, err)
		armed, count = true, 0
		err = store.SetLabels(ctx, series("new", labelledVertices), nil)
		armed = false
		must(t, store.Close())
		names, _ := files.List(dir)
		if prefix := generationOn(t, files); (err == nil && prefix != "new") ||
			(err != nil && !errors.Is(err, syscall.EIO)) || slices.Contains(names, "LABELS.tmp") {
			t.Fatalf("operation %d: %v, with %q labels among %v", at, err, prefix, names)
		}
		if err != nil {
			failures++
		}
		must(t, relabel(ctx, series("old", labelledVertices), nil))
	}
	if failures < 8 {
		t.Errorf("only %d runs failed", failures)
	}
}

func TestDamagedLabelsGiveAnErrorAndNoWrongLabel(t *testing.T) {
	files := vfs.NewMem()
	ctx := withLabels(t, files)
	store, err := kv.Open(ctx, dir)
	must(t, err)
	defer store.Close()
	check := func(what string, at int) {
		if prefix, err := generation(ctx, store); !errors.Is(err, kv.ErrDamaged) && (err != nil || prefix != "old") {
			t.Fatalf("%s at %d: %q, %v", what, at, prefix, err)
		}
		if err := store.Verify(ctx, nil); !errors.Is(err, kv.ErrDamaged) ||
			!strings.Contains(err.Error(), "cooma label") {
			t.Fatalf("%s at %d: the check gave %v", what, at, err)
		}
	}
	data, err := files.UnsafeGetFileDataBuffer(dir + "/LABELS")
	must(t, err)
	must(t, store.Verify(ctx, nil))
	// The steps take in every byte of the header and of the offsets.
	for at := 0; at < len(data); at += 1 + min(at/100, (len(data)-at)/100, 4) {
		flip := []byte{0x01, 0xff, 0x20}[at%3]
		data[at] ^= flip
		check("a change", at)
		data[at] ^= flip
	}
	for at := 0; at < len(data); at += 56 {
		must(t, disk.Replace(files, dir+"/LABELS", "/temp", slices.Clone(data[:at])))
		check("a cut", at)
	}
	must(t, store.SetLabels(ctx, series("old", labelledVertices), series("thing", 2)))
	must(t, store.Verify(ctx, nil))
}
