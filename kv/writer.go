package kv

import (
	"context"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/writer"
)

// OpenWriter is for package checkpoint. Its types are internal, so other programs have no use for it.
func OpenWriter(ctx context.Context, target work.Target) (work.Store[Info], error) {
	w, err := writer.Open(ctx, target)
	if err != nil {
		return nil, err
	}
	return describedWriter{w}, nil
}

type describedWriter struct{ *writer.Writer }

func (w describedWriter) Info() Info { return infoOf(w.State.Summary) }

// MergeShards is for package checkpoint, whose Merge offers it to other programs.
func MergeShards(ctx context.Context, target work.Target, dirs []string, pace work.Pace) (Info, error) {
	merged, err := writer.MergeShards(ctx, target, dirs, pace)
	return infoOf(merged), err
}
