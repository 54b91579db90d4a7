package explorer

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// How long a page waits for what it can do without, such as the number of matches.
const (
	usualTimeout = 3 * time.Second
	hugeTimeout  = 150 * time.Millisecond
	hugeVertices = 500_000
)

// snapshot is the store at one checkpoint. A request keeps the snapshot that it began with.
type snapshot struct {
	store    *kv.Store
	queries  report.Store // the same store; tests slow it down
	folder   folder
	replaced time.Time // when this store was found in the place of another; else zero

	huge     bool // a pass over the graph would hold a page up
	timeout  time.Duration
	rankings map[string]*ranking

	// A huge graph is read in the background. Until then its pages lack the scores, and the order of the items.
	loading sync.Once
	loaded  atomic.Bool

	visits, background sync.WaitGroup
	ctx                context.Context // of the background work
	cancel             context.CancelFunc
}

func (e *Explorer) newSnapshot() (*snapshot, error) {
	folder := holdFolder(e.dir)
	store, err := e.open()
	if err != nil {
		folder.release()
		return nil, err
	}
	s := &snapshot{store: store, queries: store, folder: folder, timeout: usualTimeout}
	view, err := store.View() // a store that no page could show is better refused now
	if err != nil {
		s.close()
		return nil, err
	}
	view.Close()
	s.rankings = map[string]*ranking{ofTop: newRanking(), ofCommunities: newRanking()}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	if s.huge = store.Info().Vertices > hugeVertices; s.huge {
		s.timeout = hugeTimeout
	}
	return s, nil
}

func (s *snapshot) close() {
	_ = s.store.Close() // it was only read
	s.folder.release()
}

// canScore reports whether scores and the counts of holders are quick to come by.
func (s *snapshot) canScore() bool {
	if s.huge {
		s.loading.Do(func() { s.background.Go(s.load) })
	}
	return !s.huge || s.loaded.Load()
}

// load asks for one scored row, which makes the store read and keep all that scores need.
func (s *snapshot) load() {
	view, err := s.store.View()
	if err != nil {
		return
	}
	defer view.Close()
	for row, err := range s.store.Rows(s.ctx, kv.Filter{Scores: true, Limit: 1, MaxNames: 1, MinItems: 1}) {
		if err == nil {
			view.Holders(row.ItemIDs[0])
			s.loaded.Store(true)
		}
	}
}

// enter returns the current snapshot, whose visits the caller must mark done.
func (e *Explorer) enter() *snapshot {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.current.visits.Add(1)
	return e.current
}

// replace closes the current snapshot once its last request has ended, which frees the files that only it kept.
func (e *Explorer) replace(next *snapshot) {
	e.mu.Lock()
	defer e.mu.Unlock()
	old := e.current
	e.current = next
	e.closing.Go(func() {
		old.visits.Wait()
		old.cancel()
		old.background.Wait()
		old.close()
	})
}
