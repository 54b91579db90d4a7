package holdings

import (
	"math/rand/v2"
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
		if got, want := s.SharedAtLeast(vertices, 0), oracle.Shared(g, vertices); !slices.Equal(got, want) {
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

// There are more items than a mask has bits for, and some groups share a rare one.
func TestMasksAgreeWithTheLists(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	g := oracle.Path(40, 700, func(_, item int) bool { return random.Float64() < []float64{0.7, 0.2, 0.2}[item%3] })
	s, settled := Sharer{Table: New(flat.Of(g).Holdings, g.NumItems())}, 0
	for range 5000 {
		var vertices []uint32
		for _, v := range random.Perm(40)[:4+random.IntN(5)] {
			vertices = append(vertices, uint32(v))
		}
		slices.Sort(vertices)
		if got, want := s.SharedAtLeast(vertices, 0), oracle.Shared(g, vertices); !slices.Equal(got, want) {
			t.Fatalf("%v share %v, want %v", vertices, got, want)
		}
		if want := oracle.Shared(g, vertices); !slices.Equal(s.Shared(vertices, len(want)), want) {
			t.Fatalf("%v: the count misled it about %v", vertices, want)
		}
		if s.masks != nil && !s.masks.mayShareRare(vertices) {
			settled++
		}
	}
	if settled < 1000 || settled > 3000 {
		t.Errorf("the masks settled %d sets, so one of the two ways was hardly tried", settled)
	}
}
