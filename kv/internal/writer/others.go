package writer

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/labels"
)

// This file has what a new store takes from other stores: an algorithm, a plan of shards, and labels.

// AlgorithmOfOtherShards returns the algorithm of another shard of the same job, if one is in the folder from or
// beside this store, and else "". It takes no lock, as those shards may be starting, and skips what it cannot read.
func (w *Writer) AlgorithmOfOtherShards(ctx context.Context, from string, g *flat.Graph, spec work.Spec) string {
	var dirs []string
	if from != "" {
		dirs = append(dirs, from)
	}
	parent := filepath.Join(w.Dir, "..")
	names, _ := disk.From(ctx).List(parent)
	for _, name := range names {
		if dir := filepath.Join(parent, name); dir != filepath.Clean(w.Dir) {
			dirs = append(dirs, dir)
		}
	}
	for _, dir := range dirs {
		other, err := database.Peek(ctx, dir)
		want := describe(g, spec)
		// The digest takes a while, and to follow another instance of the same counts would cost only time.
		want.Instance, want.Shard = other.Instance, other.Shard
		automatic := other.Algorithm == work.ExtCOOMA || other.Algorithm == work.Grow
		if err == nil && other.Checkpoint > 0 && automatic && counts(other) == counts(want) &&
			differences(other, want) == nil {
			return other.Algorithm
		}
	}
	return ""
}

// PlanIn returns this shard's part of the plan that another store holds for the same job and the same search.
// A shard can make the plan itself, so one that cannot be read is merely not found.
func (w *Writer) PlanIn(ctx context.Context, dir string, fingerprint uint64) (part []byte, found bool) {
	other, err := database.Open(ctx, dir, database.ShardCacheBytes)
	if err != nil {
		return nil, false
	}
	defer func() { _ = other.Close() }() // it was only read
	job := other.State
	job.Shard = w.State.Shard
	if differences(job.Summary, w.State.Summary) != nil || job.Algorithm != w.State.Algorithm ||
		job.Fingerprint != fingerprint {
		return nil, false
	}
	err = other.Get(database.PlanKey(job.Shard), func(value []byte) error {
		part = bytes.Clone(value)
		return nil
	})
	return part, err == nil
}

// TakeLabels gives an unfinished store that has no labels those of another store, matched by name.
func (w *Writer) TakeLabels(ctx context.Context, dir string) error {
	if w.State.Complete {
		return nil
	}
	if _, err := w.Fuse.Stat(w.Fuse.PathJoin(dir, labels.Name)); err != nil {
		return nil
	}
	if own, err := labels.Open(w.Fuse.FS, w.Dir, w.LabelledInstance()); err == nil {
		defer own.Close()
		if own.Has(labels.Vertices) || own.Has(labels.Items) {
			return nil
		}
	}
	other, err := database.Open(ctx, dir, database.StoreCacheBytes)
	if err != nil {
		return err
	}
	err = w.copyLabels(ctx, other)
	if errors.Is(err, labels.ErrDamaged) {
		err = database.Errorf(database.ErrDamaged,
			"%s is damaged (%v); it holds only labels, so delete it and run again",
			w.Fuse.PathJoin(dir, labels.Name), err)
	} else if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("cannot copy the labels of %s: %w; %s, and run again", dir, err, disk.Remedy(err))
	}
	return cmp.Or(err, other.Close())
}

func (w *Writer) copyLabels(ctx context.Context, other *database.DB) error {
	file, err := labels.Open(w.Fuse.FS, other.Dir, other.LabelledInstance())
	if err != nil {
		return err
	}
	defer file.Close()
	to := w.LabelledInstance()
	var sources [len(to.Counts)]labels.Source
	parts := [...]instance.Part{labels.Vertices: instance.VertexNames, labels.Items: instance.ItemNames}
	for kind, part := range parts {
		sources[kind] = file.Series(labels.Kind(kind))
		if !file.Has(labels.Kind(kind)) {
			to.Counts[kind] = 0
		} else if other.State.Instance != w.State.Instance {
			if sources[kind], err = byName(sources[kind], other.Instance(), w.Instance(), part); err != nil {
				return err
			}
		}
	}
	inputs, err := file.Inputs()
	if err != nil {
		return err
	}
	return labels.ReplaceFrom(ctx, w.Fuse.FS, w.Dir, to, sources, inputs)
}

// byName renumbers a series of labels. Both instances list their names in the same order, so one pass matches them.
func byName(label labels.Source, from, to *instance.Reader, part instance.Part) (labels.Source, error) {
	theirs, err := from.Names(part)
	if err != nil {
		return nil, err
	}
	ours, err := to.Names(part)
	next := uint32(0)
	return func(number uint32) (string, error) {
		name := ours.At(number)
		for int(next) < theirs.Len() && natural.Compare(theirs.At(next), name) < 0 {
			next++
		}
		if int(next) == theirs.Len() || theirs.At(next) != name {
			return "", nil
		}
		return label(next)
	}, err
}
