package explorer

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func get(t *testing.T, e *Explorer, path string) (status int, body string) {
	t.Helper()
	recorder := httptest.NewRecorder()
	e.ServeHTTP(recorder, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://localhost"+path, nil))
	return recorder.Code, recorder.Body.String()
}

func key(c kv.Connector) string { return strings.Join(c.Vertices, " ") }

func within(inner, outer []string) bool {
	return !slices.ContainsFunc(inner, func(name string) bool { return !slices.Contains(outer, name) })
}

func liesIn(inner, outer kv.Connector) bool {
	return inner.Size() < outer.Size() && within(inner.Vertices, outer.Vertices)
}

// targets returns the connectors that a page's links of some class lead to.
func targets(t *testing.T, e *Explorer, page, class string) map[string]bool {
	t.Helper()
	keys := map[string]bool{}
	for _, link := range hrefs(page, `class="`+class+`"`) {
		var c kv.Connector
		_, line := get(t, e, link+"&format=jsonl")
		must(t, json.Unmarshal([]byte(line), &c))
		keys[key(c)] = true
	}
	return keys
}

func TestLinksLeadToJustWhatTheStoreHas(t *testing.T) {
	g := oracle.Random(3, 18, 5, 0.25, 0.7)
	for name, opts := range map[string]checkpoint.Options{
		"all":         {MinItems: 1},
		"thresholds":  {MinSize: 3, MinItems: 2},
		"min degree":  {MinItems: 1, MinDegree: 2},
		"max size":    {MinItems: 1, MaxSize: 6},
		"with vertex": {MinItems: 1, WithVertices: []string{"v4"}},
		"with item":   {MinItems: 1, WithItems: []string{"i2"}},
		"together":    {MinItems: 1, MinDegree: 1, MaxSize: 9, WithItems: []string{"i0"}},
		"shard":       {MinItems: 1, Shard: 1, Shards: 2},
	} {
		t.Run(name, func(t *testing.T) {
			store := minedWith(t, g, opts)
			e := explore(t, store)
			all, err := oracle.Collect(store.Query(t.Context(), kv.Filter{}))
			must(t, err)
			view, err := store.View()
			must(t, err)
			defer view.Close()
			followed := 0
			for _, c := range all {
				status, page := get(t, e, seedOf(view, c).url(view))
				self := targets(t, e, `class="self" href="`+seedOf(view, c).url(view)+`"`, "self")
				if status != http.StatusOK || !self[key(c)] || strings.Contains(page, "no list shows it") {
					t.Fatalf("the page of %v has status %d, and is of %v", c, status, self)
				}
				inner, outer := targets(t, e, page, "inner"), targets(t, e, page, "open")
				wantInner, wantOuter := nearest(view, all, c)
				if opts.Shards > 0 {
					// What lies between two of a shard's connectors may be in another shard.
					maps.DeleteFunc(wantInner, func(k string, _ bool) bool { return !inner[k] })
				}
				if !maps.Equal(inner, wantInner) || !maps.Equal(outer, wantOuter) {
					t.Errorf("%v links to %v and %v\nwant %v and %v", c, inner, outer, wantInner, wantOuter)
				}
				followed += len(inner) + len(outer)
			}
			if followed < 4 {
				t.Errorf("only %d links were followed", followed)
			}
		})
	}
}

// nearest returns those of all that lie just inside c, and those that a neighbour makes by joining it.
func nearest(view *kv.View, all []kv.Connector, c kv.Connector) (inner, outer map[string]bool) {
	inner, outer = map[string]bool{}, map[string]bool{}
	for _, other := range all {
		if liesIn(other, c) && !slices.ContainsFunc(all, func(between kv.Connector) bool { return liesIn(other, between) && liesIn(between, c) }) {
			inner[key(other)] = true
		}
		for _, name := range other.Vertices {
			v, _ := view.Vertices.Find(name)
			own := namesOf(&view.Items, view.ItemsOf(v))
			kept := slices.DeleteFunc(slices.Clone(c.Items), func(item string) bool { return !slices.Contains(own, item) })
			adjacent := slices.ContainsFunc(view.Neighbours(v), func(u uint32) bool { return slices.Contains(c.Vertices, view.Vertices.Name(u)) })
			if liesIn(c, other) && adjacent && slices.Equal(kept, other.Items) {
				outer[key(other)] = true
			}
		}
	}
	return inner, outer
}

func TestALinkFromAnotherStoreIsExplained(t *testing.T) {
	path := oracle.Path(5, 1, func(int, int) bool { return true })
	const link = "/connector?vertex=v0&shared=AQ"
	if status, page := get(t, explore(t, minedWith(t, path, checkpoint.Options{MaxSize: 3})), link); status != http.StatusOK || !strings.Contains(page, "no list shows it") {
		t.Errorf("too large a connector: %d\n%s", status, page)
	}
	if status, page := get(t, explore(t, minedWith(t, path, checkpoint.Options{MinDegree: 2})), link); status != http.StatusNotFound || !strings.Contains(page, "2 neighbours") {
		t.Errorf("too thin a connector: %d\n%s", status, page)
	}
}
