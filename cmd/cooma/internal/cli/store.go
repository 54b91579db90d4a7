package cli

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/encode"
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
	for _, caveat := range terminal.Caveats(info) {
		cmd.PrintErrf("Note: %s %s.\n", encode.Printable(dir), caveat)
	}
	if !info.Complete && !info.Running {
		cmd.PrintErrln("To finish it:", terminal.CommandLine("resume", dir))
	}
	return store, nil
}

// CloseQuietly closes a store that was only read, where a failure loses nothing.
func CloseQuietly(store *kv.Store) { _ = store.Close() }
