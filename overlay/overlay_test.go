package overlay

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

// shortcuts counts the searches that took each shortcut, as the memory that their workers are left with shows.
type shortcuts struct{ searches, twins, shrinking int }

// watchedMiner keeps its worker, for a look at it afterwards.
type watchedMiner struct {
	*miner
	worker *worker
}

func (m *watchedMiner) NewWorker(host work.Host) work.Worker {
	m.worker = m.newWorker(host)
	return m.worker
}

func (s *shortcuts) note(w *worker) {
	s.searches++
	s.twins += sorted.Bit(slices.ContainsFunc(w.wide, func(l *wideLevel) bool { return len(l.ownTwins.Vertices) > 0 }))
	// Only a descendant that stayed a set of bits has one without a shrinker of its own.
	s.shrinking += sorted.Bit(slices.ContainsFunc(w.wide, func(l *wideLevel) bool {
		return len(l.set) > 0 && l.shrinker.Words() == 0
	}))
}

// mine returns the connectors of all the spec's shards together.
func mine(t rapid.TB, g *graph.Graph, spec work.Spec, settings tuning.Settings, interruptEvery int) []oracle.Connector {
	return new(shortcuts).mine(t, g, spec, settings, interruptEvery)
}

func (s *shortcuts) mine(
	t rapid.TB, g *graph.Graph, spec work.Spec, settings tuning.Settings, interruptEvery int,
) (all []oracle.Connector) {
	for spec.Shard = range max(spec.Shards, 1) {
		m, err := newMiner(tuning.With(context.Background(), settings), g, spec)
		if err != nil {
			t.Fatal(err)
		}
		watched := &watchedMiner{miner: m}
		found, err := oracle.Drive(watched, uint64(spec.Shard), interruptEvery)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, found...)
		s.note(watched.worker)
	}
	oracle.Sort(all)
	return all
}

func drawSettings(t *rapid.T) tuning.Settings {
	s := tuning.Default()
	s.WordWidth = rapid.SampledFrom([]int{64, 0, 4, 10}).Draw(t, "word width")
	s.MatrixWidth = rapid.SampledFrom([]int{1024, 0, 6, 25}).Draw(t, "matrix width")
	s.PathWords = rapid.SampledFrom([]int{1 << 20, 0}).Draw(t, "path words")
	s.DenseBases = rapid.SampledFrom([]int{1000, 0, 3}).Draw(t, "dense bases")
	s.HubDegree = rapid.SampledFrom([]int{2, 256, 4}).Draw(t, "bases of a hub")
	return s
}

// drawWideSettings makes most connectors wide, as only those take the shortcuts.
func drawWideSettings(t *rapid.T) tuning.Settings {
	s := drawSettings(t)
	s.MatrixWidth = min(s.MatrixWidth, 40)
	if rapid.IntRange(0, 4).Draw(t, "few dense bases") < 4 {
		s.DenseBases = 1000
	}
	return s
}

func (s *shortcuts) expectDefinition(t *rapid.T, g *graph.Graph, spec work.Spec, settings tuning.Settings) {
	spec.Algorithm = rapid.SampledFrom([]string{work.ExtCOOMA, work.COOMA}).Draw(t, "algorithm")
	spec.Shards = rapid.SampledFrom([]int{1, 1, 2, 5}).Draw(t, "shards")
	got := s.mine(t, g, spec, settings, rapid.SampledFrom([]int{0, 1, 7}).Draw(t, "interrupt every"))
	if diff := oracle.Diff(got, oracle.Wanted(g, spec)); diff != "" {
		t.Fatal(diff)
	}
}

func TestMatchesTheDefinition(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g := oracle.Draw(t)
		for range 8 {
			new(shortcuts).expectDefinition(t, g, oracle.DrawSpec(t, g), drawSettings(t))
		}
	})
}

// withTwins makes a path of up to 30 twins of each vertex of g. They are numbered in runs, or else dealt out.
func withTwins(t *rapid.T, g *graph.Graph) *graph.Graph {
	var b graph.Builder
	format := rapid.SampledFrom([]string{"%d.%d", "%[2]d.%[1]d"}).Draw(t, "names")
	counts := rapid.SliceOfN(rapid.SampledFrom([]int{30, 17, 1, 2}), g.NumVertices(), g.NumVertices()).Draw(t, "twins")
	twin := func(v uint32, i int) uint32 { return b.Vertex(fmt.Sprintf(format, v, i%counts[v])) }
	for v := range uint32(g.NumVertices()) {
		for i := range counts[v] {
			b.AddEdge(twin(v, i), twin(v, i+1))
			for _, item := range g.Items(v) {
				b.AddItem(twin(v, i), b.Item(g.ItemName(item)))
			}
		}
		for _, u := range g.Neighbours(v) {
			b.AddEdge(twin(v, int(u)), twin(u, 3))
		}
	}
	return b.Build()
}

func TestTwinsMatchTheDefinition(t *testing.T) {
	var taken shortcuts
	oracle.Check(t, func(t *rapid.T) {
		g := withTwins(t, oracle.Random(rapid.Uint64().Draw(t, "seed"), 12, 6, 0.25, 0.7))
		for range 4 {
			spec := oracle.DrawSpec(t, g)
			spec.MinSize *= rapid.SampledFrom([]int{1, 12}).Draw(t, "size factor")
			taken.expectDefinition(t, g, spec, drawWideSettings(t))
		}
	})
	if taken.twins < taken.searches/20 {
		t.Errorf("twins were contracted too seldom to be tested: %+v", taken)
	}
}

// Items that few vertices lack make overlays that lose little, and sparse graphs break up as they do.
func TestShrinkingMatchesTheDefinition(t *testing.T) {
	var taken shortcuts
	oracle.Check(t, func(t *rapid.T) {
		degree := rapid.SampledFrom([]float64{2.5, 4, 9}).Draw(t, "degree")
		g := oracle.Random(rapid.Uint64().Draw(t, "seed"), 90, 8, degree/90, rapid.SampledFrom([]float64{0.85, 0.95}).Draw(t, "item chance"))
		for range 2 {
			spec := oracle.DrawSpec(t, g)
			spec.MinSize *= rapid.SampledFrom([]int{1, 9}).Draw(t, "size factor")
			spec.MinItems = min(spec.MinItems, 2)
			taken.expectDefinition(t, g, spec, drawWideSettings(t))
		}
	})
	if taken.shrinking < taken.searches/20 {
		t.Errorf("connectors were shrunk too seldom to be tested: %+v", taken)
	}
}

func TestExtremeShapes(t *testing.T) {
	for name, g := range oracle.Shapes() {
		for _, every := range []int{0, 3} {
			if diff := oracle.Diff(mine(t, g, work.Spec{}, tuning.Default(), every), oracle.Connectors(g, 0, 0)); diff != "" {
				t.Errorf("%s: %s", name, diff)
			}
		}
	}
}

// Each item is lacked by one or two of many vertices, some of which are all that joins others.
func TestShrinkingByAFewVertices(t *testing.T) {
	tree := func(u, v int) bool { return u == (v-1)/3 || (v%7 == 0 && u == v/2) }
	g := oracle.Build(1500, 10, tree, func(v, item int) bool {
		if item == 9 {
			return v%5 < 3 // keeps neighbours from being twins, which would be contracted instead
		}
		return v != 37*item && v != 1400-item*item
	})
	for _, every := range []int{0, 5} {
		var taken shortcuts
		got := taken.mine(t, g, work.Spec{}, tuning.Default(), every)
		if diff := oracle.Diff(got, oracle.Connectors(g, 0, 0)); diff != "" || taken.shrinking == 0 {
			t.Error(diff, taken)
		}
	}
}

// Two hubs share n leaves and n items. The base connectors that only they share must not be read for each leaf.
func TestTwoHubsAreNotReadForEachLeaf(t *testing.T) {
	const n = 3000
	adjacent := func(u, v int) bool { return min(u, v) < 2 }
	g := oracle.Build(n+2, n, adjacent, func(v, item int) bool { return v < 2 || v == item+2 })
	m, err := newMiner(t.Context(), g, work.Spec{MinItems: 1})
	if err != nil {
		t.Fatal(err)
	}
	var host countingHost
	w, hits := m.newWorker(&host), 0
	for root := range m.Roots() {
		w.Root(root)
		hits += len(w.counter.Hits)
	}
	if host.connectors != n+1 || hits > n*n/10 {
		t.Errorf("%d connectors, after %d holdings were counted", host.connectors, hits)
	}
}

// With this many items rows span several words, and the definition is out of reach.
func TestTheThreeWidthsAgreeOnManyItems(t *testing.T) {
	g := oracle.Random(3, 200, 200, 0.04, 0.15)
	wide, matrix := tuning.Default(), tuning.Default()
	wide.MatrixWidth, matrix.WordWidth = 0, 0
	for _, g := range []*graph.Graph{g, oracle.Random(4, 24, 150, 0.15, 0.45)} {
		for _, spec := range []work.Spec{{MinItems: 1}, {MinItems: 4}, {MinItems: 1, MinDegree: 2}} {
			want := mine(t, g, spec, wide, 0)
			for _, settings := range []tuning.Settings{matrix, tuning.Default()} {
				if diff := oracle.Diff(mine(t, g, spec, settings, 200), want); diff != "" || len(want) < 20 {
					t.Fatal(spec, len(want), diff)
				}
			}
		}
	}
}

func TestMalformedTasksAreRefused(t *testing.T) {
	m, _ := NewMiner(context.Background(), oracle.Exponential(4), work.Spec{})
	for _, data := range []string{"", "junk"} {
		if m.NewWorker(nil).Run(work.Task{Data: []byte(data)}) == nil {
			t.Errorf("accepted %q", data)
		}
	}
}

type countingHost struct {
	connectors int
	queue      []work.Task
}

func (h *countingHost) Emit([]uint32, int, int) { h.connectors++ }
func (h *countingHost) Push(task work.Task)     { h.queue = append(h.queue, task) }
func (h *countingHost) Poll(int) work.Signal    { return work.Continue }

func BenchmarkOverlay(b *testing.B) {
	g := oracle.Random(1, 300, 28, 0.2, 0.5)
	for name, widths := range map[string][2]int{"words": {64, 1024}, "matrices": {0, 1024}, "lists": {0, 0}} {
		b.Run(name, func(b *testing.B) {
			settings := tuning.Default()
			settings.WordWidth, settings.MatrixWidth = widths[0], widths[1]
			m, _ := NewMiner(tuning.With(b.Context(), settings), g, work.Spec{MinItems: 1})
			var host countingHost
			for worker := m.NewWorker(&host); b.Loop(); {
				for root := range m.Roots() {
					worker.Root(root)
				}
				for ; len(host.queue) > 0; host.queue = host.queue[1:] {
					if err := worker.Run(host.queue[0]); err != nil {
						b.Fatal(err)
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(host.connectors), "ns/connector")
		})
	}
}
