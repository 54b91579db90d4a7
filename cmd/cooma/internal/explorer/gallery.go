package explorer

import (
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/internal/surprise"
)

const (
	// framed is the parameter that asks for a page's slow part alone, to be shown in a frame.
	framed = "frame"
	// rankingTimeout is how long a page waits for a ranking, before it leaves that to a frame.
	rankingTimeout = 200 * time.Millisecond
	cardsInGallery = 20
)

// galleryText introduces the cards of a ranking.
type galleryText struct{ Title, Subtitle string }

var galleries = map[string]galleryText{
	ofTop:         {"Most surprising", "in bits by which each beats chance, without near-copies"},
	ofCommunities: {"Communities", "tight groups and what each shares, without near-copies"},
}

// ranking finds the first rows of cooma top or of cooma communities once, from when a page first wants them.
type ranking struct {
	start   sync.Once
	percent atomic.Int32
	done    chan struct{} // closed once the fields below are set

	found    cards // all but the cards themselves, whose labels may change
	sketches []report.Sketch
	urls     []string
}

func newRanking() *ranking { return &ranking{done: make(chan struct{})} }

func (k *ranking) find(s *snapshot, of string) error {
	view, err := s.store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	v := visit{Source: report.Source{View: view, Info: s.store.Info()}}
	filter, err := selection{"of": {of}}.filter()
	if err != nil {
		return err
	}
	isolated, err := s.store.Isolated()
	if err != nil {
		return err
	}
	if note := surprise.NoteOnIsolated(v.Info.Vertices, isolated); note != nil {
		k.found.Note = note.Text.ForCommand()
	}
	filter.Limit, filter.MaxNames = cardsInGallery+1, 1
	filter.Progress = func(done float64) { k.percent.Store(int32(100 * done)) }
	for row, err := range s.queries.Rows(s.ctx, filter) {
		if k.found.More = len(k.urls) == cardsInGallery; err != nil || k.found.More {
			return err
		}
		k.sketches = append(k.sketches, v.Sketch(row, filter.Sort))
		k.urls = append(k.urls, v.seedOf(row.VertexIDs, row.ItemIDs).url(view))
	}
	if k.urls == nil {
		if k.found.Empty, k.found.ScoresTooLow, err = report.WhyEmpty(s.ctx, s.queries, filter); err != nil {
			return err
		}
	}
	return view.Err()
}

// cards is a ranking, or how far it has come.
type cards struct {
	galleryText
	Of             string
	Ready          bool
	Percent        int32
	Problem, Empty string
	Note           string // why the scores may mislead
	ScoresTooLow   bool
	Cards          []report.Card
	More           bool
}

func (v visit) cards(of string) *cards {
	k, s := v.rankings[of], v.snapshot
	k.start.Do(func() {
		s.background.Go(func() {
			defer close(k.done)
			k.found = cards{galleryText: galleries[of], Of: of, Ready: true}
			if err := k.find(s, of); err != nil {
				k.found.Problem = err.Error()
			}
		})
	})
	select {
	case <-k.done:
	case <-time.After(rankingTimeout):
		return &cards{galleryText: galleries[of], Of: of, Percent: k.percent.Load()}
	}
	c := k.found
	for i, sketch := range k.sketches {
		c.Cards = append(c.Cards, v.Card(sketch, i+1, k.urls[i]))
	}
	return &c
}

type galleryPage struct {
	layout
	Top *cards
}

func (v visit) gallery(of string) error {
	query := v.r.URL.Query()
	if s := selectionOf(with(query, "of", of)); len(s) > 1 {
		return v.redirect(s.url()) // only the list can be filtered
	}
	p := galleryPage{v.layout(galleries[of].Title, link{"Skip to the cards", "#top"}), v.cards(of)}
	if !p.Top.Ready {
		v.w.Header().Set("Refresh", "1")
	}
	if query.Has(framed) {
		return v.render(http.StatusOK, "cards-frame", p)
	}
	return v.render(http.StatusOK, "gallery.html", p)
}
