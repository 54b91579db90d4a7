package explorer

import (
	"net/http"
	"strings"
	"sync"

	"github.com/cooma/cooma/kv"
)

// edition is the store at one checkpoint. A request keeps the edition that it began with.
type edition struct {
	store   Store
	info    kv.Info
	ranking *ranking
	visits  sync.WaitGroup
}

func (e *Explorer) newEdition() (*edition, error) {
	store, err := e.open()
	if err != nil {
		return nil, err
	}
	view, err := store.View() // a store that no page could show is better refused now
	if err != nil {
		_ = store.Close()
		return nil, err
	}
	view.Close()
	return &edition{store: store, info: store.Info(), ranking: newRanking(store)}, nil
}

// enter returns the current edition, whose visits the caller must mark done.
func (e *Explorer) enter() *edition {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.current.visits.Add(1)
	return e.current
}

// replace closes the current edition once its last request has ended, which frees the files that only it kept.
func (e *Explorer) replace(next *edition) {
	e.mu.Lock()
	defer e.mu.Unlock()
	old := e.current
	e.current = next
	e.closing.Go(func() {
		old.visits.Wait()
		old.ranking.stop()
		_ = old.store.Close() // it was only read
	})
}

// moveOn opens the newest checkpoint, and leads back to the page that asked for it.
func (v visit) moveOn() error {
	v.moving.Lock()
	defer v.moving.Unlock()
	if v.store.Outdated() {
		next, err := v.newEdition()
		if err != nil {
			return err
		}
		v.replace(next)
	}
	back := v.r.PostFormValue("back")
	if path, _, _ := strings.Cut(back, "?"); path != "/" && path != "/top" && path != "/connector" {
		back = "/"
	}
	http.Redirect(v.w, v.r, back, http.StatusSeeOther)
	return nil
}
