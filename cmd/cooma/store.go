package main

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

// readerHeap is about what loading a large instance takes.
const readerHeap = 48 << 20

// openStore opens a store for reading, and says so if it holds only part of the answer.
func openStore(cmd *cobra.Command, dir string) (*kv.Store, error) {
	preferHugePages(readerHeap)
	store, err := kv.Open(cmd.Context(), dir)
	if err != nil {
		return nil, err
	}
	info := store.Info()
	if !info.Complete {
		cmd.PrintErrf("Note: %s is unfinished, so results are partial (%s). To finish it: %s\n",
			export.Printable(dir), standing(info), commandLine("resume", dir))
	}
	if info.Shards > 1 {
		cmd.PrintErrf("Note: %s is shard %d/%d, and holds only its share.\n", export.Printable(dir), info.Shard, info.Shards)
	}
	return store, nil
}

// closeQuietly closes a store that was only read, where a failure loses nothing.
func closeQuietly(store *kv.Store) { _ = store.Close() }
