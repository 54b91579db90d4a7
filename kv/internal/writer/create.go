package writer

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/cockroachdb/pebble/v2"
	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/instance"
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
	return nil
}

func (w *Writer) writeInstance(ctx context.Context, g *flat.Graph) (path, digest string, err error) {
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		digest, err = instance.Digest(ctx, g)
		return err
	})
	group.Go(func() (err error) {
		path, err = w.writeTable(func(t *table) error {
			pieceBytes := w.tuning.PieceBytes
			return instance.Write(ctx, g, pieceBytes, func(part instance.Part, last uint32, piece []byte) error {
				return t.Set(database.PieceKey(part, last), piece)
			})
		})
		return err
	})
	err = group.Wait()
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
	for _, o := range []struct {
		option     diagnostic.Option
		has, wants string
	}{
		{"connected", cmp.Or(job.Connected, "unset"), cmp.Or(want.Connected, "unset")},
		{"min-size", strconv.Itoa(job.MinSize), strconv.Itoa(want.MinSize)},
		{"min-items", strconv.Itoa(job.MinItems), strconv.Itoa(want.MinItems)},
		{"min-degree", strconv.Itoa(job.MinDegree), strconv.Itoa(want.MinDegree)},
		{"max-size", strconv.Itoa(job.MaxSize), strconv.Itoa(want.MaxSize)},
		{"items-absent", strconv.FormatBool(job.ItemsAbsent), strconv.FormatBool(want.ItemsAbsent)},
		{"with-vertex", fmt.Sprintf("%q", job.WithVertices), fmt.Sprintf("%q", want.WithVertices)},
		{"with-item", fmt.Sprintf("%q", job.WithItems), fmt.Sprintf("%q", want.WithItems)},
	} {
		if o.has != o.wants {
			parts = append(parts, diagnostic.Textf("with %s %s, not %s", o.option, o.has, o.wants))
		}
	}
	if job.Shard != want.Shard || job.Shards != want.Shards {
		const shard = diagnostic.Option("shard")
		parts = append(parts,
			diagnostic.Textf("as %s %d/%d, not %d/%d", shard, job.Shard, job.Shards, want.Shard, want.Shards))
	}
	return diagnostic.Join(parts, " and ")
}

func counts(s database.Summary) string {
	edges := "edges"
	if s.Directed {
		edges = "directed edges"
	}
	return fmt.Sprintf("%d vertices, %d %s and %d items", s.Vertices, s.Edges, edges, s.Items)
}
