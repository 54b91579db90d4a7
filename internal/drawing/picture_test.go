package drawing

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/cooma/cooma/graph"
)

// shape returns a whole graph of n vertices, where earlier says which of the vertices before v it is joined to.
func shape(n int, earlier func(v int) []int) Subgraph {
	var b graph.Builder
	var all []uint32
	for v := range n {
		all = append(all, b.Vertex(fmt.Sprint(v)))
		if v > 0 {
			for _, u := range earlier(v) {
				b.AddEdge(all[u], all[v])
			}
		}
	}
	return Subgraph{b.Build(), all}
}

func sparse(n int) Subgraph {
	random := rand.New(rand.NewPCG(1, 2))
	return shape(n, func(v int) []int { return []int{random.IntN(v), random.IntN(v)} })
}

func plainLabel(v uint32) Label { return Label{Text: fmt.Sprint(v)} }

func TestVerticesLieApartInsideThePicture(t *testing.T) {
	for _, n := range []int{1, 2, 3, 4, 12, 30} {
		for name, s := range map[string]Subgraph{
			"path":   shape(n, func(v int) []int { return []int{v - 1} }),
			"star":   shape(n, func(int) []int { return []int{0} }),
			"clique": shape(n, rand.New(rand.NewPCG(1, 2)).Perm),
			"sparse": sparse(n),
		} {
			marks, _ := arrange(s, place(s), plainLabel)
			for i, m := range marks {
				if !r2.NewBox(0, 0, Width, Height).Contains(m.centre) {
					t.Errorf("%s of %d: vertex %d is at %v", name, n, i, m.centre)
				}
				for j, other := range marks[:i] {
					if r2.Norm(r2.Sub(m.centre, other.centre)) < m.radius {
						t.Errorf("%s of %d: vertex %d hides %d", name, n, i, j)
					}
				}
			}
		}
	}
}

func TestAPictureIsTheSameEachTime(t *testing.T) {
	if first, second := Draw(sparse(40), plainLabel), Draw(sparse(40), plainLabel); first != second {
		t.Error("two drawings differ")
	}
}

func TestALargeSubgraphIsDrawnByAConnectedCore(t *testing.T) {
	s := sparse(3000)
	if parts := topo.ConnectedComponents(newOrderedGraph(s.core(CoreVertices))); len(parts) != 1 {
		t.Errorf("the core has %d components", len(parts))
	}
	picture := Draw(s, plainLabel)
	if circles := strings.Count(picture.Elements, "<circle"); circles != CoreVertices || picture.Drawn != CoreVertices {
		t.Errorf("%d circles, said to be %d", circles, picture.Drawn)
	}
}

func BenchmarkDrawLargest(b *testing.B) {
	s := sparse(MaxVertices)
	for b.Loop() {
		Draw(s, plainLabel)
	}
}
