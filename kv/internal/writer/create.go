package writer

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/labels"
	"github.com/cooma/cooma/kv/internal/pages"
)

// describe leaves out the instance's digest, which takes a while.
func describe(g *flat.Graph, spec work.Spec) database.Summary {
	return database.Summary{
		Format: database.CurrentFormat, Spec: spec,
		Vertices: g.NumVertices(), Edges: g.NumEdges(), Items: g.NumItems(), Directed: g.Arcs != nil,
	}
}

// Create starts a store, and commits its instance. That commit replaces the store that was there, if any.
func (w *Writer) Create(ctx context.Context, g *flat.Graph, spec work.Spec, input []string) error {
	return w.create(ctx, g, spec, input, database.State{})
}

// bitmapShare is the graph's size over a connector's at which a bitmap, of two bytes for
// each of its vertices, takes about the space of a list and its postings in the index.
const bitmapShare = 16

func (w *Writer) create(ctx context.Context, g *flat.Graph, spec work.Spec,
	input []string, first database.State) error {
	first.Summary = describe(g, spec)
	first.Input, first.Isolated = input, database.CountIsolated(&g.Adjacency.Starts, g.NumVertices())
	first.Form = pages.Form{BitmapsFrom: max(w.tuning.WideSize, g.NumVertices()/bitmapShare),
		FoldedFrom: w.tuning.WideSize}
	steps := []func() error{func() error { return w.DB.Create(first.Summary) }, w.removeLabels, w.clearTempFolder}
	drop := pebble.KeyRange{}
	if first.Replaced = w.Exists(); first.Replaced {
		steps, drop = []func() error{w.beginReplacing}, allKeys
		first.Checkpoint = w.State.Checkpoint // the marker must never be ahead, and readers notice a later checkpoint
	}
	var path string
	for _, step := range append(steps,
		func() (err error) {
			path, first.Instance, err = w.writeInstance(ctx, g)
			return err
		},
		func() error { return w.commitDropping(drop, first, []string{path}, nil) },
		// From here on the marker must never again say that there is nothing to keep.
		func() error { return disk.SyncDir(w.Fuse, w.Dir) },
		w.removeLabels,
	) {
		if err := step(); err != nil {
			return w.Explain(w.Fuse.Blow(err))
		}
	}
	if len(g.Holdings.Values)+g.NumVertices() <= w.tuning.KeptValues {
		w.held = holdings.New(g.Holdings, g.NumItems())
	}
	return nil
}

// beginReplacing opens the old store for writing, and changes none of its keys.
//
// A store is replaced inside its own database. One ingestion adds the new instance and state and drops every
// old key, so at any moment the folder holds the old store whole, or the first checkpoint of the new one.
func (w *Writer) beginReplacing() error {
	// The marker may fall behind the database, but must not call the new store
	// complete, or let an older release open it.
	w.Marker = w.State.Summary
	w.Marker.Format, w.Marker.Complete = database.CurrentFormat, false
	if err := w.Mark(w.Marker); err != nil {
		return err
	}
	if err := disk.SyncDir(w.Fuse, w.Dir); err != nil {
		return err
	}
	err := w.reopen()
	w.nextRun = 0
	return err
}

func (w *Writer) removeLabels() error {
	if err := w.Fuse.Remove(w.Fuse.PathJoin(w.Dir, labels.Name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (w *Writer) writeInstance(ctx context.Context, g *flat.Graph) (path, digest string, err error) {
	path, err = w.writeTable(func(t *table) (err error) {
		set := func(part instance.Part, last uint32, piece []byte) error {
			return t.Set(database.PieceKey(part, last), piece)
		}
		digest, err = instance.Write(ctx, g, w.tuning.PieceBytes, set)
		return err
	})
	return path, digest, err
}

// Expect fails unless the store is for this instance, these thresholds and this shard.
func (w *Writer) Expect(g *flat.Graph, spec work.Spec) error {
	want := describe(g, spec)
	want.Instance, _ = instance.Digest(context.Background(), g) // only the context can fail it
	if how := differences(w.State.Summary, want); how != nil {
		return database.Errorf(database.ErrMismatch,
			"%s was mined %s; nothing was changed: use another folder", w.Dir, how)
	}
	return nil
}

// differences completes "it was mined ..." with how one job differs from another, or returns nil.
func differences(job, want database.Summary) diagnostic.Text {
	var parts []diagnostic.Text
	if job.Instance != want.Instance {
		has, wants := counts(job), counts(want)
		if has == wants {
			wants = "the same counts but other names, edges or items"
		}
		parts = append(parts, diagnostic.Textf("from another instance (%s, against %s)", has, wants))
	}
	has, wants := settings(job.Spec), settings(want.Spec)
	for i, s := range has {
		switch other := wants[i].values; {
		case slices.Equal(s.values, other):
		case len(s.values) == 0:
			parts = append(parts, diagnostic.Textf("without %s", s.option))
		case len(other) == 0:
			parts = append(parts, diagnostic.Textf("with %s, not without it", s.option.With(s.values)))
		default:
			parts = append(parts, diagnostic.Textf("with %s, not %s",
				s.option.With(s.values), diagnostic.Printable(strings.Join(other, ","))))
		}
	}
	return diagnostic.Join(parts, " and ")
}

// setting is an option of a job, with no values if it was not given.
type setting struct {
	option diagnostic.Option
	values []string
}

func settings(spec work.Spec) []setting {
	number := func(n int) []string { return []string{strconv.Itoa(n)} }
	return []setting{
		{"connected", strings.Fields(spec.Connected)},
		{"min-size", number(spec.MinSize)},
		{"min-items", number(spec.MinItems)},
		{"min-degree", number(spec.MinDegree)},
		{"max-size", number(spec.MaxSize)},
		{"items-absent", []string{strconv.FormatBool(spec.ItemsAbsent)}},
		{"with-vertex", spec.WithVertices},
		{"with-item", spec.WithItems},
		{"shard", []string{fmt.Sprintf("%d/%d", spec.Shard, spec.Shards)}},
	}
}

func counts(s database.Summary) string {
	edges := "edges"
	if s.Directed {
		edges = "directed edges"
	}
	return fmt.Sprintf("%d vertices, %d %s and %d items", s.Vertices, s.Edges, edges, s.Items)
}
