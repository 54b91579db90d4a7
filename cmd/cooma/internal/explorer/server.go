package explorer

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"sync"
	"time"
)

// LoopbackAddress checks that a HOST:PORT is on loopback, and fills in a missing
// host. The pages have no login, so they are never served to a network.
func LoopbackAddress(address string) (string, error) {
	host, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return "", fmt.Errorf("%q is not HOST:PORT, such as 127.0.0.1:8080", address)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	if !isLoopback(host) {
		return "", fmt.Errorf("%q is not a loopback address; from another machine, use a tunnel: "+
			"ssh -L %[2]s:127.0.0.1:%[2]s HOST", host, port)
	}
	return net.JoinHostPort(host, port), nil
}

// Serve answers requests until ctx ends, and then returns nil. By the time it
// returns no request is running, so the store can be closed.
func Serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	var running sync.RWMutex
	server := &http.Server{
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       time.Minute,
		BaseContext:       func(net.Listener) context.Context { return ctx },
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !running.TryRLock() {
				panic(http.ErrAbortHandler)
			}
			defer running.RUnlock()
			handler.ServeHTTP(w, r)
		}),
	}
	// Nothing is written, so there is nothing for a graceful shutdown to finish.
	stop := context.AfterFunc(ctx, func() { _ = server.Close() })
	defer stop()
	err := server.Serve(listener)
	_ = server.Close()
	running.Lock()
	if ctx.Err() != nil {
		return nil
	}
	return err
}
