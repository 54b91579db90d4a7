package kv_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func TestLabelsByNameAndListsOfThem(t *testing.T) {
	var b graph.Builder
	for _, name := range []string{"c", "b", "a"} { // the builder's numbers are not the store's
		b.AddItem(b.Vertex(name), b.Item("of "+name))
	}
	ctx := tiny()
	store := mined(ctx, t, b.Build(), checkpoint.Options{MinItems: 1})
	defer store.Close()
	unknown, err := store.SetLabelsByName(ctx, map[string]string{"a": "twin", "b": "twin", "c": "single", "z": "lost"}, nil)
	if err != nil || !slices.Equal(unknown, []string{"z"}) {
		t.Fatal(unknown, err)
	}
	if _, err := store.SetLabelsByName(ctx, map[string]string{"A": "wrong"}, nil); !errors.Is(err, kv.ErrFilter) {
		t.Errorf("labels that fit nothing: %v", err)
	}

	f := kv.Filter{AnyVertices: []string{"twin", "x", "c ", "x", "TWIN"}, WithoutItems: []string{"of b", "y"}}
	rows, err := oracle.Collect(store.Query(ctx, f))
	if err != nil || len(rows) != 2 || rows[0].VertexLabels[0] != "twin" || rows[1].VertexLabels[0] != "single" {
		t.Errorf("got %+v, %v", rows, err)
	}
	if unknown, err := store.UnknownNames(f); err != nil || !slices.Equal(unknown, []string{"x", "TWIN", "y"}) {
		t.Errorf("the unknown names are %q, %v", unknown, err)
	}
}
