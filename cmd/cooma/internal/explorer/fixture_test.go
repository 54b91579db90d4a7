package explorer

import (
	"errors"
	"fmt"
	"html"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// site is the explorer of a store that a test has mined.
type site struct {
	*Explorer
	t     *testing.T
	store *kv.Store // the test's own reader of that store
}

func mineInto(t *testing.T, dir string, g *graph.Graph, opts checkpoint.Options) {
	t.Helper()
	if _, err := checkpoint.Mine(t.Context(), dir, g, opts); !errors.Is(err, checkpoint.ErrLimit) {
		must(t, err)
	}
}

func explore(t *testing.T, g *graph.Graph) site {
	t.Helper()
	return exploreWith(t, g, checkpoint.Options{MinItems: 1})
}

func exploreWith(t *testing.T, g *graph.Graph, opts checkpoint.Options) site {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "store")
	mineInto(t, dir, g, opts)
	open := func() (*kv.Store, error) { return kv.Open(t.Context(), dir) }
	store, err := open()
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	e, err := New(dir, open)
	must(t, err)
	t.Cleanup(e.Close)
	return site{e, t, store}
}

func markets(t *testing.T) site {
	t.Helper()
	const folder = "../../../../examples/markets/"
	g, _, err := ingest.Read(t.Context(), ingest.Options{Edges: folder + "edges.csv", Items: folder + "items.csv"})
	must(t, err)
	return explore(t, g)
}

// stretches is a path on which v0-v9 and v50 share i0, v0-v4 share i2 too, and v20-v27 share i1.
func stretches(t *testing.T) site {
	t.Helper()
	s := explore(t, oracle.Path(100, 3, func(v, item int) bool {
		return []bool{v < 10 || v == 50, v >= 20 && v < 28, v < 5}[item]
	}))
	s.label(map[string]string{"v1": "<b>Alpha</b>", "v2": "twin", "v21": "twin", "v22": "Alphabet"},
		map[string]string{"i0": "<b>jazz", "i2": "blues"})
	return s
}

func randomGraph(vertices, items int) *graph.Graph {
	random := rand.New(rand.NewPCG(1, 2))
	var b graph.Builder
	for v := range uint32(vertices) {
		b.Vertex(fmt.Sprint("v", v))
		b.AddEdge(v, random.Uint32N(v+1))
		b.AddEdge(v, random.Uint32N(v+1))
		for item := range items {
			if random.IntN(3) > 0 {
				b.AddItem(v, b.Item(fmt.Sprint("i", item)))
			}
		}
	}
	return b.Build()
}

func randomDigraph(seed uint64, vertices, items int, arcChance float64) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 2))
	var b graph.Builder
	for v := range uint32(vertices) {
		b.Vertex(fmt.Sprint("v", v))
		for u := range v {
			for _, arc := range [][2]uint32{{u, v}, {v, u}} {
				if random.Float64() < arcChance {
					b.AddArc(arc[0], arc[1])
				}
			}
		}
		for item := range items {
			if random.IntN(4) > 0 {
				b.AddItem(v, b.Item(fmt.Sprint("i", item)))
			}
		}
	}
	return b.Build()
}

// label also has the explorer take up the labelled store, so that a test can then change its snapshot.
func (s site) label(vertices, items map[string]string) {
	s.t.Helper()
	_, err := s.store.SetLabelsByName(s.t.Context(), vertices, items)
	must(s.t, err)
	s.checkFolder(s.t.Context())
}

// finishRankings waits until pages come with their cards.
func (s site) finishRankings() {
	for of, ranking := range s.current.rankings {
		s.get("/" + of)
		<-ranking.done
	}
}

func (s site) listen() (url string) {
	server := httptest.NewServer(s)
	s.t.Cleanup(server.Close)
	return server.URL
}

func (s site) request(method, path string) *httptest.ResponseRecorder {
	recorder := httptest.NewRecorder()
	s.ServeHTTP(recorder, httptest.NewRequestWithContext(s.t.Context(), method, "http://localhost"+path, nil))
	return recorder
}

// response is the body of an answer, for a test to look into.
type response struct {
	t          *testing.T
	path, body string
}

func (s site) get(path string) response {
	s.t.Helper()
	return s.getStatus(path, http.StatusOK)
}

// getStatus follows redirects.
func (s site) getStatus(path string, status int) response {
	s.t.Helper()
	path, _, _ = strings.Cut(path, "#")
	answer := s.request(http.MethodGet, path)
	if answer.Code == http.StatusSeeOther {
		return s.getStatus(answer.Header().Get("Location"), status)
	}
	if answer.Code != status {
		s.t.Fatalf("%s: status %d, want %d\n%s", path, answer.Code, status, textOf(answer.Body.String()))
	}
	return response{s.t, path, answer.Body.String()}
}

var tag = regexp.MustCompile(`<[^>]*>`)

func textOf(markup string) string {
	return strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(markup, ""))), " ")
}

func (r response) says(phrases ...string) response {
	r.t.Helper()
	for _, phrase := range phrases {
		if text := textOf(r.body); !strings.Contains(text, phrase) {
			r.t.Errorf("%s does not say %q:\n%s", r.path, phrase, text)
		}
	}
	return r
}

func (r response) omits(phrases ...string) response {
	r.t.Helper()
	for _, phrase := range phrases {
		if text := textOf(r.body); strings.Contains(text, phrase) {
			r.t.Errorf("%s says %q:\n%s", r.path, phrase, text)
		}
	}
	return r
}

// links returns those whose tag has these words just before its href.
func (r response) links(attribute string) (links []link) {
	pattern := regexp.MustCompile(regexp.QuoteMeta(attribute) + ` href="([^"]*)"[^>]*>([^<]*)`)
	for _, match := range pattern.FindAllStringSubmatch(r.body, -1) {
		links = append(links, link{html.UnescapeString(match[2]), html.UnescapeString(match[1])})
	}
	return links
}

func (r response) linkTexts(attribute string) (texts []string) {
	for _, l := range r.links(attribute) {
		texts = append(texts, l.Text)
	}
	return texts
}

// linkTo returns where the first plain link with these words leads.
func (r response) linkTo(words string) string {
	r.t.Helper()
	links := r.links("")
	at := slices.IndexFunc(links, func(l link) bool { return strings.Contains(l.Text, words) })
	if at < 0 {
		r.t.Fatalf("%s has no link %q:\n%s", r.path, words, textOf(r.body))
	}
	return links[at].URL
}

func wantTexts(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
