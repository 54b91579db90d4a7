package overlay

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/internal/testkit/oracle"
)

func TestConnectorsYieldsTheDefinition(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g, opts := oracle.Draw(t), Options{rapid.IntRange(-1, 4).Draw(t, "min size"), rapid.IntRange(-1, 3).Draw(t, "min items")}
		all, err := oracle.Collect(Connectors(t.Context(), g, opts))
		var got []oracle.Connector
		for _, c := range all {
			if got = append(got, oracle.Connector{Vertices: c.Vertices, Edges: c.Edges, Items: len(c.Items)}); !slices.Equal(c.Items, oracle.Shared(g, c.Vertices)) {
				t.Fatal(c)
			}
		}
		oracle.Sort(got)
		if diff := oracle.Diff(got, oracle.Connectors(g, opts.MinSize, opts.MinItems)); diff != "" || err != nil {
			t.Fatal(diff, err)
		}
	})
}

func TestConnectorsStopsInAnExponentialTree(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	query, seen := Connectors(ctx, oracle.Exponential(70), Options{}), 0
	for _, err := range query {
		if seen++; seen == 100 || err != nil {
			break
		}
	}
	var last error
	for _, last = range query {
		cancel()
	}
	if seen != 100 || !errors.Is(last, context.Canceled) {
		t.Fatal(seen, last)
	}
}
