package explorer

import (
	"fmt"
	"math"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func (s site) exported(format export.Format, filter kv.Filter) string {
	s.t.Helper()
	var out strings.Builder
	_, err := export.Query(s.t.Context(), &out, s.store, filter, export.Options{Format: format})
	must(s.t, err)
	return out.String()
}

func (s site) count(filter kv.Filter) int {
	s.t.Helper()
	count, err := s.store.Count(s.t.Context(), filter)
	must(s.t, err)
	return int(count)
}

// The page of a connector is computed from the graph, so this also checks it against the miner.
func TestPagingLeadsToEveryConnectorInOrder(t *testing.T) {
	s := explore(t, randomGraph(40, 6))
	for path, filter := range map[string]kv.Filter{
		"/":                         {},
		"/?min-size=2&sort=density": {MinSize: 2, Sort: kv.ByDensity},
		"/?item=i1&max-size=9":      {Items: []string{"i1"}, MaxSize: 9},
	} {
		var got strings.Builder
		for next := []link{{URL: path}}; len(next) > 0; {
			page := s.get(next[0].URL)
			for _, connector := range page.links(`class="open"`) {
				got.WriteString(s.get(connector.URL + "&format=jsonl").body)
			}
			next = page.links(`rel="next"`)
		}
		if want := s.exported(export.JSONL, filter); got.String() != want || strings.Count(want, "\n") <= pageSize {
			t.Errorf("%s: got\n%swant more than a page of\n%s", path, &got, want)
		}
	}
}

func TestParametersSelectWhatTheFlagsDo(t *testing.T) {
	s := explore(t, randomGraph(40, 6))
	communities := kv.Communities()
	communities.AnyVertices, communities.MinCohesion = []string{"v3", "v30"}, 0.05
	for query, filter := range map[string]kv.Filter{
		"vertex=v1&item=i0&min-size=2&max-size=30&min-items=1&min-density=0.1&sort=items": {
			Vertices: []string{"v1"}, Items: []string{"i0"},
			MinSize: 2, MaxSize: 30, MinItems: 1, MinDensity: 0.1, Sort: kv.ByItems,
		},
		"sort=surprise&max-overlap=0":     {Sort: kv.BySurprise, MaxOverlap: new(0.0)},
		"sort=cohesion&min-cohesion=0.15": {Sort: kv.ByCohesion, MinCohesion: 0.15},
		"any-item=i1&any-item=i2&without-item=i0": {
			AnyItems: []string{"i1", "i2"}, WithoutItems: []string{"i0"},
		},
		"of=communities&any-vertex=v3&any-vertex=v30&min-cohesion=0.05": communities,
	} {
		count := s.count(filter)
		if count == 0 || count == s.count(kv.Filter{}) {
			t.Fatalf("%s selects %d rows, which tests nothing", query, count)
		}
		page := s.get("/?" + query).says(fmt.Sprint(count, " co"))
		if got, want := s.get(page.linkTo("csv")).body, s.exported(export.CSV, filter); got != want {
			t.Errorf("%s: got\n%swant\n%s", query, got, want)
		}
	}
}

func TestTheFilterDownloadsInEveryFormat(t *testing.T) {
	s := markets(t)
	page := s.get("/?item=cider&min-size=2")
	for _, format := range export.Formats() {
		got := s.get(page.linkTo(string(format)))
		if format == export.HTML {
			got.says("cooma query store --item cider --min-size 2", "cooma mine store")
		} else if want := s.exported(format, kv.Filter{Items: []string{"cider"}, MinSize: 2}); got.body != want {
			t.Errorf("%s: got\n%swant\n%s", format, got.body, want)
		}
	}
}

func TestAPastedListBecomesALinkToShare(t *testing.T) {
	s := markets(t)
	for _, pasted := range []string{
		"Saltby\r\n Atlantis \r\n\r\nRamsfold", "Saltby, Atlantis,Ramsfold", "Saltby Atlantis Ramsfold",
	} {
		page := s.get("/?vertex=&min-size=&any-vertex-lines=" + url.QueryEscape(pasted))
		if page.path != "/?any-vertex=Saltby&any-vertex=Atlantis&any-vertex=Ramsfold" {
			t.Errorf("%q leads to %s", pasted, page.path)
		}
		page.says("The store lacks 1 name of your lists: “Atlantis”")
	}
}

func TestMistakesNameTheirFieldAndTheRemedy(t *testing.T) {
	s := markets(t)
	for path, says := range map[string]string{
		"/?item=cidre":                        `Shares item: the store has no item "cidre"; did you mean "cider"`,
		"/?min-size=many":                     `Min. size must be a whole number, not "many". Correct it`,
		"/?min-density=NaN":                   "Min. density must be from 0 to 1",
		"/?min-cohesion=2":                    "Min. cohesion must be from 0 to 1",
		"/?min-size=5&max-size=2":             "Max. size, 2, is below Min. size, 5. Raise",
		"/?sort=colour":                       `Sort by cannot be "colour"`,
		"/?item=50%":                          "This address cannot be read",
		"/?of=all":                            `Show cannot be "all"`,
		"/?page=first":                        "The page in the address must be a whole number",
		"/download?format=csv&vertex=Saltbee": "Saltby",
		"/download?format=pdf":                "graphml",
	} {
		s.getStatus(path, http.StatusBadRequest).says(says)
	}
	for path, says := range map[string]string{
		"/connector?vertex=Atlantis&shared=AQ": "no vertex",
		"/connector?vertex=Saltby&shared=__8":  "damaged",
		"/assets/list.html":                    "no such page",
	} {
		s.getStatus(path, http.StatusNotFound).says(says)
	}
}

func TestAPagePastTheEndLeadsToTheLast(t *testing.T) {
	s := explore(t, randomGraph(40, 6))
	for query, filter := range map[string]kv.Filter{"": {}, "&item=i1&sort=items": {Items: []string{"i1"}}} {
		rows := s.count(filter)
		last := (rows + pageSize - 1) / pageSize
		for number, status := range map[int]int{
			last + 1: http.StatusOK, 999: http.StatusBadRequest, math.MaxInt: http.StatusBadRequest,
		} {
			page := s.getStatus(fmt.Sprint("/?page=", number, query), status).
				says(fmt.Sprintf("ends at page %d.", last))
			s.get(page.linkTo("Go to page")).says(fmt.Sprintf("%d–%d", (last-1)*pageSize+1, rows))
		}
	}
}

func TestPagingStopsInAVeryLongList(t *testing.T) {
	s := explore(t, oracle.Path(2*maxPages*pageSize+10, 2, func(v, item int) bool { return v%2 == item }))
	page := s.getStatus("/?page=999", http.StatusBadRequest).says("Paging stops at page 400, though more match")
	s.get(page.linkTo("Go to page")).says("9,976–10,000", "The list stops here").omits("Next")
}

func TestAnEmptyListSaysWhy(t *testing.T) {
	s := markets(t)
	s.finishRankings()
	s.get("/top").says("No matching connector scores above 0 bits")
	s.get("/?of=top&min-size=99").says("No connector matches this filter.").omits("0 bits")
	s.get("/?of=communities&min-cohesion=1").says("No matching connector is cohesive enough")

	s = exploreWith(t, randomGraph(40, 6), checkpoint.Options{MinSize: 41})
	s.finishRankings()
	for _, path := range []string{"/", "/top", "/communities", "/?of=top"} {
		s.get(path).says("This store holds no connector.").omits("above 0 bits")
	}
}

func TestTheHistogramFollowsTheFilterOrSaysThatItDoesNot(t *testing.T) {
	s := markets(t)
	page, total := s.get("/?item=cider").says("Matches by size"), 0
	bars := regexp.MustCompile(`href="([^"]*)">\s*<span>.*\s*<svg.*\s*<span>(\d+)`)
	for _, bar := range bars.FindAllStringSubmatch(page.body, -1) {
		rows := len(s.get(textOf(bar[1])).links(`class="open"`))
		if total += rows; fmt.Sprint(rows) != bar[2] {
			t.Errorf("a bar of %s leads to %d rows", bar[2], rows)
		}
	}
	if want := s.count(kv.Filter{Items: []string{"cider"}}); total != want {
		t.Errorf("the bars count %d connectors of %d", total, want)
	}
	s.get("/?item=cider&max-overlap=0.5").says("It does not follow the filter")
}

func TestARowShowsItsScoreAndWhatWasSought(t *testing.T) {
	s := stretches(t)
	page := s.get("/?vertex=v9").says("27.367")
	wantTexts(t, page.linkTexts(`class="vertex sought"`), "v9")
	wantTexts(t, s.get("/?any-vertex=v9&any-vertex=v27").linkTexts(`class="vertex sought"`), "v9", "v27")
	if got := page.linkTo("best"); got != "/?sort=surprise&vertex=v9#results" {
		t.Errorf("the best come first at %s", got)
	}
}

func TestEveryPageListsTheRarestItemFirst(t *testing.T) {
	s := stretches(t)
	page := s.get("/?max-size=5&min-size=5")
	wantTexts(t, page.linkTexts(`class="item"`), "blues", "<b>jazz")
	own := page.links(`class="open"`)[0].URL
	s.get(own).says("blues: <b>Alpha</b>, twin, v3 (5 vertices) · store", "rarest first: blues <b>jazz")
	wantTexts(t, s.get(strings.Replace(own, "connector", "members", 1)+"&of=items").linkTexts(`class="item"`),
		"blues", "<b>jazz")
}

func TestTheGalleriesShowTheRowsOfTheirCommands(t *testing.T) {
	s := stretches(t)
	s.finishRankings()
	for path, filter := range map[string]kv.Filter{"/top": kv.Top(), "/communities": kv.Communities()} {
		rows, err := oracle.Collect(s.store.Query(t.Context(), filter))
		must(t, err)
		var want, got []string
		for _, row := range rows {
			want = append(want, key(row))
		}
		for _, card := range s.get(path).links(`class="card"`) {
			got = append(got, key(s.connectorAt(card.URL)))
		}
		if len(want) < 2 || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
	page := s.get("/communities?any-vertex=v21").says("1 community")
	if page.path != "/?any-vertex=v21&of=communities" {
		t.Errorf("a filter leads to %s", page.path)
	}
}

func TestPagesFollowTheLabelsOfTheMoment(t *testing.T) {
	s := stretches(t)
	s.finishRankings()
	s.label(nil, map[string]string{"i0": "swing"})
	s.finishRankings()
	s.get("/").says("swing").omits("jazz", "Another store")
	s.get("/top").says("swing").omits("jazz")
	s.get("/download?format=csv&sort=surprise&item=swing").says("vertices,surprise,holders,item_labels,vertex_labels")
}

func TestCardsWarnOfIsolatedVertices(t *testing.T) {
	adjacent := func(u, v int) bool { return max(u, v) < 8 }
	s := explore(t, oracle.Build(100, 1, adjacent, func(v, _ int) bool { return v < 8 }))
	s.finishRankings()
	s.get("/top").says("92 of the 100 vertices have no edge", "--drop-isolated")
}
