package explorer

import (
	"context"
	"fmt"
	"iter"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// stretches is a path on which v0-v9 share i0, but for v50 alone, and v20-v27 share i1. Half of the first share i2 too.
func stretches(t *testing.T) *kv.Store {
	t.Helper()
	store := mined(t, oracle.Path(100, 3, func(v, item int) bool { return []bool{v < 10 || v == 50, v >= 20 && v < 28, v < 5}[item] }))
	labels := make([]string, 100)
	labels[1], labels[2], labels[21], labels[22] = "<b>Alpha</b>", "twin", "twin", "Alphabet"
	must(t, store.SetLabels(t.Context(), labels, []string{"<b>jazz", "", "blues"}))
	return store
}

// slowRanking holds the ranking back until ready is closed.
type slowRanking struct {
	Store
	ready chan struct{}
}

func (s slowRanking) Query(ctx context.Context, f kv.Filter) iter.Seq2[kv.Connector, error] {
	if f.Surprising {
		select {
		case <-s.ready:
		case <-ctx.Done():
		}
	}
	return s.Store.Query(ctx, f)
}

func TestBrowserOpensOnTheAnswer(t *testing.T) {
	store := slowRanking{stretches(t), make(chan struct{})}
	site, b := serve(t, store), newTab(t)
	b.load(http.StatusOK, chromedp.Navigate(site))
	b.expect("h1", "4 connectors")
	b.expectTrue(`document.querySelector("#top iframe") != null`)
	close(store.ready)
	for shown := false; !shown && b.ctx.Err() == nil; {
		shown, _ = chromedp.Run(b.ctx, chromedp.Evaluate[bool](`frames[0].document.querySelectorAll(".card svg").length == 2`))
	}

	must(t, chromedp.Do(b.ctx, chromedp.EmulateViewport(375, 700)))
	b.load(http.StatusOK, chromedp.Navigate(site))
	b.expect(".card .item", "<b>jazz", "i1")
	b.expectTrue(`document.documentElement.scrollWidth <= 375 && document.querySelectorAll("b").length == 0`)
	b.follow(".card")
	b.expect("#score", "10 of the 11 vertices that hold this item are in it. Its surprise is 27.4 bits.")
	b.expect("#inside tbody tr", "5 verticesblues")
	b.expectTrue(`document.documentElement.scrollWidth <= 375`)
	b.follow("a.inner")
	b.expect("#members a", "v0", "<b>Alpha</b>", "twin", "v3", "v4")

	b.follow(".home")
	b.submit(http.StatusOK, "vertex", "alpha")
	b.expect("#choices li", "<b>Alpha</b> v1", "Alphabet v22")
	b.follow("#choices a")
	b.submit(http.StatusOK, "item", "LUE")
	b.expect(".chosen", "<b>Alpha</b>", "blues")
	b.expectTrue(`location.search == "?item=i2&vertex=v1"`)
}

func TestPagesFollowTheLabelsOfTheMoment(t *testing.T) {
	store := stretches(t)
	e := explore(t, store)
	e.current.ranking.start()
	<-e.current.ranking.done
	must(t, store.SetLabels(t.Context(), nil, []string{"swing", "", ""}))
	for path, want := range map[string]string{
		"/": "swing", "/top": "swing", "/?vertex=twin": "Which vertex?", "/?sort=surprise&max-overlap=0.5": ">27.367<",
		"/download?format=csv&sort=surprise&item=swing": "vertices,surprise,holders,item_labels,vertex_labels\n",
	} {
		if status, page := get(t, e, path); status != http.StatusOK || !strings.Contains(page, want) {
			t.Errorf("%s: status %d, and no %q in\n%s", path, status, want, page)
		}
	}
}

func TestInAHugeGraphTheSurpriseFollowsThePage(t *testing.T) {
	e := explore(t, stretches(t))
	e.huge = true
	server := httptest.NewServer(e)
	defer server.Close()
	page := fetch(t, server.URL+"/connector?vertex=v20&shared=AQ", http.StatusOK)
	frames := hrefs(strings.ReplaceAll(page, " src=", " href="), `class="sentence"`)
	if sentence := fetch(t, fmt.Sprint(server.URL, frames[0]), http.StatusOK); strings.Contains(page, "bits") || !strings.Contains(sentence, "All 8 vertices") {
		t.Errorf("the frame has\n%s", sentence)
	}
}
