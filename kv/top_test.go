package kv_test

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv"
)

func log2Choose(n, k int) float64 {
	exact, _ := new(big.Int).Binomial(int64(n), int64(k)).Float64()
	return math.Log2(exact)
}

// scored follows the definitions of surprise and cohesion to the letter.
func scored(g *graph.Graph, c kv.Connector) kv.Connector {
	n, k, cut, fewest := g.NumVertices(), len(c.Vertices), -2*c.Edges, math.MaxInt
	for v := range uint32(n) {
		var own []string
		for _, item := range g.Items(v) {
			own = append(own, g.ItemName(item))
		}
		if holdsAll(own, c.Items) {
			c.Holders++
		}
		if slices.Contains(c.Vertices, g.VertexName(v)) {
			cut, fewest = cut+len(g.Neighbours(v)), min(fewest, len(own))
		}
	}
	bits := log2Choose(n, k) - log2Choose(c.Holders, k) - math.Log2(float64(n)) - log2Choose(cut+k-1, k-1) -
		math.Log2(float64(n)/float64(c.Holders)) - log2Choose(fewest, len(c.Items))
	c.Surprise = math.Round(1000*bits) / 1000
	if e := float64(c.Edges); k > 1 {
		c.Cohesion = math.Round(2*e/(2*e+float64(cut))*math.Sqrt(2*e/float64(k*(k-1)))*1e6) / 1e6
	}
	return c
}

// plainWalk answers any filter from all the connectors, which are scored.
func plainWalk(all []kv.Connector, f kv.Filter) (rows []kv.Connector) {
	unlimited := f
	unlimited.Limit = 0
	matches := plainScan(all, unlimited)
	if f.Sort == kv.BySurprise {
		slices.SortStableFunc(matches, func(a, b kv.Connector) int { return cmp.Compare(b.Surprise, a.Surprise) })
	}
	if f.Sort == kv.ByCohesion {
		slices.SortStableFunc(matches, func(a, b kv.Connector) int { return cmp.Compare(b.Cohesion, a.Cohesion) })
	}
	matches = slices.DeleteFunc(matches, func(c kv.Connector) bool {
		return (f.Surprising && c.Surprise <= 0) || (c.Cohesion < f.MinCohesion && (!f.OrSurprising || c.Surprise <= 0))
	})
	listed := map[string]bool{}
	for _, c := range matches {
		outside := len(slices.DeleteFunc(slices.Clone(c.Vertices), func(v string) bool { return listed[v] }))
		overlap := float64(len(c.Vertices)-outside) / float64(len(c.Vertices))
		if (f.MaxOverlap != nil && overlap > *f.MaxOverlap) || (f.Limit > 0 && len(rows) == f.Limit) {
			continue
		}
		for _, v := range c.Vertices {
			listed[v] = true
		}
		if f.Sort != kv.ByCohesion && !f.Scores {
			if c.Cohesion = 0; f.Sort != kv.BySurprise {
				c.Surprise, c.Holders = 0, 0
			}
		}
		if f.MaxNames > 0 && f.MaxNames < len(c.Vertices) {
			c.Vertices, c.Omitted = c.Vertices[:f.MaxNames], len(c.Vertices)-f.MaxNames
		}
		rows = append(rows, c)
	}
	return rows
}

// neighbourly draws a path on which items run in stretches, so that many connectors beat chance.
func neighbourly(t *rapid.T) *graph.Graph {
	vertices, period := rapid.IntRange(30, 140).Draw(t, "vertices"), rapid.IntRange(4, 12).Draw(t, "period")
	return oracle.Path(vertices, 8, func(v, item int) bool { return (v+3*item)/(period+item)%(2+item%4) == 0 })
}

// drawRule sometimes draws a connectivity rule. For Strong it gives directions to the edges, most of them both.
func drawRule(t *rapid.T, g *graph.Graph) (*graph.Graph, checkpoint.Connectivity) {
	rules := []checkpoint.Connectivity{"", "", "", checkpoint.Strong, checkpoint.TwoEdge, checkpoint.TwoVertex}
	rule := rapid.SampledFrom(rules).Draw(t, "rule")
	if rule != checkpoint.Strong {
		return g, rule
	}
	var b graph.Builder
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "directions"), 0))
	for v := range uint32(g.NumVertices()) {
		vertex := b.Vertex(g.VertexName(v))
		b.AddArc(vertex, vertex) // so that a graph with no edge is directed too
		for _, u := range g.Neighbours(v) {
			if v < u || rng.IntN(8) > 0 {
				b.AddArc(vertex, b.Vertex(g.VertexName(u)))
			}
		}
		for _, item := range g.Items(v) {
			b.AddItem(vertex, b.Item(g.ItemName(item)))
		}
	}
	return b.Build(), rule
}

func TestRankingsMatchTheirDefinition(t *testing.T) {
	surprising, loose, underRule := 0, 0, 0
	oracle.Check(t, func(t *rapid.T) {
		ctx, g := tiny(), rapid.SampledFrom([]func(*rapid.T) *graph.Graph{oracle.Draw, neighbourly}).Draw(t, "kind")(t)
		opts := checkpoint.Options{MinItems: rapid.IntRange(0, 1).Draw(t, "mined items")}
		opts.MaxConnectors = rapid.SampledFrom([]int64{0, 0, 0, 60}).Draw(t, "stop at")
		opts.MaxSize = rapid.SampledFrom([]int{0, 0, 8}).Draw(t, "max size")
		if g, opts.Connected = drawRule(t, g); opts.Connected == "" {
			opts.MinDegree = rapid.SampledFrom([]int{0, 0, 1, 2}).Draw(t, "min degree")
		}
		store := mined(ctx, t, g, opts)
		defer store.Close()
		all, _ := oracle.Collect(store.Query(ctx, kv.Filter{}))
		for i, c := range all {
			all[i] = scored(g, c)
		}
		for range 8 {
			f := rapid.SampledFrom([]kv.Filter{kv.Top(), kv.Communities()}).Draw(t, "command")
			if f.OrSurprising {
				f.MinCohesion = rapid.SampledFrom([]float64{0.2, 0.6}).Draw(t, "cohesive from")
			}
			if rapid.Bool().Draw(t, "filtered") {
				f = drawFilter(t, g)
				f.Sort = rapid.SampledFrom([]kv.Sort{f.Sort, kv.BySurprise, kv.ByCohesion}).Draw(t, "order")
				f.MinCohesion = rapid.SampledFrom([]float64{0, 0, 0.2, 0.5, 1}).Draw(t, "min cohesion")
				f.OrSurprising = f.Sort == kv.ByCohesion && rapid.Bool().Draw(t, "or surprising")
				f.Scores = rapid.Bool().Draw(t, "scores")
				f.MaxNames = rapid.SampledFrom([]int{0, 0, 2}).Draw(t, "names")
			}
			f.MaxOverlap = rapid.SampledFrom([]*float64{new(0.5), nil, new(0.0), new(0.3), new(0.9), new(1.0)}).Draw(t, "overlap")
			got, err := oracle.Collect(store.Query(ctx, f))
			count, countErr := store.Count(ctx, f)
			if want := plainWalk(all, f); err != nil || countErr != nil || int(count) != len(want) || !reflect.DeepEqual(got, want) {
				t.Fatalf("%+v: got %d: %v (%v, %v)\nwant %v", f, count, got, err, countErr, want)
			}
			if opts.Connected != "" {
				underRule += len(got)
			}
			if f.Surprising {
				surprising += len(got)
			}
			if f.OrSurprising && len(got) > 0 && got[len(got)-1].Cohesion < f.MinCohesion {
				loose++
			}
		}
	})
	if surprising < 100 || loose == 0 || underRule < 100 {
		t.Errorf("only %d rows were above 0 bits and %d under a rule, and %d lists had a row that only its surprise kept",
			surprising, underRule, loose)
	}
}

// A ranking skips some counts of holders after a run of surprising connectors. Here such a run
// is followed by connectors of an item that is too common, which must not be listed.
func TestCommunitiesConfirmTheSurpriseOfEachRow(t *testing.T) {
	const length, rare = 11, 10
	g := oracle.Path(600, rare+1, func(v, item int) bool { return v%length > 0 && item == min(v/length, rare) })
	settings := oracle.Tiny()
	settings.PageBytes = 1 << 14 // one page, and so one worker
	ctx := tuning.With(tiny(), settings)
	store := mined(ctx, t, g, checkpoint.Options{MinItems: 1})
	defer store.Close()
	f := kv.Communities()
	f.MinCohesion = 0.9
	if rows, err := oracle.Collect(store.Query(ctx, f)); err != nil || len(rows) != rare {
		t.Errorf("got %d rows and %v, want those of the %d rare items", len(rows), err, rare)
	}
}

// Common items are counted by bitmaps and remembered, which small graphs never reach.
func TestHoldersOfCommonItems(t *testing.T) {
	g := oracle.Path(1500, 5, func(v, item int) bool { return (v/3)%(item+3) != 0 })
	ctx := tiny()
	store := mined(ctx, t, g, checkpoint.Options{MinItems: 1})
	defer store.Close()
	rows, err := oracle.Collect(store.Query(ctx, kv.Filter{Sort: kv.BySurprise, Scores: true, MaxSize: 6, MinItems: 2, Limit: 40}))
	if err != nil || len(rows) != 40 {
		t.Fatal(len(rows), err)
	}
	for _, c := range rows {
		if want := scored(g, kv.Connector{Vertices: c.Vertices, Items: c.Items, Edges: c.Edges}); !reflect.DeepEqual(c, want) {
			t.Fatalf("got %+v, want %+v", c, want)
		}
	}
}

func TestAViewScoresAsAQueryDoes(t *testing.T) {
	ctx, g := tiny(), oracle.Random(2, 25, 5, 0.2, 0.6)
	store := mined(ctx, t, g, checkpoint.Options{MinItems: 1})
	defer store.Close()
	view, err := store.View()
	if err != nil {
		t.Fatal(err)
	}
	defer view.Close()
	for row, err := range store.Rows(ctx, kv.Filter{Scores: true}) {
		if err != nil || view.Cohesion(row.VertexIDs, row.Edges) != row.Cohesion {
			t.Fatalf("%+v: %v", row, err)
		}
		if len(row.ItemIDs) == 1 && view.Holders(row.ItemIDs[0]) != row.Holders {
			t.Fatalf("%+v: its item has %d holders", row, view.Holders(row.ItemIDs[0]))
		}
	}
}

func TestARankingReportsProgressAndStops(t *testing.T) {
	ctx, cancel := context.WithCancel(tiny())
	store := mined(ctx, t, oracle.Exponential(10), checkpoint.Options{})
	f := kv.Filter{Sort: kv.BySurprise, Progress: func(done float64) {
		if done > 0.5 {
			cancel()
		}
	}}
	if rows, err := oracle.Collect(store.Query(ctx, f)); err == nil || ctx.Err() == nil {
		t.Errorf("got %d rows and %v", len(rows), err)
	}
	if err := store.Close(); err != nil {
		t.Error(err)
	}
}
