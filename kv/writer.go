package kv

import (
	"context"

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

// storeWriter gives the writer the one method of work.Store whose type is kv's.
type storeWriter struct{ *writer.Writer }

func (w storeWriter) Info() Info { return infoOf(w.State.Summary) }

// MergeShards is not for outside use: it is exported only for package checkpoint, and its types are internal.
// Call checkpoint.Merge instead.
func MergeShards(ctx context.Context, target work.Target, dirs []string, pace work.Pace) (Info, error) {
	merged, err := writer.MergeShards(ctx, target, dirs, pace)
	return infoOf(merged), err
}
