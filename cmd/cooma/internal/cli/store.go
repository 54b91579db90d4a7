package cli

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/kv"
)

// OpenStore opens a store for reading, and says so if it holds only part of the answer.
func OpenStore(cmd *cobra.Command, dir string) (*kv.Store, error) {
	process.PrepareToRead()
	store, err := kv.Open(cmd.Context(), dir)
	if err != nil {
		return nil, err
	}
	info := store.Info()
	if !info.Complete {
		cmd.PrintErrf("Note: %s is unfinished, so results are partial (%s). To finish it: %s\n",
			export.Printable(dir), terminal.Standing(info), terminal.CommandLine("resume", dir))
	}
	if info.Shards > 1 {
		cmd.PrintErrf("Note: %s is shard %d/%d, and holds only its share.\n", export.Printable(dir), info.Shard, info.Shards)
	}
	return store, nil
}

// CloseQuietly closes a store that was only read, where a failure loses nothing.
func CloseQuietly(store *kv.Store) { _ = store.Close() }
