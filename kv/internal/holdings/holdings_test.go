package holdings

import (
	"slices"
	"testing"

	"github.com/cooma/cooma/internal/testkit/oracle"
)

func TestSharedItemsOfASeriesAreThoseOfTheDefinition(t *testing.T) {
	g := oracle.Random(1, 90, 9, 0.05, 0.8)
	s, connectors := Sharer{Table: New(g)}, oracle.Connectors(g, 1, 0)
	for _, c := range connectors {
		if got, want := s.Shared(c.Vertices, c.Items), oracle.Shared(g, c.Vertices); !slices.Equal(got, want) {
			t.Fatalf("%v share %v, want %v", c.Vertices, got, want)
		}
	}
	if len(connectors) < 500 {
		t.Fatal(len(connectors))
	}
}
