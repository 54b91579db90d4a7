package main

import (
	"errors"
	"fmt"
	"net"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/explorer"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

const listenOption = diagnostic.Option("listen")

func newServeCommand() *cobra.Command {
	var listen string
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "serve STORE",
		Short: "Explore a store in a web browser",
		Long: `Serve read-only pages that show the most surprising connectors and the communities,
and that search, draw and download all connectors. It listens only on loopback,
prints its URL, and runs until interrupted.`,
		Example: "  cooma serve markets.cooma --listen 127.0.0.1:0",
		RunE:    func(cmd *cobra.Command, args []string) error { return serveStore(cmd, args[0], listen) },
	}, "STORE")
	cmd.Flags().StringVar(&listen, string(listenOption), "127.0.0.1:8080",
		"loopback `HOST:PORT` to listen on; port 0 takes a free one")
	return cmd
}

func serveStore(cmd *cobra.Command, dir, listen string) error {
	address, err := explorer.LoopbackAddress(listen)
	if err != nil {
		return cli.UsageErrorf("%s: %v", listenOption, err)
	}
	pages, err := explorer.New(dir, func() (*kv.Store, error) { return cli.OpenStore(cmd, dir) })
	if err != nil {
		return err
	}
	defer pages.Close()
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return diagnostic.Errorf("cannot-listen", "%w; %s takes a free port", err, listenOption.With("127.0.0.1:0"))
	}
	if _, err := fmt.Fprintf(cmd.OutOrStdout(), "http://%s/\n", listener.Addr()); err != nil {
		return errors.Join(err, listener.Close())
	}
	terminal.TellAs(cmd, diagnostic.Notef("serving", "Open that address in a browser. Press Ctrl-C to stop."), "%s")
	return explorer.Serve(cmd.Context(), listener, pages)
}
