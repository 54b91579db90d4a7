package copine

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/work"
)

// Drive takes stolen tasks in random order, so entries that come later are in the table to be misused.
func TestMatchesTheDefinition(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g := oracle.Draw(t)
		spec := oracle.DrawSpec(t, g)
		spec.MinDegree = 0
		tableBytes := rapid.SampledFrom([]int{1 << 20, 2000, 0}).Draw(t, "table bytes")
		if g.NumVertices() > 30 {
			tableBytes = 1 << 20
		}
		got, err := oracle.Drive(NewMiner(flat.Of(g), spec, tableBytes), 1, rapid.SampledFrom([]int{0, 2, 50}).Draw(t, "interrupt every"))
		if diff := oracle.Diff(got, oracle.Wanted(g, spec)); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
	})
}

func TestExtremeShapes(t *testing.T) {
	shapes := oracle.Shapes()
	shapes["a million in line"] = oracle.Path(1_000_000, 1, func(int, int) bool { return true })
	for name, g := range shapes {
		got, err := oracle.Drive(NewMiner(flat.Of(g), work.Spec{}, 1<<28), 1, 0)
		if diff := oracle.Diff(got, oracle.Connectors(g, 0, 0)); err != nil || diff != "" {
			t.Errorf("%s: %v %s", name, err, diff)
		}
	}
}

func TestTableKeepsToItsBudget(t *testing.T) {
	const budget = 4000
	m := NewMiner(flat.Of(oracle.Exponential(12)), work.Spec{MinItems: 1}, budget)
	found, err := oracle.Drive(m, 1, 0)
	bytes := 0
	for v := range m.(*miner).table.rows {
		bytes += 8 * cap(m.(*miner).table.rows[v].words)
	}
	if err != nil || len(found) != 1<<12-2 || bytes > budget || bytes < budget/4 {
		t.Fatalf("%d connectors, %d bytes, %v", len(found), bytes, err)
	}
}

func TestOnlyEarlierEntriesPrune(t *testing.T) {
	table := newTable(1, 1000)
	table.visit(0, place{5, 100}, []uint64{0b111})
	if !table.visit(0, place{5, 100}, []uint64{0b011}) || !table.visit(0, place{6, 0}, []uint64{0b111}) {
		t.Error("an earlier superset did not prune")
	}
	if table.visit(0, place{5, 99}, []uint64{0b001}) || table.visit(0, place{4, 200}, []uint64{0b010}) {
		t.Error("a later entry pruned")
	}
}
