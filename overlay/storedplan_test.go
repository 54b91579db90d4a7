package overlay

import (
	"context"
	"errors"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

// Shards that use a stored plan must merge with shards that made their own.
func TestEachShardFindsTheSameWithAStoredPlan(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g := oracle.Random(rapid.Uint64().Draw(t, "seed"), 50, 7, 0.1, 0.7)
		spec, ctx := oracle.DrawSpec(t, g), tuning.With(context.Background(), drawSettings(t))
		spec.Shards = 3
		spec.Shard = rapid.IntRange(0, 2).Draw(t, "shard")
		m, err := newMiner(ctx, g, spec)
		if err != nil {
			t.Fatal(err)
		}
		want, _ := oracle.Drive(m, 0, 0)
		part := m.Plan()[spec.Shard]
		if len(part) > 0 && !errors.Is(m.UsePlan(part[:len(part)-1]), work.ErrTask) {
			t.Fatal("accepted a plan that was cut short")
		}
		if err := m.UsePlan(part); err != nil {
			t.Fatal(err)
		}
		if got, err := oracle.Drive(m, 1, 5); err != nil || oracle.Diff(got, want) != "" {
			t.Fatal(err, oracle.Diff(got, want))
		}
	})
}
