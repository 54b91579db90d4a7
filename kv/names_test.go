package kv_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
)

func TestSearchPutsTheBestMatchesFirst(t *testing.T) {
	var b graph.Builder
	for _, id := range []string{"1", "2", "3", "4", "2017", "12017"} {
		b.AddItem(b.Vertex(id), b.Item("x"))
	}
	ctx := tiny()
	store := mined(ctx, t, b.Build(), checkpoint.Options{})
	defer store.Close()
	labels := []string{"Paulownia Saola", "Prefeitura de São Paulo 2017", "São Paulo FC", "São Paulo", "Opera", "Zoo"}
	must(t, store.SetLabels(ctx, labels, nil))
	view, err := store.View()
	must(t, err)
	defer view.Close()
	for part, want := range map[string][]uint32{"sao paulo": {3, 2, 1, 0}, "2017": {4, 1}, "201": {1}} {
		for most := range 5 {
			got, err := view.Vertices.Search(ctx, part, most)
			if want := want[:min(len(want), most)]; err != nil || !slices.Equal(got, want) {
				t.Errorf("%q: got %v (%v), want %v", part, got, err, want)
			}
		}
	}
	_, err = view.Vertices.Resolve("nothing like it")
	if !strings.Contains(err.Error(), `look like "Paulownia Saola"`) {
		t.Errorf("the examples are not labels: %v", err)
	}
}
