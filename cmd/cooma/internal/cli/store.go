package cli

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/kv"
)

// OpenInstance opens a store for a command that reads only its graph, which is whole even in an unfinished store.
func OpenInstance(cmd *cobra.Command, dir string) (*kv.Store, error) {
	process.PrepareToRead()
	return kv.Open(cmd.Context(), dir)
}

// OpenStore is how every other command opens a store for reading. It says so if that holds only part of the answer.
func OpenStore(cmd *cobra.Command, dir string) (*kv.Store, error) {
	store, err := OpenInstance(cmd, dir)
	if err != nil {
		return nil, err
	}
	terminal.TellCaveats(cmd, dir, store.Info())
	return store, nil
}

// CloseQuietly closes a store that was only read, where a failure loses nothing.
func CloseQuietly(store *kv.Store) { _ = store.Close() }
