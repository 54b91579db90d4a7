package kv_test

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv"
)

// reading is all that the commands would show of a store.
type reading struct {
	info      kv.Info
	all, some []kv.Connector
}

func read(ctx context.Context) (r reading, err error) {
	store, err := kv.Open(ctx, dir)
	if err != nil {
		return r, err
	}
	defer store.Close()
	r.info = store.Info()
	if r.all, err = oracle.Collect(store.Query(ctx, kv.Filter{})); err != nil {
		return r, err
	}
	if r.some, err = oracle.Collect(store.Query(ctx, kv.Filter{Vertices: []string{"v1"}})); err != nil {
		return r, err
	}
	return r, store.Verify(ctx, nil)
}

func TestDamageGivesAnErrorOrNoChange(t *testing.T) {
	for _, stopAt := range []int64{0, 20} {
		files := vfs.NewMem()
		settings := tuning.Default()
		settings.PieceBytes, settings.WideSize = 12, 4 // so that there are bitmaps, and several pieces in each part
		ctx := tuning.With(disk.With(t.Context(), files), settings)
		opts := checkpoint.Options{RunOptions: checkpoint.RunOptions{Workers: 1, MaxConnectors: stopAt}}
		if err := mined(ctx, t, oracle.Exponential(6), opts).Close(); err != nil {
			t.Fatal(err)
		}
		want, _ := read(ctx)
		noticed := 0
		check := func(what string, at int) {
			got, err := read(ctx)
			switch {
			case errors.Is(err, kv.ErrDamaged) || errors.Is(err, kv.ErrNotStore):
				noticed++
			case err != nil || !reflect.DeepEqual(got, want):
				t.Fatalf("%s at %d: %v, %+v", what, at, err, got.info)
			}
		}
		names, _ := files.List(dir)
		for _, name := range names {
			path := files.PathJoin(dir, name)
			data, err := files.UnsafeGetFileDataBuffer(path)
			if err != nil {
				t.Fatal(err)
			}
			for at := 0; at < len(data); at += oracle.Stride() {
				flip := []byte{0x01, 0xff, 0x20}[at%3]
				data[at] ^= flip
				check(name, at)
				data[at] ^= flip
			}
			_ = files.Rename(path, "/away")
			check(name+" missing", 0)
			_ = files.Rename("/away", path)
		}
		if noticed*oracle.Stride() < 2000 {
			t.Errorf("only %d changes were noticed", noticed)
		}
	}
}

func TestVerifyNoticesWrongRecords(t *testing.T) {
	g := oracle.Path(4, 2, func(v, item int) bool { return item == 0 || v != 2 })
	for fault, records := range map[string][]oracle.Connector{
		"is not connected":        {{Vertices: []uint32{0, 1, 3}, Edges: 1, Items: 2}},
		"has a neighbour":         {{Vertices: []uint32{0}, Items: 2}},
		"miscounts":               {{Vertices: []uint32{0, 1}, Edges: 1, Items: 1}},
		"is below the thresholds": {{Vertices: []uint32{0, 1, 2, 3}, Edges: 3, Items: 1}},
		"repeated":                {{Vertices: []uint32{3}, Items: 2}, {Vertices: []uint32{3}, Items: 2}},
	} {
		ctx := tiny()
		w, err := kv.OpenWriter(ctx, work.Target{Dir: dir, Create: true})
		if err != nil {
			t.Fatal(err)
		}
		err = w.Create(ctx, flat.Of(g), work.Spec{MinItems: 2, Shards: 1}, nil)
		for _, r := range records {
			buffer := w.NewBuffer(1 << 10)
			err = errors.Join(err, buffer.Add(r.Vertices, r.Edges, r.Items), buffer.Flush())
		}
		if err := errors.Join(err, w.Commit(work.Checkpoint{}), w.Close()); err != nil {
			t.Fatal(err)
		}
		if _, err := read(ctx); !errors.Is(err, kv.ErrDamaged) || !strings.Contains(err.Error(), fault) {
			t.Errorf("got %v, want %q", err, fault)
		}
	}
}
