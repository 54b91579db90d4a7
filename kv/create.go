package kv

import (
	"fmt"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/work"
)

const instanceChunkBytes = 4 << 20

func describe(g *graph.Graph, spec work.Spec) (Info, []byte) {
	instance, _ := g.MarshalBinary() // cannot fail
	return Info{
		Format:   currentFormat,
		Vertices: g.NumVertices(), Edges: g.NumEdges(), Items: g.NumItems(), Instance: digest(instance),
		Algorithm: spec.Algorithm, MinSize: spec.MinSize, MinItems: spec.MinItems,
		Shard: spec.Shard, Shards: spec.Shards,
		Sizes: []SizeCount{},
	}, instance
}

// Create starts a store that does not yet exist, and commits its instance.
func (w *writer) Create(g *graph.Graph, spec work.Spec) error {
	return w.create(g, spec, state{})
}

func (w *writer) create(g *graph.Graph, spec work.Spec, first state) error {
	var instance []byte
	first.Info, instance = describe(g, spec)
	w.graph = g
	var path string
	for _, step := range []func() error{
		// The marker comes first, so that a later run knows the folder for ours.
		func() error { return writeMarker(w.fuse, w.dir, marker{Info: first.Info}) },
		func() error { return removeMatching(w.fuse, w.dir, pebbleFile) }, // of an interrupted creation
		func() error { return disk.SyncDir(w.fuse, w.dir) },
		w.clearTempFolder,
		func() error { return w.open(false) },
		func() (err error) {
			path, err = w.writeTable(func(t *table) error { return writeInstance(t, instance) })
			return err
		},
		func() error { return w.commit(first, []string{path}, nil) },
		// From here on the marker must never again say that there is nothing to keep.
		func() error { return disk.SyncDir(w.fuse, w.dir) },
	} {
		if err := step(); err != nil {
			return w.explain(w.fuse.Blow(err))
		}
	}
	return nil
}

func writeInstance(t *table, instance []byte) error {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	if err != nil {
		return err
	}
	number := uint32(0)
	for chunk := range slices.Chunk(encoder.EncodeAll(instance, nil), instanceChunkBytes) {
		if err := t.Set(instanceKey(number), chunk); err != nil {
			return err
		}
		number++
	}
	return nil
}

// Expect fails unless the store is for this instance, these thresholds and this shard.
func (w *writer) Expect(g *graph.Graph, spec work.Spec) error {
	want, _ := describe(g, spec)
	if differences := w.state.differences(want); differences != "" {
		return errorOf(ErrMismatch, "%s was mined %s; nothing was changed: use another folder, or cooma resume to go on with this one", w.dir, differences)
	}
	w.graph = g
	return nil
}

// differences completes "it was mined ..." with how i's job differs from want's, or returns "".
func (i *Info) differences(want Info) string {
	var parts []string
	if i.Instance != want.Instance {
		has, wants := i.counts(), want.counts()
		if has == wants {
			wants = "the same counts but other names, edges or items"
		}
		parts = append(parts, fmt.Sprintf("from another instance (%s, against %s)", has, wants))
	}
	if i.MinSize != want.MinSize {
		parts = append(parts, fmt.Sprintf("with --min-size %d, not %d", i.MinSize, want.MinSize))
	}
	if i.MinItems != want.MinItems {
		parts = append(parts, fmt.Sprintf("with --min-items %d, not %d", i.MinItems, want.MinItems))
	}
	if i.Shard != want.Shard || i.Shards != want.Shards {
		parts = append(parts, fmt.Sprintf("as --shard %d/%d, not %d/%d", i.Shard, i.Shards, want.Shard, want.Shards))
	}
	return strings.Join(parts, " and ")
}

func (i *Info) counts() string {
	return fmt.Sprintf("%d vertices, %d edges and %d items", i.Vertices, i.Edges, i.Items)
}
