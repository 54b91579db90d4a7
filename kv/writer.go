package kv

import (
	"context"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/writer"
)

// OpenWriter is not for outside use: it is exported only for package checkpoint, and its types are internal.
// Call checkpoint.Mine or checkpoint.Resume instead.
func OpenWriter(ctx context.Context, target work.Target) (work.Store[Info], error) {
	w, err := writer.Open(ctx, target)
	if err != nil {
		return nil, err
	}
	return storeWriter{w}, nil
}

// storeWriter gives the writer the types of work.Store, which lies below both kv and graph.
type storeWriter struct{ *writer.Writer }

func (w storeWriter) Info() Info { return infoOf(w.State.Summary) }

func (w storeWriter) Create(ctx context.Context, g *flat.Graph, spec work.Spec, input []string) error {
	return w.Writer.Create(ctx, flat.Public[graph.Graph](g), spec, input)
}

func (w storeWriter) Expect(g *flat.Graph, spec work.Spec) error {
	return w.Writer.Expect(flat.Public[graph.Graph](g), spec)
}

func (w storeWriter) BegunByOverlay(ctx context.Context, g *flat.Graph, spec work.Spec) bool {
	return w.Writer.BegunByOverlay(ctx, flat.Public[graph.Graph](g), spec)
}

func (w storeWriter) Graph() (*flat.Graph, error) {
	g, err := w.Writer.Graph()
	if err != nil {
		return nil, err
	}
	return flat.Of(g), nil
}

// MergeShards is not for outside use: it is exported only for package checkpoint, and its types are internal.
// Call checkpoint.Merge instead.
func MergeShards(ctx context.Context, target work.Target, dirs []string, pace work.Pace) (Info, error) {
	merged, err := writer.MergeShards(ctx, target, dirs, pace)
	return infoOf(merged), err
}
