// Package explorer serves a read-only web view of a store. Its pages are plain
// HTML: they run no script, load nothing from elsewhere, and keep all their
// state in the URL.
package explorer

import (
	"context"
	"iter"
	"net/http"
	"time"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv"
)

// Store is what the explorer needs of a [kv.Store].
type Store interface {
	Info() kv.Info
	Graph() (*graph.Graph, error)
	Query(context.Context, kv.Filter) iter.Seq2[kv.Connector, error]
	Count(context.Context, kv.Filter) (int64, error)
}

type explorer struct {
	store Store
	graph *graph.Graph
	name  string
	// countPatience is how long a page waits to learn how many connectors match.
	countPatience time.Duration
}

// New returns the handler of all the pages. They call the store by this name.
func New(store Store, name string) (http.Handler, error) {
	g, err := store.Graph()
	if err != nil {
		return nil, err
	}
	e := &explorer{store: store, graph: g, name: name, countPatience: 3 * time.Second}
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", e.handle(e.list))
	mux.Handle("GET /connector", e.handle(e.connector))
	mux.Handle("GET /download", e.handle(e.download))
	mux.Handle("GET /assets/style.css", http.FileServerFS(assets))
	mux.Handle("GET /assets/icon.svg", http.FileServerFS(assets))
	mux.Handle("GET /", e.handle(func(http.ResponseWriter, *http.Request) error {
		return refuse(http.StatusNotFound, "There is no such page.")
	}))
	return guard(mux), nil
}
