package kv

import (
	"context"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/writer"
)

// OpenWriter is for package checkpoint. Its types are internal, so other programs have no use for it.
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
	return flat.Of(g), err
}

// MergeShards is for package checkpoint, whose Merge offers it to other programs.
func MergeShards(ctx context.Context, target work.Target, dirs []string, pace work.Pace) (Info, error) {
	merged, err := writer.MergeShards(ctx, target, dirs, pace)
	return infoOf(merged), err
}
