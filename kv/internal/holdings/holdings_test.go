package holdings

import (
	"slices"
	"testing"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
)

func TestALongListLosesItemsToItsEnd(t *testing.T) {
	g := oracle.Path(300, 30, func(v, item int) bool { return v != 10*item+5 })
	s := Sharer{Table: New(flat.Of(g).Holdings, g.NumItems())}
	var vertices []uint32
	for v := range uint32(300) {
		vertices = append(vertices, v)
		if got, want := s.Shared(vertices, 0), oracle.Shared(g, vertices); !slices.Equal(got, want) {
			t.Fatalf("the first %d share %v, want %v", len(vertices), got, want)
		}
	}
}

func TestSharedItemsOfASeriesAreThoseOfTheDefinition(t *testing.T) {
	g := oracle.Random(1, 90, 9, 0.05, 0.8)
	s, connectors := Sharer{Table: New(flat.Of(g).Holdings, g.NumItems())}, oracle.Connectors(g, 1, 0)
	for _, c := range connectors {
		if got, want := s.Shared(c.Vertices, c.Items), oracle.Shared(g, c.Vertices); !slices.Equal(got, want) {
			t.Fatalf("%v share %v, want %v", c.Vertices, got, want)
		}
	}
	if len(connectors) < 500 {
		t.Fatal(len(connectors))
	}
}
