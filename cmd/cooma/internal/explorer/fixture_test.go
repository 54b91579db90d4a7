package explorer

import (
	"errors"
	"fmt"
	"html"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/kv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mined(t *testing.T, g *graph.Graph) *kv.Store {
	t.Helper()
	return minedWith(t, g, checkpoint.Options{MinSize: 1, MinItems: 1})
}

func minedWith(t *testing.T, g *graph.Graph, opts checkpoint.Options) *kv.Store {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "store")
	_, err := checkpoint.Mine(t.Context(), dir, g, opts)
	if !errors.Is(err, checkpoint.ErrLimit) {
		must(t, err)
	}
	store, err := kv.Open(t.Context(), dir)
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	return store
}

func markets(t *testing.T) *kv.Store {
	t.Helper()
	g, _, err := ingest.Read(t.Context(), ingest.Options{Edges: "../../../../examples/markets/edges.csv", Items: "../../../../examples/markets/items.csv"})
	must(t, err)
	return mined(t, g)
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

// lent is a store that its test closes.
type lent struct{ Store }

func (lent) Close() error { return nil }

func explore(t *testing.T, store Store) *Explorer {
	t.Helper()
	e, err := New("test", func() (Store, error) { return lent{store}, nil })
	must(t, err)
	t.Cleanup(e.Close)
	return e
}

func serve(t *testing.T, store Store) (url string) {
	t.Helper()
	server := httptest.NewServer(explore(t, store))
	t.Cleanup(server.Close)
	return server.URL
}

func open(t *testing.T, url string) (*http.Response, error) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	must(t, err)
	return http.DefaultClient.Do(request)
}

// fetch returns the body of a response that must have this status.
func fetch(t *testing.T, url string, status int) string {
	t.Helper()
	response, err := open(t, url)
	must(t, err)
	body, err := io.ReadAll(response.Body)
	must(t, err)
	must(t, response.Body.Close())
	if response.StatusCode != status {
		t.Fatalf("%s: status %d, want %d\n%s", url, response.StatusCode, status, body)
	}
	return string(body)
}

// hrefs returns where the links with this attribute lead.
func hrefs(page, attribute string) (urls []string) {
	for _, match := range regexp.MustCompile(attribute+` href="([^"]*)"`).FindAllStringSubmatch(page, -1) {
		urls = append(urls, html.UnescapeString(match[1]))
	}
	return urls
}
