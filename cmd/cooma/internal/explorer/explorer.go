// Package explorer serves a read-only web view of a store. Its pages are plain
// HTML: they run no script, load nothing from elsewhere, and keep all their
// state in the URL. What takes long follows in a frame of its own.
package explorer

import (
	"context"
	"iter"
	"net/http"
	"time"

	"github.com/cooma/cooma/kv"
)

// Store is what the explorer needs of a [kv.Store].
type Store interface {
	Info() kv.Info
	View() (*kv.View, error)
	Query(context.Context, kv.Filter) iter.Seq2[kv.Connector, error]
	Count(context.Context, kv.Filter) (int64, error)
}

// Explorer is the handler of all the pages.
type Explorer struct {
	http.Handler
	store   Store
	info    kv.Info
	name    string
	ranking *ranking

	huge          bool          // a pass over the graph would hold a page up
	countPatience time.Duration // how long a page waits to learn how many connectors match
}

const hugeVertices = 500_000

// New returns an explorer whose pages call the store by this name. It must be closed before the store is.
func New(ctx context.Context, store Store, name string) (*Explorer, error) {
	view, err := store.View() // a store that no page could show is better refused now
	if err != nil {
		return nil, err
	}
	view.Close()
	e := &Explorer{store: store, info: store.Info(), name: name, ranking: newRanking(ctx, store), countPatience: 3 * time.Second}
	if e.huge = e.info.Vertices > hugeVertices; e.huge {
		e.countPatience = 150 * time.Millisecond
	}
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", e.handle(visit.list))
	mux.Handle("GET /top", e.handle(visit.top))
	mux.Handle("GET /connector", e.handle(visit.connector))
	mux.Handle("GET /download", e.handle(visit.download))
	mux.Handle("GET /assets/style.css", http.FileServerFS(assets))
	mux.Handle("GET /assets/icon.svg", http.FileServerFS(assets))
	mux.Handle("GET /", e.handle(func(visit) error { return refuse(http.StatusNotFound, "There is no such page.") }))
	e.Handler = guard(mux)
	return e, nil
}

// Close stops the ranking, and waits until it has let go of the store.
func (e *Explorer) Close() { e.ranking.stop() }

// visit is one request. Its view is its own, so it shows the labels that the store has by then.
type visit struct {
	*Explorer
	view *kv.View
	w    http.ResponseWriter
	r    *http.Request
}
