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
