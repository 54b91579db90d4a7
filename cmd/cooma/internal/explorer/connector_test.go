package explorer

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func key(c kv.Connector) string { return strings.Join(c.Vertices, " ") }

func liesIn(inner, outer kv.Row) bool {
	return inner.Size() < outer.Size() && sorted.Subset(inner.VertexIDs, outer.VertexIDs)
}

func (s site) connectorAt(url string) (c kv.Connector) {
	s.t.Helper()
	must(s.t, json.Unmarshal([]byte(s.get(url+"&format=jsonl").body), &c))
	return c
}

// targets returns the connectors that a page's links of some class lead to.
func (s site) targets(page response, class string) map[string]bool {
	s.t.Helper()
	keys := map[string]bool{}
	for _, l := range page.links(`class="` + class + `"`) {
		keys[key(s.connectorAt(l.URL))] = true
	}
	return keys
}

func TestLinksLeadToJustWhatTheStoreHas(t *testing.T) {
	for name, opts := range map[string]checkpoint.Options{
		"all":         {MinItems: 1},
		"thresholds":  {MinSize: 3, MinItems: 2},
		"min degree":  {MinItems: 1, MinDegree: 2},
		"max size":    {MinItems: 1, MaxSize: 6},
		"with vertex": {MinItems: 1, WithVertices: []string{"v4"}},
		"with item":   {MinItems: 1, WithItems: []string{"i2"}},
		"together":    {MinItems: 1, MinDegree: 1, MaxSize: 9, WithItems: []string{"i0"}},
		"shard":       {MinItems: 1, Shard: 1, Shards: 2},
		"strong":      {MinItems: 1, Connected: checkpoint.Strong},
		"2-edge":      {MinItems: 1, Connected: checkpoint.TwoEdge},
		"2-vertex":    {MinItems: 1, Connected: checkpoint.TwoVertex},
	} {
		t.Run(name, func(t *testing.T) {
			g := oracle.Random(3, 18, 5, 0.25, 0.7)
			if opts.Connected == checkpoint.Strong {
				g = randomDigraph(3, 18, 5, 0.2)
			}
			checkLinks(t, exploreWith(t, g, opts))
		})
	}
}

func checkLinks(t *testing.T, s site) {
	all, err := oracle.Collect(s.store.Rows(t.Context(), kv.Filter{}))
	must(t, err)
	view, err := s.store.View()
	must(t, err)
	defer view.Close()
	v, followed := visit{Source: report.Source{Info: s.store.Info()}}, 0
	for _, c := range all {
		url := v.seedOf(c.VertexIDs, c.ItemIDs).url(view)
		page := s.get(url).omits("no list shows it")
		if got := s.connectorAt(url); key(got) != key(c.Connector) || got.Edges != c.Edges {
			t.Fatalf("the page of %v is that of %v", c, got)
		}
		inner, outer := s.targets(page, "inner"), s.targets(page, "open")
		wantInner, wantOuter := nearest(view, all, c)
		if v.Info.Shards > 1 {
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
}

// nearest returns those of all that lie just inside c, and those that a neighbour makes by joining it.
func nearest(view *kv.View, all []kv.Row, c kv.Row) (inner, outer map[string]bool) {
	inner, outer = map[string]bool{}, map[string]bool{}
	for _, other := range all {
		liesBetween := func(third kv.Row) bool { return liesIn(other, third) && liesIn(third, c) }
		if liesIn(other, c) && !slices.ContainsFunc(all, liesBetween) {
			inner[key(other.Connector)] = true
		}
		for _, v := range without(other.VertexIDs, c.VertexIDs) {
			adjacent := len(sorted.Intersect(nil, view.Neighbours(v), c.VertexIDs)) > 0
			if liesIn(c, other) && adjacent &&
				slices.Equal(sorted.Intersect(nil, c.ItemIDs, view.ItemsOf(v)), other.ItemIDs) {
				outer[key(other.Connector)] = true
			}
		}
	}
	return inner, outer
}

func TestALinkFromAnotherStoreIsExplained(t *testing.T) {
	path := oracle.Path(5, 1, func(int, int) bool { return true })
	const link = "/connector?vertex=v0&shared=AQ"
	exploreWith(t, path, checkpoint.Options{MaxSize: 3}).get(link).says("no list shows it")
	exploreWith(t, path, checkpoint.Options{MinDegree: 2}).getStatus(link, http.StatusNotFound).says("2 neighbours")
	exploreWith(t, path, checkpoint.Options{Connected: checkpoint.TwoEdge}).getStatus(link, http.StatusNotFound).
		says("2-edge")
}

func TestOnlyADirectedStoreHasArrows(t *testing.T) {
	for rule, g := range map[checkpoint.Connectivity]*graph.Graph{
		checkpoint.Strong: randomDigraph(3, 18, 5, 0.2), checkpoint.TwoEdge: randomGraph(18, 3),
	} {
		s := exploreWith(t, g, checkpoint.Options{MinItems: 1, Connected: rule})
		url := s.get("/").links(`class="open"`)[0].URL
		for _, page := range []response{s.get(url), s.get(url + "&format=html")} {
			page.says("Under the rule " + string(rule))
			if arrows := strings.Contains(page.body, `class="arrows"`); arrows != (rule == checkpoint.Strong) {
				t.Errorf("%s under %s: arrows are %v", page.path, rule, arrows)
			}
		}
	}
}

func TestALargeConnectorIsSummarisedAndAllOfItCanBeReached(t *testing.T) {
	s := explore(t, randomGraph(1500, 1))
	url := s.get("/").links(`class="open"`)[0].URL
	page := s.get(url).says("Too large to draw")
	if len(page.body) > 100_000 {
		t.Errorf("a page of %d bytes", len(page.body))
	}
	next := page.links(`rel="next"`)[0].URL
	if s.get(next).says("26–50"); !strings.HasSuffix(next, "#outside") {
		t.Errorf("%s loses the reader's place", next)
	}
	var listed []string
	for next := page.links(`class="all"`); len(next) > 0; next = page.links(`rel="next"`) {
		page = s.get(next[0].URL)
		listed = append(listed, page.linkTexts(`class="vertex"`)...)
	}
	if want := slices.Sorted(slices.Values(s.connectorAt(url).Vertices)); len(want) <= namesOnPage ||
		!slices.Equal(slices.Sorted(slices.Values(listed)), want) {
		t.Errorf("%d vertices are listed of %d", len(listed), len(want))
	}
}

func TestInAHugeGraphTheScoresFollowThePage(t *testing.T) {
	s := stretches(t)
	s.current.huge = true
	s.current.loading.Do(func() {})
	page := s.get("/connector?vertex=v0&shared=Aw").omits("Its surprise is", "rarest first")
	frame := response{t, page.path, strings.ReplaceAll(page.body, " src=", " href=")}.links(`class="sentence"`)[0]
	s.get(frame.URL).says("All 5 vertices", "Its surprise is")
	s.get("/?min-size=2").omits("27.367")
	s.current.load()
	s.get("/?min-size=2").says("27.367")
}
