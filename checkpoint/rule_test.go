package checkpoint_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"pgregory.net/rapid"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

var rules = []checkpoint.Connectivity{checkpoint.Strong, checkpoint.TwoEdge, checkpoint.TwoVertex}

func randomDigraph(seed uint64, vertices, items int, arcChance, itemChance float64) *graph.Graph {
	rng := rand.New(rand.NewPCG(seed, 1))
	var b graph.Builder
	for v := range vertices {
		b.Vertex("v" + strconv.Itoa(v))
	}
	for v := range uint32(vertices) {
		for u := range uint32(vertices) {
			if rng.Float64() < arcChance {
				b.AddArc(v, u)
			}
		}
		for item := range items {
			if rng.Float64() < itemChance {
				b.AddItem(v, b.Item("i"+strconv.Itoa(item)))
			}
		}
	}
	return b.Build()
}

func members(set uint) (vertices []uint32) {
	for ; set != 0; set &= set - 1 {
		vertices = append(vertices, uint32(bits.TrailingZeros(set)))
	}
	return vertices
}

// allReached reports whether each vertex of a set reaches all the others, without the edge between two vertices.
func allReached(set uint, next func(uint32) []uint32, without uint) bool {
	for _, start := range members(set) {
		reached := uint(1) << start
		for queue := []uint32{start}; len(queue) > 0; queue = queue[1:] {
			for _, v := range next(queue[0]) {
				if (set&^reached)>>v&1 == 1 && without != 1<<v|1<<queue[0] {
					reached, queue = reached|1<<v, append(queue, v)
				}
			}
		}
		if reached != set {
			return false
		}
	}
	return true
}

func obeys(g *graph.Graph, set uint, rule checkpoint.Connectivity) bool {
	vertices := members(set)
	if rule == checkpoint.Strong {
		return len(vertices) >= 2 && allReached(set, g.Successors, 0)
	}
	ok := len(vertices) >= 3 && allReached(set, g.Neighbours, 0)
	for _, v := range vertices {
		if rule == checkpoint.TwoVertex {
			ok = ok && allReached(set&^(1<<v), g.Neighbours, 0)
			continue
		}
		for _, u := range g.Neighbours(v) {
			ok = ok && (u > v || allReached(set, g.Neighbours, 1<<u|1<<v))
		}
	}
	return ok
}

// answerUnderRule tries every set of vertices against the definition.
func answerUnderRule(g *graph.Graph, opts checkpoint.Options) []kv.Connector {
	shared := map[uint]int{}
	for set := uint(1); set < 1<<g.NumVertices(); set++ {
		if obeys(g, set, opts.Connected) {
			shared[set] = len(oracle.Shared(g, members(set)))
		}
	}
	var found []oracle.Connector
	for set, items := range shared {
		maximal := true
		for other, theirs := range shared {
			maximal = maximal && (other == set || other&set != set || theirs < items)
		}
		if maximal {
			found = append(found, oracle.Connector{Vertices: members(set), Edges: oracle.Edges(g, members(set)), Items: items})
		}
	}
	oracle.Sort(found)
	var wanted []kv.Connector
	for _, c := range oracle.Named(g, found, asRow) {
		size := len(c.Vertices)
		if size >= opts.MinSize && (opts.MaxSize == 0 || size <= opts.MaxSize) && len(c.Items) >= opts.MinItems &&
			holdsAll(c.Vertices, opts.WithVertices) && holdsAll(c.Items, opts.WithItems) {
			wanted = append(wanted, c)
		}
	}
	return wanted
}

func holdsAll(names, wanted []string) bool {
	return !slices.ContainsFunc(wanted, func(name string) bool { return !slices.Contains(names, name) })
}

func TestEveryWayOfRunningObeysTheRule(t *testing.T) {
	for _, rule := range rules {
		t.Run(string(rule), func(t *testing.T) {
			t.Parallel()
			graphs, connectors := 0, 0
			oracle.Check(t, func(t *rapid.T) {
				g := randomDigraph(rapid.Uint64().Draw(t, "seed"), rapid.SampledFrom([]int{9, 10, 8, 4, 1}).Draw(t, "vertices"), 7,
					rapid.SampledFrom([]float64{0.25, 0.18, 0.4, 0.1}).Draw(t, "arcs"),
					rapid.SampledFrom([]float64{0.8, 0.65, 0.9}).Draw(t, "items"))
				opts := optionsOf(oracle.DrawSpec(t, g))
				opts.Connected, opts.MinDegree, opts.MinItems = rule, 0, opts.MinItems%4
				opts.Algorithm = rapid.SampledFrom(append(algorithms, checkpoint.Auto)).Draw(t, "algorithm")
				ctx, want := tinyOn(vfs.NewMem()), answerUnderRule(g, opts)
				expectFinished(ctx, t, mineSomehow(ctx, t, g, opts), want)
				graphs, connectors = graphs+1, connectors+len(want)
			})
			if connectors < graphs {
				t.Errorf("%d graphs had only %d connectors", graphs, connectors)
			}
		})
	}
}

func TestALongCycleNeedsNoDeepStack(t *testing.T) {
	const n = 200_000
	var b graph.Builder
	for v := range n {
		b.AddItem(b.Vertex(strconv.Itoa(v)), b.Item("all"))
	}
	for v := range uint32(n) {
		if b.AddArc(v, (v+1)%n); v > 0 {
			b.AddItem(v, b.Item("all but one")) // a path, which obeys no rule
		}
	}
	g := b.Build()
	for _, rule := range rules {
		info := mustMine(disk.With(t.Context(), vfs.NewMem()), t, dir, g, checkpoint.Options{MinItems: 1, Connected: rule}, nil)
		if info.Connectors != 1 || info.VertexSum != n || info.EdgeSum != n || !info.Directed || info.Connected != string(rule) {
			t.Errorf("%+v", info)
		}
	}
}

func TestShardsOfDifferentRulesDoNotMerge(t *testing.T) {
	root, g := t.TempDir(), oracle.Random(1, 12, 5, 0.4, 0.7)
	var shards []string
	for k, rule := range []checkpoint.Connectivity{checkpoint.TwoEdge, checkpoint.TwoVertex} {
		shards = append(shards, fmt.Sprint(root, "/", k))
		mustMine(t.Context(), t, shards[k], g, checkpoint.Options{Connected: rule, Shard: k, Shards: 2}, nil)
	}
	expectRefusal(t, root+"/all", kv.ErrMismatch, "--connected 2-vertex, not 2-edge", func() (kv.Info, error) {
		return checkpoint.Merge(t.Context(), root+"/all", shards, checkpoint.RunOptions{})
	})
	expectRefusal(t, shards[0], kv.ErrMismatch, "--connected 2-edge, not without it", func() (kv.Info, error) {
		return checkpoint.Mine(t.Context(), shards[0], g, checkpoint.Options{Shards: 2})
	})
}
