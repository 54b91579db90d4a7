package gather

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/natural"
)

// namings give keys with no gaps, with gaps, past NumberKeys, and of text that ties in a sortEntry.
var namings = map[string]func(int) string{
	"dense":  func(i int) string { return fmt.Sprint(i + 5) },
	"sparse": func(i int) string { return fmt.Sprint(i * 9973) },
	"huge":   func(i int) string { return fmt.Sprint(i * i * 99991) },
	"mixed": func(i int) string {
		return fmt.Sprintf([]string{"%d", "0%d", "v%d", "v%d.5", "v.%d", "%dx", "a rather long name, number %d", "%0300d1", "1%0300d"}[i%9], i/9)
	},
}

func TestBuildAgreesWithMaps(t *testing.T) {
	const n = 5000
	for name, naming := range namings {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 1))
			in := Input{Vertices: new(Dictionary), Items: new(Dictionary), Edges: []*Part{{}, {}, {}}, Holdings: []*Part{{}, {}}}
			edges, holdings := map[[2]string]bool{}, map[[2]string]bool{}
			for i := range 6 * n {
				u, v, item := naming(i%n), naming(rng.IntN(1+rng.IntN(n))), naming(rng.IntN(9))
				if u != v {
					in.Edges[i/100%3].AddEdge(in.Vertices.Key(u), in.Vertices.Key(v))
					edges[[2]string{u, v}], edges[[2]string{v, u}] = true, true
				}
				in.Holdings[i%2].AddItem(in.Vertices.Key(v), in.Items.Key(item))
				holdings[[2]string{v, item}] = true
			}
			built, err := Build(t.Context(), in, func() {})
			if err != nil {
				t.Fatal(err)
			}
			for v := range uint32(n - 1) {
				if a, b := built.VertexNames.At(v), built.VertexNames.At(v+1); natural.Compare(a, b) >= 0 {
					t.Fatalf("%q stands before %q", a, b)
				}
			}
			expectPairs(t, &built.Adjacency, &built.VertexNames, &built.VertexNames, edges)
			expectPairs(t, &built.Holdings, &built.VertexNames, &built.ItemNames, holdings)
		})
	}
}

// With this many vertices the low bits of one do not all fit beside a neighbour.
func TestBuildGroupsAHugeGraph(t *testing.T) {
	const n = 1<<20 + 5000
	in := Input{Edges: []*Part{{}}, UseUp: true}
	for v := range uint32(n) {
		in.Edges[0].AddEdge(v, (v+n/3)%n)
	}
	built, err := Build(t.Context(), in, func() {})
	if err != nil || in.Edges[0].chunks != nil {
		t.Fatal("the pairs are kept, or", err)
	}
	for v := range uint32(n) {
		a, b := (v+n/3)%n, (v+n-n/3)%n
		if got := built.Adjacency.At(v); !slices.Equal(got, []uint32{min(a, b), max(a, b)}) {
			t.Fatalf("%d has %v", v, got)
		}
	}
}

func expectPairs(t *testing.T, l *flat.Lists, from, to *flat.Names, want map[[2]string]bool) {
	t.Helper()
	got := map[[2]string]bool{}
	for v := range uint32(from.Len()) {
		if !isSet(l.At(v)) {
			t.Fatalf("the list of %q is %v", from.At(v), l.At(v))
		}
		for _, value := range l.At(v) {
			got[[2]string{from.At(v), to.At(value)}] = true
		}
	}
	if !maps.Equal(got, want) || len(l.Values) != len(want) {
		t.Errorf("got %d pairs, which are not the %d wanted", len(l.Values), len(want))
	}
}

func TestBuildObeysTheContext(t *testing.T) {
	var edges Part
	edges.AddEdge(1, 2)
	for last := range Steps {
		ctx, cancel := context.WithCancel(t.Context())
		steps := 0
		_, err := Build(ctx, Input{Edges: []*Part{&edges}}, func() {
			if steps++; steps > last {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("after step %d: got %v", last, err)
		}
	}
}

// Long lists and whole buckets in no order take the radix sorts. Many vertices make those move the spill too.
func TestDirectionAgreesWithAMap(t *testing.T) {
	for _, n := range []uint32{40, 3000, 1<<20 + 5000} {
		rng := rand.New(rand.NewPCG(3, 3))
		var arcs, undirected Part
		given := map[[2]uint32]bool{}
		for i := range min(8*n, 30_000) {
			u, v := rng.Uint32N(min(n, 9000)), rng.Uint32N(1+rng.Uint32N(min(n, 9000)))
			if i%16 == 0 {
				v = n - 1
			}
			if u == v {
				continue
			}
			if given[[2]uint32{u, v}] = true; i%9 > 0 {
				arcs.AddEdge(u, v)
			} else {
				undirected.AddEdge(u, v)
				given[[2]uint32{v, u}] = true
			}
		}
		for v := range n {
			arcs.AddVertex(v)
		}
		for _, mutual := range []bool{false, true} {
			var got, want PairCounts
			in := Input{Edges: []*Part{&arcs}, Symmetric: []*Part{&undirected}, Directed: true, Mutual: mutual, Counts: &got}
			built, err := Build(t.Context(), in, func() {})
			if err != nil {
				t.Fatal(err)
			}
			successors, neighbours := map[[2]uint32]bool{}, map[[2]uint32]bool{}
			for arc := range given {
				back := [2]uint32{arc[1], arc[0]}
				if !given[back] {
					want.OneWay++
				} else if arc[0] < arc[1] {
					want.TwoWay++
				}
				if given[back] || !mutual {
					successors[arc], neighbours[arc], neighbours[back] = true, true, true
				}
			}
			if got != want || !holdsJust(built.Arcs, successors) || !holdsJust(&built.Adjacency, neighbours) {
				t.Errorf("%d vertices, mutual %v: other lists, or the counts %v for %v", n, mutual, got, want)
			}
		}
	}
}

func holdsJust(l *flat.Lists, want map[[2]uint32]bool) bool {
	for v := range uint32(l.Len()) {
		if !isSet(l.At(v)) || slices.ContainsFunc(l.At(v), func(u uint32) bool { return !want[[2]uint32{v, u}] }) {
			return false
		}
	}
	return len(l.Values) == len(want)
}

func TestGoroutinesAgreeOnKeys(t *testing.T) {
	const n = 30_000
	names := make([]string, n)
	for i := range names {
		names[i] = namings["mixed"](i)
	}
	var d Dictionary
	keys := make([][]uint32, 3)
	inParallel(len(keys), func(w int) {
		keys[w] = make([]uint32, n)
		d.Keys(keys[w], names)
	})
	for i, name := range names {
		key := d.Key(name)
		if keys[0][i] != key || keys[1][i] != key || keys[2][i] != key || string(d.AppendName(nil, key)) != name {
			t.Fatalf("%q has several keys, or shares one", name)
		}
	}
}
