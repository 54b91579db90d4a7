package explorer

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"strings"
	"testing"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

func exported(t *testing.T, store Store, f encode.Format, filter kv.Filter) string {
	t.Helper()
	view, err := store.View()
	must(t, err)
	defer view.Close()
	var out strings.Builder
	rows, extra := encode.Rows(store.Query(t.Context(), filter), filter.Sort)
	_, err = encode.Stored(&out, view, encode.Layout{Format: f, Extra: extra}, rows)
	must(t, err)
	return out.String()
}

// The page of a connector is computed from the graph, so this also checks it against the miner.
func TestPagingLeadsToEveryConnectorInOrder(t *testing.T) {
	store := mined(t, randomGraph(40, 6))
	site := serve(t, store)
	for _, filter := range []kv.Filter{{}, {MinSize: 2, Sort: kv.ByDensity}, {Items: []string{"i1"}, MaxSize: 9}} {
		var got strings.Builder
		for next := []string{listURL(filter)}; len(next) > 0; {
			page := fetch(t, site+next[0], http.StatusOK)
			for _, connector := range hrefs(page, `class="open"`) {
				got.WriteString(fetch(t, site+connector+"&format=jsonl", http.StatusOK))
			}
			next = hrefs(page, `rel="next"`)
		}
		if want := exported(t, store, encode.JSONL, filter); got.String() != want || strings.Count(want, "\n") <= pageSize {
			t.Errorf("%+v: got\n%swant more than a page of\n%s", filter, &got, want)
		}
	}
}

func TestAFilterSurvivesItsLink(t *testing.T) {
	want := kv.Filter{Vertices: []string{"a&b", "c d"}, Items: []string{"#+"}, MinSize: 2, MaxSize: 3, MinItems: 4, MinDensity: 0.25, Sort: kv.ByItems, MaxOverlap: new(0.0)}
	link, err := url.Parse(listURL(want))
	must(t, err)
	if got, err := parseFilter(link.Query()); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s gave %+v, %v", link, got, err)
	}
}

func TestTheFilterDownloadsInEveryFormat(t *testing.T) {
	store := markets(t)
	site, filter := serve(t, store), kv.Filter{Items: []string{"cider"}, MinSize: 2}
	links := hrefs(fetch(t, site+listURL(filter), http.StatusOK), "<a")
	for _, f := range encode.Formats() {
		link := "/download?format=" + string(f) + "&item=cider&min-size=2"
		if !strings.Contains(strings.Join(links, " "), link) {
			t.Errorf("the page has no link %s", link)
		}
		want, _, err := reported(t, store, "test", filter)
		if must(t, err); f != encode.HTML {
			want = exported(t, store, f, filter)
		}
		if got := fetch(t, site+link, http.StatusOK); got != want {
			t.Errorf("%s: got\n%swant\n%s", f, got, want)
		}
	}
}

func TestMistakesAreExplained(t *testing.T) {
	site := serve(t, markets(t))
	for _, test := range []struct {
		path   string
		status int
		says   string
	}{
		{"/?item=cidre", http.StatusBadRequest, "cider"},
		{"/?min-size=many", http.StatusBadRequest, "whole number"},
		{"/?min-density=NaN", http.StatusBadRequest, "from 0 to 1"},
		{"/?sort=colour", http.StatusBadRequest, "colour"},
		{"/?page=9223372036854775807", http.StatusBadRequest, "Narrow the filter"},
		{"/download?format=csv&vertex=Saltbee", http.StatusBadRequest, "Saltby"},
		{"/download?format=pdf", http.StatusBadRequest, "graphml"},
		{"/connector?vertex=Atlantis&shared=AQ", http.StatusNotFound, "no vertex"},
		{"/connector?vertex=Saltby&shared=__8", http.StatusNotFound, "damaged"},
		{"/assets/list.html", http.StatusNotFound, "no such page"},
	} {
		_, problem, _ := strings.Cut(fetch(t, site+test.path, test.status), `class="problem"`)
		if !strings.Contains(problem, test.says) {
			t.Errorf("%s does not say %q:\n%s", test.path, test.says, problem)
		}
	}
}

func TestALargeConnectorIsSummarised(t *testing.T) {
	site := serve(t, mined(t, randomGraph(1000, 1)))
	page := fetch(t, site+hrefs(fetch(t, site, http.StatusOK), `class="open"`)[0], http.StatusOK)
	if !strings.Contains(page, "Too large to draw") || len(page) > 100_000 {
		t.Errorf("a page of %d bytes", len(page))
	}
	if next := fetch(t, site+hrefs(page, `rel="next"`)[0], http.StatusOK); !strings.Contains(next, "26–50") {
		t.Error("the neighbours have no second page")
	}
}

func TestOnlyReadsFromLoopbackNamesAreServed(t *testing.T) {
	handler := explore(t, markets(t))
	status := func(method, host string) int {
		request, recorder := httptest.NewRequestWithContext(t.Context(), method, "/", nil), httptest.NewRecorder()
		request.Host = host
		handler.ServeHTTP(recorder, request)
		return recorder.Code
	}
	for host, want := range map[string]int{
		"localhost:9000": http.StatusOK, "127.0.0.1": http.StatusOK, "[::1]:8080": http.StatusOK,
		"other.example:8080": http.StatusForbidden, "localhost.other.example": http.StatusForbidden, "": http.StatusForbidden,
	} {
		if got := status(http.MethodGet, host); got != want {
			t.Errorf("Host %q: status %d, want %d", host, got, want)
		}
	}
	if got := status(http.MethodPost, "localhost"); got != http.StatusMethodNotAllowed {
		t.Errorf("POST: status %d", got)
	}
}
