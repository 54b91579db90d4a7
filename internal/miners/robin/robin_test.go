package robin

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
)

func TestMatchesTheDefinition(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g := oracle.Draw(t)
		limits := Thresholds{rapid.IntRange(0, 5).Draw(t, "edges"), rapid.IntRange(0, 3).Draw(t, "items"), rapid.IntRange(1, 3).Draw(t, "subgraphs")}
		var got, want []string
		for _, items := range oracle.ItemSets(g) {
			kept := slices.DeleteFunc(oracle.Components(g, items), func(c []uint32) bool { return oracle.Edges(g, c) < limits.MinEdges })
			if len(kept) >= limits.MinSubgraphs && len(items) >= limits.MinItems && len(oracle.Shared(g, slices.Concat(kept...))) == len(items) {
				slices.SortStableFunc(kept, func(a, b []uint32) int { return len(b) - len(a) })
				want = append(want, fmt.Sprint(Set{items, kept}))
			}
		}
		err := Sets(context.Background(), flat.Of(g), limits, func(s Set) error { got = append(got, fmt.Sprint(s)); return nil }, func(float64) {})
		slices.Sort(got)
		slices.Sort(want)
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v (%v)\nwant %v", got, err, want)
		}
	})
}
