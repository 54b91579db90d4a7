package overlay

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
)

func TestSetsMatchTheDefinition(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g := oracle.Draw(t)
		opts := SetOptions{
			MinEdges:     rapid.IntRange(0, 5).Draw(t, "edges"),
			MinItems:     rapid.IntRange(0, 3).Draw(t, "items"),
			MinSubgraphs: rapid.IntRange(1, 3).Draw(t, "subgraphs"),
		}
		var got, want []string
		for _, items := range oracle.ItemSets(g) {
			kept := slices.DeleteFunc(oracle.Components(g, items), func(c []uint32) bool { return oracle.Edges(g, c) < opts.MinEdges })
			if len(kept) >= opts.MinSubgraphs && len(items) >= opts.MinItems && len(oracle.Shared(g, slices.Concat(kept...))) == len(items) {
				slices.SortStableFunc(kept, func(a, b []uint32) int { return len(b) - len(a) })
				want = append(want, fmt.Sprint(Set{items, kept}))
			}
		}
		sets, err := oracle.Collect(Sets(tuning.With(t.Context(), drawSettings(t)), g, opts))
		for _, s := range sets {
			got = append(got, fmt.Sprint(s))
		}
		slices.Sort(got)
		slices.Sort(want)
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v (%v)\nwant %v", got, err, want)
		}
	})
}

func TestSetsStopInAnExponentialTree(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	sets, seen := Sets(ctx, oracle.Exponential(70), SetOptions{}), 0
	for _, err := range sets {
		if seen++; seen == 100 || err != nil {
			break
		}
	}
	var last error
	for _, last = range sets {
		cancel()
	}
	if seen != 100 || !errors.Is(last, context.Canceled) {
		t.Fatal(seen, last)
	}
}
