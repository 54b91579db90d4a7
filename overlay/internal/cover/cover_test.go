package cover

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/work"
)

func TestCoverIsTheGreedyPacking(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) { expectGreedyPacking(t, oracle.Draw(t)) })
}

func TestPackingGoesOnPastOneWordOfBlocks(t *testing.T) {
	expectGreedyPacking(t, oracle.Random(1, 30, 500, 0.12, 0.4))
	twoHubs := func(u, v int) bool { return u < 2 && (v%3 == u || v%3 == 2) }
	expectGreedyPacking(t, oracle.Build(400, 400, twoHubs, func(v, item int) bool { return v < 2 || v == item }))
}

func expectGreedyPacking(t rapid.TB, g *graph.Graph) {
	var left [][]uint32
	for item := range uint32(g.NumItems()) {
		left = append(left, oracle.Components(g, []uint32{item})...)
	}
	slices.SortFunc(left, slices.Compare)
	left = slices.CompactFunc(left, slices.Equal)
	slices.SortStableFunc(left, func(a, b []uint32) int { return len(a) - len(b) })
	m, _ := New(context.Background(), work.NewGoal(flat.Of(g), work.Spec{}))
	id := uint32(0)
	for block := uint32(1); len(left) > 0; block++ {
		var used []uint32
		left = slices.DeleteFunc(left, func(c []uint32) bool {
			if slices.ContainsFunc(c, func(v uint32) bool { return slices.Contains(used, v) }) {
				return false
			}
			if used = append(used, c...); len(c) == 1 && block == 1 && m.singleBases.Has(int(c[0])) {
				return true
			}
			if got, _ := m.Base(new([]uint32), id); !slices.Equal(got, c) || m.block[id] != block {
				t.Fatalf("base connector %d is %v in block %d, want %v in %d", id, got, m.block[id], c, block)
			}
			id++
			return true
		})
	}
}
