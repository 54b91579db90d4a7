package checker

import (
	"errors"
	"math/bits"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/pages"
)

// Of all the subsets of a small graph, it must accept just the connectors.
func TestAcceptsJustTheDefinition(t *testing.T) {
	accepted := 0
	oracle.Check(t, func(t *rapid.T) {
		const n = 9
		g := oracle.Random(rapid.Uint64().Draw(t, "seed"), n, 5, rapid.SampledFrom([]float64{0.3, 0.6}).Draw(t, "density"), 0.75)
		spec := oracle.DrawSpec(t, g)
		check := New(holdings.New(g), spec)
		var got []oracle.Connector
		for set := 1; set < 1<<n; set++ {
			var vertices []uint32
			for rest := uint(set); rest != 0; rest &= rest - 1 {
				vertices = append(vertices, uint32(bits.TrailingZeros(rest)))
			}
			c := oracle.Connector{Vertices: vertices, Edges: oracle.Edges(g, vertices), Items: len(oracle.Shared(g, vertices))}
			var sorter pages.Sorter
			sorter.AddConnector(c.Vertices, c.Edges, c.Items, 1000)
			page := pages.Writer{Limit: 1000, Emit: func(_, page []byte) error { return check(page) }}
			if errors.Join(sorter.Each(page.Add), page.Flush()) == nil {
				got = append(got, c)
			}
		}
		oracle.Sort(got)
		if diff := oracle.Diff(got, oracle.Wanted(g, spec)); diff != "" {
			t.Fatal(diff)
		}
		accepted += len(got)
	})
	if accepted < 100 {
		t.Fatal(accepted)
	}
}
