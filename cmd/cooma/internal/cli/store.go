package cli

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/process"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// OpenStore is how every command opens a store for reading. It says so if the store holds only part of the answer.
func OpenStore(cmd *cobra.Command, dir string) (*kv.Store, error) {
	process.PrepareToRead()
	store, err := kv.Open(cmd.Context(), dir)
	if err != nil {
		return nil, err
	}
	info := store.Info()
	for _, caveat := range terminal.Caveats(info) {
		terminal.TellAs(cmd, diagnostic.Notef("partial-store", "%s %s", encode.Printable(dir), caveat), "Note: %s.")
	}
	if !info.Complete && !info.Running {
		terminal.TellAs(cmd, diagnostic.Notef("advice", "To finish it: %s", terminal.CommandLine("resume", dir)), "%s")
	}
	return store, nil
}

// CloseQuietly closes a store that was only read, where a failure loses nothing.
func CloseQuietly(store *kv.Store) { _ = store.Close() }
