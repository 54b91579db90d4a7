package writer

import (
	"context"
	"path/filepath"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
)

// formatWithAuto is the first whose makers could choose an algorithm.
const formatWithAuto = 3

// BegunByOverlay reports whether the store's folder lies beside a shard of the same job that a release began
// with ExtCOOMA, its only default. It takes no lock, for those may be starting, and skips what it cannot read.
func (w *Writer) BegunByOverlay(ctx context.Context, g *graph.Graph, spec work.Spec) bool {
	parent := filepath.Join(w.Dir, "..")
	names, _ := disk.From(ctx).List(parent)
	for _, name := range names {
		other, err := database.Peek(ctx, filepath.Join(parent, name))
		want := describe(g, spec)
		want.Instance, want.Shard = other.Instance, other.Shard // to follow a stranger of the same counts would cost only time
		if err == nil && other.Checkpoint > 0 && other.Format < formatWithAuto && other.Algorithm == work.ExtCOOMA &&
			counts(other) == counts(want) && differences(other, want) == "" {
			return true
		}
	}
	return false
}
