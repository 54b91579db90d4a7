package graph

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestNamesTakeNaturalOrderWhateverTheOrderOfArrival(t *testing.T) {
	want := []string{"", "-1", "0", "1", "1.5", "1e5", "2", "007", "7", "7a", "10", "4194304",
		"1000000000000000000", "100000000000000000000000", "A", "a", "v02", "v2", "v2b", "v10", "é"}
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		var b Builder
		for _, i := range rng.Perm(2 * len(want)) {
			b.Vertex(want[i/2])
		}
		g := b.Build()
		if g.NumVertices() != len(want) {
			t.Fatalf("got %d vertices", g.NumVertices())
		}
		for i, name := range want {
			if v, ok := g.Vertex(name); !ok || int(v) != i || g.VertexName(v) != name {
				t.Fatalf("Vertex(%q) = %d, %v", name, v, ok)
			}
		}
	}
}

func TestLongNamesThatBeginAlikeStayApart(t *testing.T) {
	var b Builder
	for range 2 {
		for i := range 3000 {
			if got := b.Vertex(fmt.Sprintf("n%0*d", 20+i%300, i)); int(got) != i {
				t.Fatalf("name %d got the number %d", i, got)
			}
		}
	}
}

func TestComposedAndDecomposedNamesAreOne(t *testing.T) {
	var b Builder
	if first, second := b.Item("n\u0303"), b.Item("\u00f1"); first != second {
		t.Fatal("two items")
	}
	if _, ok := b.Build().Item("n\u0303"); !ok {
		t.Fatal("the decomposed name is not found")
	}
}

func triangle() *Graph {
	var b Builder
	for _, e := range []string{"cb", "ab", "ba", "aa", "ca", "ab"} {
		b.AddEdge(b.Vertex(e[:1]), b.Vertex(e[1:]))
		b.AddItem(b.Vertex(e[:1]), b.Item("i"+e[1:]))
	}
	return b.Build()
}

func TestEdgesAndItemsFold(t *testing.T) {
	g := triangle()
	if g.NumEdges() != 3 || !slices.Equal(g.Neighbours(0), []uint32{1, 2}) || !slices.Equal(g.Items(0), []uint32{0, 1}) {
		t.Fatalf("got %+v", g)
	}
}

func TestBinaryFormRoundTripsAndRefusesPrefixes(t *testing.T) {
	data, _ := triangle().MarshalBinary()
	var g Graph
	if err := g.UnmarshalBinary(data); err != nil || !reflect.DeepEqual(&g, triangle()) {
		t.Fatalf("got %+v, %v", g, err)
	}
	for n := range data {
		if g.UnmarshalBinary(data[:n]) == nil {
			t.Fatalf("accepted the first %d bytes", n)
		}
	}
}

func FuzzUnmarshalBinary(f *testing.F) {
	seed, _ := triangle().MarshalBinary()
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		var g, again Graph
		if g.UnmarshalBinary(data) != nil {
			return
		}
		first, _ := g.MarshalBinary()
		if err := again.UnmarshalBinary(first); err != nil {
			t.Fatal(err)
		}
		if second, _ := again.MarshalBinary(); !bytes.Equal(first, second) {
			t.Fatal("the encoding is not stable")
		}
	})
}

// directed has the arcs a>b, b>a and d>b, and the lone vertex c. All hold x, and c alone holds y.
func directed() *Graph {
	var b Builder
	b.AddEdge(b.Vertex("a"), b.Vertex("b"))
	b.AddArc(b.Vertex("d"), b.Vertex("b"))
	for _, name := range []string{"a", "b", "c", "d"} {
		b.AddItem(b.Vertex(name), b.Item("x"))
	}
	b.AddItem(b.Vertex("c"), b.Item("y"))
	return b.Build()
}

func lists(g *Graph, list func(*Graph, uint32) []uint32) (all string) {
	for v := range uint32(g.NumVertices()) {
		all += fmt.Sprint(g.VertexName(v), list(g, v))
	}
	return all
}

func TestArcsSurviveTheBinaryForm(t *testing.T) {
	data, _ := directed().MarshalBinary()
	var g Graph
	if err := g.UnmarshalBinary(data); err != nil || !g.Directed() || g.NumEdges() != 2 || triangle().Directed() {
		t.Fatalf("got %+v, %v", g, err)
	}
	if got := lists(&g, (*Graph).Successors) + lists(&g, (*Graph).Neighbours); got != "a[1]b[0]c[]d[1]"+"a[1]b[0 3]c[]d[1]" {
		t.Errorf("got %s", got)
	}
	data[len(data)-1]++ // d>c
	if g.UnmarshalBinary(data) == nil {
		t.Error("accepted an arc that is no edge")
	}
}

func TestDroppingLeavesTheGraphItselfAlone(t *testing.T) {
	g := directed()
	linked, rare := g.WithoutIsolated(), g.WithoutCommonItems(3)
	if got := lists(linked, (*Graph).Successors); got != "a[1]b[0]d[1]" || linked.NumItems() != 1 {
		t.Errorf("without isolated vertices: %s, %d items", got, linked.NumItems())
	}
	if got := lists(rare, (*Graph).Items); got != "a[]b[]c[0]d[]" || rare.ItemName(0) != "y" {
		t.Errorf("without common items: %s", got)
	}
	if !reflect.DeepEqual(g, directed()) || g.WithoutCommonItems(4).NumItems() != 2 {
		t.Error("the graph has changed")
	}
}
