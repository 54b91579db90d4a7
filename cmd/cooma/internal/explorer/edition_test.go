package explorer

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// watchedStore tells of its Close.
type watchedStore struct {
	Store
	closed chan<- bool
}

func (s watchedStore) Close() error {
	s.closed <- s.Info().Complete
	return s.Store.Close()
}

func TestBrowserStaysAtACheckpointUntilAskedToMoveOn(t *testing.T) {
	ctx, dir, closed := t.Context(), t.TempDir(), make(chan bool, 2)
	half, err := checkpoint.Mine(ctx, dir, oracle.Exponential(8), checkpoint.Options{MinItems: 1, RunOptions: checkpoint.RunOptions{Workers: 1, MaxConnectors: 5}})
	if !errors.Is(err, checkpoint.ErrLimit) {
		t.Fatal(err)
	}
	e, err := New("test", func() (Store, error) {
		store, err := kv.Open(ctx, dir)
		return watchedStore{store, closed}, err
	})
	must(t, err)
	defer e.Close()
	server, b := httptest.NewServer(e), newTab(t)
	defer server.Close()
	b.load(http.StatusOK, chromedp.Navigate(server.URL+"/?sort=items"))
	b.expect("#newest")

	whole, err := checkpoint.Resume(ctx, dir, checkpoint.RunOptions{})
	must(t, err)
	b.load(http.StatusOK, chromedp.Navigate(server.URL+"/?sort=items"))
	b.expect("h1", fmt.Sprint(half.Connectors, " connectors"))
	b.expectTrue(fmt.Sprintf(`document.querySelector(".notice").textContent.includes("checkpoint %d ")`, half.Checkpoint))
	b.follow("#newest button")
	b.expect("h1", fmt.Sprint(whole.Connectors, " connectors"))
	b.expect(".notice")
	b.expectTrue(`location.search == "?sort=items"`)
	if <-closed { // or the test times out
		t.Error("the newest checkpoint was closed, and not the old one")
	}
}
