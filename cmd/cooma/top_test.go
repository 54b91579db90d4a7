package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/generate"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// shuffled returns the instance of a store with the item sets dealt out again among the vertices.
func shuffled(t *testing.T, dir string) *graph.Graph {
	store, err := kv.Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	g, err := store.Graph()
	if err != nil {
		t.Fatal(err)
	}
	var b graph.Builder
	for v, other := range rand.New(rand.NewPCG(1, 2)).Perm(g.NumVertices()) {
		vertex := b.Vertex(g.VertexName(uint32(v)))
		for _, u := range g.Neighbours(uint32(v)) {
			b.AddEdge(vertex, b.Vertex(g.VertexName(u)))
		}
		for _, item := range g.Items(uint32(other)) {
			b.AddItem(vertex, b.Item(g.ItemName(item)))
		}
	}
	return b.Build()
}

func TestKnownTopRowsAndNoneByChance(t *testing.T) {
	table, err := os.ReadFile(oracle.DataFile(t, "expected-top.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	known := map[string]string{}
	for _, line := range slices.Collect(strings.Lines(string(table)))[1:] {
		instance, row, _ := strings.Cut(line, "\t")
		known[instance] += row
	}
	for instance, want := range known {
		t.Run(instance, func(t *testing.T) {
			t.Parallel()
			store, got, rank := minePublished(t, instance), "", 0
			eachLine(t, cooma(t, "top", store, "--limit=10", "--format=jsonl"), func(c kv.Connector) {
				rank++
				got += fmt.Sprintf("%d\t%.3f\t%d\t%d\t%d\t%d\n", rank, c.Surprise, c.Size(), c.Edges, len(c.Items), c.Holders)
			})
			if got != want {
				t.Errorf("got\n%swant\n%s", got, want)
			}
			chance := t.TempDir()
			if _, err := checkpoint.Mine(t.Context(), chance, shuffled(t, store), checkpoint.Options{MinItems: 1}); err != nil {
				t.Fatal(err)
			}
			if rows := cooma(t, "top", chance, "--format=jsonl"); len(rows) > 0 {
				t.Errorf("with shuffled items, top lists\n%s", rows)
			}
		})
	}
}

func TestTopListsThePlantedSubgraphs(t *testing.T) {
	out, store := filepath.Join(t.TempDir(), "hidden"), t.TempDir()
	cooma(t, "generate", "planted", out)
	cooma(t, "mine", store, "--edges", out+".grh", "--items", out+".ptn")
	sets, err := os.ReadFile(out + ".sets.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	var planted [][]string
	eachLine(t, sets, func(s generate.PlantedSet) { planted = append(planted, s.Subgraphs...) })
	found := map[int]bool{}
	eachLine(t, cooma(t, "top", store, "--limit=0", "--format=jsonl"), func(c kv.Connector) {
		holdsOne := false
		for i, subgraph := range planted {
			if !slices.ContainsFunc(subgraph, func(v string) bool { return !slices.Contains(c.Vertices, v) }) {
				found[i], holdsOne = true, true
			}
		}
		if !holdsOne {
			t.Errorf("%v holds no planted subgraph", c)
		}
	})
	if len(found) != len(planted) || len(planted) == 0 {
		t.Errorf("%d of %d planted subgraphs are listed", len(found), len(planted))
	}
}
