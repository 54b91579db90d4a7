package writer

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/pages"
)

// describe leaves out the instance's digest, which takes a while.
func describe(g *graph.Graph, spec work.Spec) database.Summary {
	return database.Summary{
		Format: database.CurrentFormat, Spec: spec,
		Vertices: g.NumVertices(), Edges: g.NumEdges(), Items: g.NumItems(), Directed: flat.Of(g).Arcs != nil,
	}
}

// Create starts a store that does not yet exist, and commits its instance.
func (w *Writer) Create(ctx context.Context, g *graph.Graph, spec work.Spec, input []string) error {
	return w.create(ctx, g, spec, input, database.State{})
}

// bitmapShare is the graph's size over a connector's at which a bitmap, of two bytes for
// each of its vertices, takes about the room of a list and its postings in the index.
const bitmapShare = 16

func (w *Writer) create(ctx context.Context, g *graph.Graph, spec work.Spec, input []string, first database.State) error {
	first.Summary = describe(g, spec)
	in := flat.Of(g)
	first.Input, first.Isolated = input, database.CountIsolated(&in.Adjacency.Starts, g.NumVertices())
	first.Form = pages.Form{BitmapsFrom: max(w.tuning.WideSize, g.NumVertices()/bitmapShare), FoldedFrom: w.tuning.WideSize}
	var path string
	for _, step := range []func() error{
		func() error { return w.DB.Create(first.Summary) },
		w.clearTempFolder,
		func() (err error) {
			path, first.Instance, err = w.writeInstance(ctx, g)
			return err
		},
		func() error { return w.commit(first, []string{path}, nil) },
		// From here on the marker must never again say that there is nothing to keep.
		func() error { return disk.SyncDir(w.Fuse, w.Dir) },
	} {
		if err := step(); err != nil {
			return w.Explain(w.Fuse.Blow(err))
		}
	}
	return nil
}

func (w *Writer) writeInstance(ctx context.Context, g *graph.Graph) (path, digest string, err error) {
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		digest, err = instance.Digest(ctx, g)
		return err
	})
	group.Go(func() (err error) {
		path, err = w.writeTable(func(t *table) error {
			return instance.Write(ctx, g, w.tuning.PieceBytes, func(part instance.Part, last uint32, piece []byte) error {
				return t.Set(database.PieceKey(part, last), piece)
			})
		})
		return err
	})
	err = group.Wait()
	return path, digest, err
}

// Expect fails unless the store is for this instance, these thresholds and this shard.
func (w *Writer) Expect(g *graph.Graph, spec work.Spec) error {
	want := describe(g, spec)
	want.Instance, _ = instance.Digest(context.Background(), g) // only the context can fail it
	if how := differences(w.State.Summary, want); how != "" {
		return database.Errorf(database.ErrMismatch, "%s was mined %s; nothing was changed: use another folder, or cooma resume to go on with this one", w.Dir, how)
	}
	return nil
}

// differences completes "it was mined ..." with how i's job differs from want's, or returns "".
func differences(i, want database.Summary) string {
	var parts []string
	if i.Instance != want.Instance {
		has, wants := counts(i), counts(want)
		if has == wants {
			wants = "the same counts but other names, edges or items"
		}
		parts = append(parts, fmt.Sprintf("from another instance (%s, against %s)", has, wants))
	}
	for _, flag := range []struct{ name, has, wants string }{
		{"--min-size", strconv.Itoa(i.MinSize), strconv.Itoa(want.MinSize)},
		{"--min-items", strconv.Itoa(i.MinItems), strconv.Itoa(want.MinItems)},
		{"--min-degree", strconv.Itoa(i.MinDegree), strconv.Itoa(want.MinDegree)},
		{"--max-size", strconv.Itoa(i.MaxSize), strconv.Itoa(want.MaxSize)},
		{"--items-absent", strconv.FormatBool(i.ItemsAbsent), strconv.FormatBool(want.ItemsAbsent)},
		{"--with-vertex", fmt.Sprintf("%q", i.WithVertices), fmt.Sprintf("%q", want.WithVertices)},
		{"--with-item", fmt.Sprintf("%q", i.WithItems), fmt.Sprintf("%q", want.WithItems)},
	} {
		if flag.has != flag.wants {
			parts = append(parts, fmt.Sprintf("with %s %s, not %s", flag.name, flag.has, flag.wants))
		}
	}
	if i.Shard != want.Shard || i.Shards != want.Shards {
		parts = append(parts, fmt.Sprintf("as --shard %d/%d, not %d/%d", i.Shard, i.Shards, want.Shard, want.Shards))
	}
	return strings.Join(parts, " and ")
}

func counts(i database.Summary) string {
	return fmt.Sprintf("%d vertices, %d edges and %d items", i.Vertices, i.Edges, i.Items)
}
