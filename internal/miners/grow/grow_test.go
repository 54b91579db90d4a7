package grow

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/miners/copine"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

func prepare(t rapid.TB, g *graph.Graph, spec work.Spec, settings tuning.Settings) work.Miner {
	m, err := NewMiner(tuning.With(context.Background(), settings), flat.Of(g), spec)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func drawSettings(t *rapid.T) tuning.Settings {
	s := oracle.Tiny()
	s.RowWords, s.HubDegree = rapid.SampledFrom([]int{0, 100}).Draw(t, "row words"), rapid.SampledFrom([]int{1, 4, 64, 1000}).Draw(t, "hub degree")
	return s
}

// mineShards gives each shard its own settings, which must not change the tree.
func mineShards(t *rapid.T, g *graph.Graph, spec work.Spec) (all []oracle.Connector) {
	spec.Shards = rapid.SampledFrom([]int{1, 1, 3}).Draw(t, "shards")
	for spec.Shard = range spec.Shards {
		found, err := oracle.Drive(prepare(t, g, spec, drawSettings(t)), 1, rapid.SampledFrom([]int{0, 2, 50}).Draw(t, "interrupt every"))
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, found...)
	}
	oracle.Sort(all)
	return all
}

func TestMatchesTheDefinition(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g := oracle.Draw(t)
		spec := oracle.DrawSpec(t, g)
		spec.MinDegree = 0
		if diff := oracle.Diff(mineShards(t, g, spec), oracle.Wanted(g, spec)); diff != "" {
			t.Fatal(diff)
		}
	})
}

// Brute force cannot reach rows of several words.
func TestMatchesCOPINEOnManyItems(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		items, seed := rapid.SampledFrom([]int{70, 200, 1100}).Draw(t, "items"), rapid.Uint64().Draw(t, "seed")
		shape, chances := oracle.Random(seed, 11, 1, 0.4, 1), []uint64{1, 2, 100, 200, 250, 255, 256}
		g := oracle.Build(11, items, func(u, v int) bool { return slices.Contains(shape.Neighbours(uint32(u)), uint32(v)) }, func(v, item int) bool {
			return pathHash(seed+uint64(v/2), uint32(item))%256 < chances[pathHash(seed, uint32(v))%7]
		})
		spec := oracle.DrawSpec(t, g)
		spec.MinDegree = 0
		want, err := oracle.Drive(copine.NewMiner(flat.Of(g), spec, 1<<20), 1, 0)
		if diff := oracle.Diff(mineShards(t, g, spec), want); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
	})
}

func TestExtremeShapes(t *testing.T) {
	for name, g := range oracle.Shapes() {
		got, err := oracle.Drive(prepare(t, g, work.Spec{}, tuning.Default()), 1, 0)
		if diff := oracle.Diff(got, oracle.Connectors(g, 0, 0)); err != nil || diff != "" {
			t.Errorf("%s: %v %s", name, err, diff)
		}
	}
}

type counter struct{ connectors, steps int }

func (c *counter) Emit([]uint32, int, int) { c.connectors++ }
func (c *counter) Push(work.Task)          {}

func (c *counter) Poll(steps int) work.Signal {
	c.steps += steps
	return work.Continue
}

func count(m work.Miner) (c counter) {
	w := m.NewWorker(&c)
	for root := range m.Roots() {
		w.Root(root)
	}
	return c
}

// star has a hub that shares one item with each leaf, and perhaps one with all.
func star(leaves int, common bool) *graph.Graph {
	var b graph.Builder
	hub := b.Vertex("hub")
	for i := range leaves {
		leaf := b.Vertex(strconv.Itoa(i))
		b.AddEdge(hub, leaf)
		for _, v := range []uint32{hub, leaf} {
			if b.AddItem(v, b.Item(strconv.Itoa(i))); common {
				b.AddItem(v, b.Item("all"))
			}
		}
	}
	return b.Build()
}

func TestAHubIsNotPassedForEachNeighbour(t *testing.T) {
	const leaves = 5000
	for common, want := range map[bool]int{false: leaves + 1, true: leaves + 2} {
		if c := count(prepare(t, star(leaves, common), work.Spec{MinItems: 1}, tuning.Default())); c.connectors != want || c.steps > 400*leaves {
			t.Errorf("%+v, want %d connectors", c, want)
		}
	}
}

func TestShardsAreBalanced(t *testing.T) {
	const shards = 6
	for name, job := range map[string]struct {
		g    *graph.Graph
		spec work.Spec
	}{
		"lopsided": {oracle.Exponential(18), work.Spec{}},
		"one root": {oracle.Random(1, 300, 60, 0.05, 0.9), work.Spec{MaxSize: 5, WithVertices: []string{"v1"}}},
	} {
		var found []int
		total := 0
		for job.spec.Shard = range shards {
			job.spec.Shards = shards
			found = append(found, count(prepare(t, job.g, job.spec, tuning.Default())).connectors)
			total += found[job.spec.Shard]
		}
		if total < 50_000 || slices.Max(found)*shards > total*5/4 {
			t.Errorf("%s: %v", name, found)
		}
	}
}

func TestMalformedTasksAreRefused(t *testing.T) {
	var c counter
	w := prepare(t, oracle.Exponential(5), work.Spec{}, tuning.Default()).NewWorker(&c)
	for _, path := range [][]uint32{{}, {0}, {0, 1}, {5, 0, 0}, {0, 0, 5}, {0, 2, 1}, {0, 0, 0, 0, 0}, {0, 4, 4, 0, 1}, {9, 0, 0}} {
		if err := w.Run(work.Task{Data: work.AppendList(nil, path)}); !errors.Is(err, work.ErrTask) {
			t.Errorf("%v: got %v", path, err)
		}
	}
	if err := w.Run(work.Task{Data: work.AppendList(nil, []uint32{0, 3, 4})}); err != nil || c.connectors != 1 {
		t.Errorf("after those: %d connectors, %v", c.connectors, err)
	}
}

func BenchmarkSearch(b *testing.B) {
	m := prepare(b, oracle.Random(1, 2000, 100, 0.003, 0.5), work.Spec{MinItems: 10}, tuning.Default())
	for b.Loop() {
		count(m)
	}
}
