package cover

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/work"
)

func TestCoverIsTheGreedyPacking(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g := oracle.Draw(t)
		var left [][]uint32
		for item := range uint32(g.NumItems()) {
			left = append(left, oracle.Components(g, []uint32{item})...)
		}
		slices.SortFunc(left, slices.Compare)
		left = slices.CompactFunc(left, slices.Equal)
		slices.SortStableFunc(left, func(a, b []uint32) int { return len(a) - len(b) })
		m, _ := New(context.Background(), work.NewGoal((*flat.Graph)(g), work.Spec{}))
		id := uint32(0)
		for block := uint32(1); len(left) > 0; block++ {
			var used []uint32
			left = slices.DeleteFunc(left, func(c []uint32) bool {
				if slices.ContainsFunc(c, func(v uint32) bool { return slices.Contains(used, v) }) {
					return false
				}
				if used = append(used, c...); len(c) == 1 && block == 1 && m.lone.Has(int(c[0])) {
					return true
				}
				if !slices.Equal(m.Members().At(id), c) || m.block[id] != block {
					t.Fatalf("base connector %d is %v in block %d, want %v in %d", id, m.Members().At(id), m.block[id], c, block)
				}
				id++
				return true
			})
		}
	})
}
