// Package explorer serves a read-only web view of a store. Its pages are plain
// HTML: they run no script, load nothing from elsewhere, and keep all their
// state in the URL. What takes long follows in a frame of its own.
package explorer

import (
	"net/http"
	"sync"

	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// Explorer is the handler of all the pages.
type Explorer struct {
	http.Handler
	dir  string
	open func() (*kv.Store, error)

	mu        sync.Mutex // guards current
	current   *snapshot
	reopening sync.Mutex // so that one snapshot is opened at a time
	closing   sync.WaitGroup
}

// New returns an explorer of the store in a folder. It calls open now, and again to
// follow a run to its newest checkpoint, or when another store has taken the folder.
func New(dir string, open func() (*kv.Store, error)) (e *Explorer, err error) {
	e = &Explorer{dir: dir, open: open}
	if e.current, err = e.newSnapshot(); err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", e.handle(visit.list))
	for _, of := range []string{ofTop, ofCommunities} {
		mux.Handle("GET /"+of, e.handle(func(v visit) error { return v.gallery(of) }))
	}
	mux.Handle("GET /connector", e.handle(visit.connector))
	mux.Handle("GET /members", e.handle(visit.members))
	mux.Handle("GET /download", e.handle(visit.download))
	mux.Handle("POST /newest", http.NewCrossOriginProtection().Handler(e.handle(visit.moveOn)))
	mux.HandleFunc("GET /assets/style.css", serveStyle)
	mux.Handle("GET /assets/icon.svg", http.FileServerFS(assets))
	mux.Handle("GET /", e.handle(func(visit) error { return refuse(http.StatusNotFound, "There is no such page.") }))
	e.Handler = guard(mux)
	return e, nil
}

// Close stops all work and closes the store. No request may follow.
func (e *Explorer) Close() {
	e.replace(nil)
	e.closing.Wait()
}

// visit is one request. Its view is its own, so it shows the labels that the store has by then.
type visit struct {
	*Explorer
	*snapshot
	report.Source
	state folderState
	w     http.ResponseWriter
	r     *http.Request
}
