package explorer

import (
	"context"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cooma/cooma/kv"
)

const (
	// framed is the parameter that asks for a page's slow part alone, to be shown in a frame.
	framed = "frame"
	// rankingPatience is how long a page waits for the ranking, before it leaves that to a frame.
	rankingPatience = 200 * time.Millisecond
)

// ranking finds the rows of cooma top once, from when a page first wants them.
type ranking struct {
	start, stop func()
	percent     atomic.Int32
	done        chan struct{} // closed once rows and err are set
	rows        []sketch
	err         error
}

func newRanking(store Store) *ranking {
	ctx, cancel := context.WithCancel(context.Background())
	k := &ranking{done: make(chan struct{})}
	k.start = sync.OnceFunc(func() {
		go func() {
			defer close(k.done)
			if k.err = ctx.Err(); k.err == nil {
				k.err = k.find(ctx, store)
			}
		}()
	})
	k.stop = func() {
		cancel()
		k.start()
		<-k.done
	}
	return k
}

func (k *ranking) find(ctx context.Context, store Store) error {
	view, err := store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	filter := kv.Top()
	filter.MaxNames, filter.Progress = 1, func(done float64) { k.percent.Store(int32(100 * done)) }
	for c, err := range store.Query(ctx, filter) {
		if err != nil {
			return err
		}
		r, err := seedOf(view, c).grow(ctx, view, store.Info().MinDegree)
		if err != nil {
			return err
		}
		k.rows = append(k.rows, newSketch(c, r))
	}
	return view.Err()
}

// cards is the ranking, or how far it has come.
type cards struct {
	Ready   bool
	Percent int32
	Problem string
	Cards   []card
}

func (v visit) cards() *cards {
	k := v.ranking
	k.start()
	select {
	case <-k.done:
	case <-time.After(rankingPatience):
		return &cards{Percent: k.percent.Load()}
	}
	if k.err != nil {
		return &cards{Ready: true, Problem: k.err.Error()}
	}
	all := &cards{Ready: true}
	for i, row := range k.rows {
		all.Cards = append(all.Cards, row.card(v.view, i+1, row.url(v.view)))
	}
	return all
}

type topPage struct {
	frame
	Top    *cards
	Framed bool
}

func (p topPage) templateName() string {
	if p.Framed {
		return "cards-frame"
	}
	return "top.html"
}

func (v visit) top() error {
	p := topPage{v.frame(), v.cards(), v.r.URL.Query().Has(framed)}
	if !p.Top.Ready {
		v.w.Header().Set("Refresh", "1")
	}
	return v.render(http.StatusOK, p)
}
