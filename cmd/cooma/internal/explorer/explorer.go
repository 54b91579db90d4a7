// Package explorer serves a read-only web view of a store. Its pages are plain
// HTML: they run no script, load nothing from elsewhere, and keep all their
// state in the URL. What takes long follows in a frame of its own.
package explorer

import (
	"context"
	"iter"
	"net/http"
	"sync"
	"time"

	"github.com/cooma/cooma/kv"
)

// Store is what the explorer needs of a [kv.Store].
type Store interface {
	Info() kv.Info
	View() (*kv.View, error)
	Query(context.Context, kv.Filter) iter.Seq2[kv.Connector, error]
	Count(context.Context, kv.Filter) (int64, error)
	Outdated() bool
	Close() error
}

// Explorer is the handler of all the pages.
type Explorer struct {
	http.Handler
	name string
	open func() (Store, error)

	mu      sync.Mutex
	current *edition
	moving  sync.Mutex // so that one new edition is opened at a time
	closing sync.WaitGroup

	huge          bool          // a pass over the graph would hold a page up
	countPatience time.Duration // how long a page waits to learn how many connectors match
}

const hugeVertices = 500_000

// New returns an explorer whose pages call a store by this name. It opens the store now, and again when asked for its newest checkpoint.
func New(name string, open func() (Store, error)) (e *Explorer, err error) {
	e = &Explorer{name: name, open: open, countPatience: 3 * time.Second}
	if e.current, err = e.newEdition(); err != nil {
		return nil, err
	}
	if e.huge = e.current.info.Vertices > hugeVertices; e.huge {
		e.countPatience = 150 * time.Millisecond
	}
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", e.handle(visit.list))
	mux.Handle("GET /top", e.handle(visit.top))
	mux.Handle("GET /connector", e.handle(visit.connector))
	mux.Handle("GET /download", e.handle(visit.download))
	mux.Handle("POST /newest", http.NewCrossOriginProtection().Handler(e.handle(visit.moveOn)))
	mux.Handle("GET /assets/style.css", http.FileServerFS(assets))
	mux.Handle("GET /assets/icon.svg", http.FileServerFS(assets))
	mux.Handle("GET /", e.handle(func(visit) error { return refuse(http.StatusNotFound, "There is no such page.") }))
	e.Handler = guard(mux)
	return e, nil
}

// Close stops the ranking and closes the store. No request may follow.
func (e *Explorer) Close() {
	e.replace(nil)
	e.closing.Wait()
}

// visit is one request. Its view is its own, so it shows the labels that the store has by then.
type visit struct {
	*Explorer
	*edition
	view *kv.View
	w    http.ResponseWriter
	r    *http.Request
}
