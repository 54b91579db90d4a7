package main

import (
	"errors"
	"fmt"
	"net"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/explorer"
)

func newServeCommand() *cobra.Command {
	var listen string
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "serve STORE",
		Short: "Explore a store in a web browser",
		Long: `Serve a read-only page that opens on the top connectors, and filters, draws and downloads them all.
It listens only on loopback, prints its URL, and runs until interrupted.`,
		Example: "  cooma serve markets.cooma --listen 127.0.0.1:0",
		RunE:    func(cmd *cobra.Command, args []string) error { return serveStore(cmd, args[0], listen) },
	}, "STORE")
	cmd.Flags().StringVar(&listen, "listen", "127.0.0.1:8080", "loopback `HOST:PORT` to listen on; port 0 takes a free one")
	return cmd
}

func serveStore(cmd *cobra.Command, dir, listen string) error {
	address, err := explorer.LoopbackAddress(listen)
	if err != nil {
		return cli.UsageErrorf("--listen: %v", err)
	}
	pages, err := explorer.New(filepath.Base(dir), func() (explorer.Store, error) { return cli.OpenStore(cmd, dir) })
	if err != nil {
		return err
	}
	defer pages.Close()
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("%w; --listen 127.0.0.1:0 takes a free port", err)
	}
	if _, err := fmt.Fprintf(cmd.OutOrStdout(), "http://%s/\n", listener.Addr()); err != nil {
		return errors.Join(err, listener.Close())
	}
	cmd.PrintErrln("Open that address in a browser. Press Ctrl-C to stop.")
	return explorer.Serve(cmd.Context(), listener, pages)
}
