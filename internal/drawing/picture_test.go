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
	return Subgraph{Graph: b.Build(), Vertices: all}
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
			narrow, _ := NewLayout(s).arrange(Narrow, plainLabel)
			marks, _ := NewLayout(s).arrange(Wide, plainLabel)
			for i, m := range marks {
				if !(r2.Box{Max: Wide.size}).Contains(m.centre) ||
					!(r2.Box{Max: Narrow.size}).Contains(narrow[i].centre) {
					t.Errorf("%s of %d: vertex %d is at %v, or at %v", name, n, i, m.centre, narrow[i].centre)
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

func TestACoreShowsWhatWasGainedAndLost(t *testing.T) {
	s := sparse(3000)
	s.Tones = make([]Tone, len(s.Vertices))
	for i := range 500 {
		s.Tones[1000+i] = Gained
	}
	s.Tones[2998], s.Tones[2999] = Lost, Lost
	core, counts := s.core(CoreVertices), map[Tone]int{}
	for i, v := range core.Vertices {
		if counts[core.Tones[i]]++; core.Tones[i] != s.Tones[v] {
			t.Errorf("vertex %d has changed its tone", v)
		}
	}
	parts := topo.ConnectedComponents(newOrderedGraph(core))
	if len(core.Vertices) != CoreVertices || len(parts) != 1 || counts[Lost] != 2 || counts[Gained] < 10 {
		t.Errorf("%d vertices in %d components, with the tones %v", len(core.Vertices), len(parts), counts)
	}
}

func TestAnArrowTouchesTheVertexThatItLeadsTo(t *testing.T) {
	s := shape(3, func(v int) []int { return []int{v - 1} })
	if strings.Contains(Draw(s, plainLabel).Elements, "arrows") {
		t.Error("an undirected graph has arrows")
	}
	s.Successors = func(v uint32) []uint32 { return [][]uint32{{1}, {2}, {1}}[v] }
	marks, _ := NewLayout(s).arrange(Wide, plainLabel)
	_, path, _ := strings.Cut(Draw(s, plainLabel).Elements, `class="arrows"`)
	var heads [3]int
	for _, triangle := range strings.Split(path, "M")[1:] {
		var tip r2.Vec
		if _, err := fmt.Sscanf(triangle, "%f %fL", &tip.X, &tip.Y); err != nil {
			t.Fatal(err)
		}
		for i, m := range marks {
			if r2.Norm(r2.Sub(tip, m.centre)) < m.radius+1 {
				heads[i]++
			}
		}
	}
	if heads != [3]int{0, 2, 1} {
		t.Errorf("the vertices have %v arrowheads", heads)
	}
}

func TestAPictureCountsTheNamesThatFit(t *testing.T) {
	picture := NewLayout(sparse(150)).
		Draw(Narrow, func(v uint32) Label { return Label{Text: fmt.Sprint("vertex ", v)} })
	if texts := strings.Count(picture.Elements, "<text"); picture.Named != texts || texts == 0 ||
		texts == picture.Drawn {
		t.Errorf("%d names, said to be %d of %d", texts, picture.Named, picture.Drawn)
	}
}

func BenchmarkDrawLargest(b *testing.B) {
	s := sparse(MaxVertices)
	for b.Loop() {
		Draw(s, plainLabel)
	}
}
