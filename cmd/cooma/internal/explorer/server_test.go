package explorer

import (
	"context"
	"errors"
	"io"
	"iter"
	"net"
	"strings"
	"testing"

	"github.com/cooma/cooma/kv"
)

// stalledStore has queries that run until their context ends.
type stalledStore struct {
	Store
	started, ended chan struct{}
}

func stalled(t *testing.T) stalledStore {
	t.Helper()
	return stalledStore{markets(t), make(chan struct{}), make(chan struct{})}
}

func (s stalledStore) Query(ctx context.Context, _ kv.Filter) iter.Seq2[kv.Connector, error] {
	return func(yield func(kv.Connector, error) bool) {
		close(s.started)
		<-ctx.Done()
		close(s.ended)
		yield(kv.Connector{}, ctx.Err())
	}
}

// request sends a request whose answer it never reads.
func request(t *testing.T, address, path string) net.Conn {
	t.Helper()
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", address)
	must(t, err)
	_, err = io.WriteString(conn, "GET "+path+" HTTP/1.1\r\nHost: localhost\r\n\r\n")
	must(t, err)
	return conn
}

func TestAQueryEndsWhenItsClientLeaves(t *testing.T) {
	for _, path := range []string{"/", "/download?format=csv"} {
		store := stalled(t)
		conn := request(t, strings.TrimPrefix(serve(t, store), "http://"), path)
		<-store.started
		must(t, conn.Close())
		<-store.ended // or the test times out
	}
}

func TestServeEndsItsQueriesBeforeItReturns(t *testing.T) {
	store := stalled(t)
	handler := explore(t, store)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	conn := request(t, listener.Addr().String(), "/")
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		<-store.started
		interrupt()
	}()
	must(t, Serve(ctx, listener, handler))
	select {
	case <-store.ended:
	default:
		t.Error("a query is still running")
	}
	must(t, conn.Close())
}

// failingStore has queries that fail after many rows.
type failingStore struct{ Store }

func (failingStore) Query(context.Context, kv.Filter) iter.Seq2[kv.Connector, error] {
	return func(yield func(kv.Connector, error) bool) {
		for range 10_000 {
			if !yield(kv.Connector{Vertices: []string{"Saltby"}}, nil) {
				return
			}
		}
		yield(kv.Connector{}, errors.New("the disk failed"))
	}
}

func TestAFailedDownloadDoesNotLookWhole(t *testing.T) {
	response, err := open(t, serve(t, failingStore{markets(t)})+"/download?format=jsonl")
	must(t, err)
	if _, err := io.Copy(io.Discard, response.Body); err == nil {
		t.Error("the download ended without an error")
	}
	must(t, response.Body.Close())
}

// uncountableStore has counts that never finish.
type uncountableStore struct{ Store }

func (uncountableStore) Count(ctx context.Context, _ kv.Filter) (int64, error) {
	<-ctx.Done()
	return 0, ctx.Err()
}

func TestAPageDoesNotWaitForASlowCount(t *testing.T) {
	impatient := explore(t, uncountableStore{mined(t, randomGraph(40, 6))})
	impatient.countPatience = 0
	if _, page := get(t, impatient, "/"); !strings.Contains(page, "More than 25 connectors") {
		t.Errorf("got\n%s", page)
	}
}

func TestLoopbackAddress(t *testing.T) {
	for address, want := range map[string]string{
		":80": "127.0.0.1:80", "localhost:0": "localhost:0", "[::1]:80": "[::1]:80",
		"0.0.0.0:80": "", "other.example:80": "", "8080": "", "localhost:99999": "",
	} {
		if got, err := LoopbackAddress(address); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: %q, %v", address, got, err)
		}
	}
}
