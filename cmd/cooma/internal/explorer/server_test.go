package explorer

import (
	"context"
	"errors"
	"io"
	"iter"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// stalledStore has queries that run until their context ends.
type stalledStore struct {
	report.Store
	started, ended chan struct{}
}

func stalled(t *testing.T) (site, stalledStore) {
	t.Helper()
	s := markets(t)
	store := stalledStore{s.store, make(chan struct{}), make(chan struct{})}
	s.current.queries = store
	return s, store
}

func (s stalledStore) Rows(ctx context.Context, _ kv.Filter) iter.Seq2[kv.Row, error] {
	return func(yield func(kv.Row, error) bool) {
		close(s.started)
		<-ctx.Done()
		close(s.ended)
		yield(kv.Row{}, ctx.Err())
	}
}

// requestAndWait asks for the first page, and never reads the answer.
func requestAndWait(t *testing.T, address string) net.Conn {
	t.Helper()
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", address)
	must(t, err)
	_, err = io.WriteString(conn, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
	must(t, err)
	return conn
}

func TestAQueryEndsWhenItsClientLeaves(t *testing.T) {
	s, store := stalled(t)
	conn := requestAndWait(t, strings.TrimPrefix(s.listen(), "http://"))
	<-store.started
	must(t, conn.Close())
	<-store.ended // or the test times out
}

func TestServeEndsItsQueriesBeforeItReturns(t *testing.T) {
	s, store := stalled(t)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	conn := requestAndWait(t, listener.Addr().String())
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		<-store.started
		interrupt()
	}()
	must(t, Serve(ctx, listener, s))
	select {
	case <-store.ended:
	default:
		t.Error("a query is still running")
	}
	must(t, conn.Close())
}

func TestAFailedDownloadDoesNotLookWhole(t *testing.T) {
	server := httptest.NewServer(markets(t).handle(func(v visit) error {
		return v.send("rows", func(w io.Writer, _ export.Format) error {
			_, err := io.WriteString(w, strings.Repeat("{}\n", 10_000))
			return errors.Join(err, errors.New("the disk failed"))
		})
	}))
	defer server.Close()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL+"/?format=jsonl", nil)
	must(t, err)
	answer, err := server.Client().Do(request)
	must(t, err)
	defer answer.Body.Close()
	if _, err := io.Copy(io.Discard, answer.Body); err == nil {
		t.Error("the download ended without an error")
	}
}

// uncountableStore has counts that never finish.
type uncountableStore struct{ report.Store }

func (uncountableStore) Count(ctx context.Context, _ kv.Filter) (int64, error) {
	<-ctx.Done()
	return 0, ctx.Err()
}

func TestAPageDoesNotWaitForASlowCount(t *testing.T) {
	s := explore(t, randomGraph(40, 6))
	s.current.queries, s.current.timeout = uncountableStore{s.store}, 0
	s.get("/?item=i1").says("More than 25 connectors", "It does not follow the filter")
}

func TestOnlyReadsFromLoopbackNamesAreServed(t *testing.T) {
	s := markets(t)
	for host, want := range map[string]int{
		"localhost:9000": http.StatusOK, "127.0.0.1": http.StatusOK, "[::1]:8080": http.StatusOK,
		"other.example:8080": http.StatusForbidden, "localhost.other.example": http.StatusForbidden,
		"": http.StatusForbidden,
	} {
		request := httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/", nil)
		recorder := httptest.NewRecorder()
		request.Host = host
		if s.ServeHTTP(recorder, request); recorder.Code != want {
			t.Errorf("Host %q: status %d, want %d", host, recorder.Code, want)
		}
	}
	if got := s.request(http.MethodPost, "/").Code; got != http.StatusMethodNotAllowed {
		t.Errorf("POST: status %d", got)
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
