package region

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
)

// Twins is a region in which each class of adjacent twins is contracted: to its first vertex, which takes over
// its edges, and its second, which hangs on the first. A set of classes thus has two vertices if it stood for two.
type Twins struct {
	Region
	weights []uint32   // beside Lesser.Values: the edges that each stands for
	sizes   []uint32   // by place: the vertices that it stands for
	runs    []run      // of consecutive vertices in one class, ascending
	runsOf  flat.Lists // by place

	places, chosen []uint32
	marks          bitrow.Set // all zero between calls
}

type run struct{ first, length, place uint32 }

// Contract makes t of r. Twins must be an equivalence.
func (t *Twins) Contract(r *Region, areTwins func(u, v uint32) bool) {
	forest := sorted.NewForest(len(r.Vertices))
	for v, id := range r.Vertices {
		for _, u := range r.Lesser.At(uint32(v)) {
			if forest[u] != forest[v] && areTwins(r.Vertices[u], id) {
				forest.Join(u, uint32(v))
			}
		}
	}
	class, count := forest.Number()
	type contracted struct{ first, second, size, edges uint32 }
	classes := make([]contracted, count)
	t.Vertices, t.runs = t.Vertices[:0], t.runs[:0]
	var edges []edge
	for v, id := range r.Vertices {
		c := &classes[class[v]]
		if c.size++; c.size <= 2 {
			c.first, c.second = [2]uint32{uint32(len(t.Vertices)), c.first}[c.size-1], uint32(len(t.Vertices))
			t.Vertices = append(t.Vertices, id)
		}
		last := len(t.runs) - 1
		if last >= 0 && t.runs[last].place == c.first && t.runs[last].first+t.runs[last].length == id {
			t.runs[last].length++
		} else {
			t.runs = append(t.runs, run{id, 1, c.first})
		}
		for _, u := range r.Lesser.At(uint32(v)) {
			if other := classes[class[u]].first; other == c.first {
				c.edges++
			} else {
				edges = append(edges, edge{max(c.first, other), min(c.first, other), 1})
			}
		}
	}
	t.sizes = sorted.Zeroed(t.sizes, len(t.Vertices))
	for _, c := range classes {
		if t.sizes[c.first] = c.size; c.size > 1 {
			edges = append(edges, edge{c.second, c.first, c.edges})
		}
	}
	t.foldEdges(edges)
	var place [1]uint32
	placeOf := func(i uint32) []uint32 {
		place[0] = t.runs[i].place
		return place[:]
	}
	t.runsOf.Invert(len(t.runs), placeOf, len(t.Vertices))
	t.marks = sorted.Zeroed(t.marks, bitrow.WordsFor(max(len(t.runs), len(t.Vertices))))
}

type edge struct{ greater, lesser, weight uint32 }

func (t *Twins) foldEdges(edges []edge) {
	slices.SortFunc(edges, func(a, b edge) int {
		return cmp.Or(cmp.Compare(a.greater, b.greater), cmp.Compare(a.lesser, b.lesser))
	})
	t.Lesser.Reset()
	t.weights = t.weights[:0]
	for v := range uint32(len(t.Vertices)) {
		for start := len(t.weights); len(edges) > 0 && edges[0].greater == v; edges = edges[1:] {
			if last := len(t.weights) - 1; last >= start && t.Lesser.Values[last] == edges[0].lesser {
				t.weights[last] += edges[0].weight
			} else {
				t.Lesser.Values = append(t.Lesser.Values, edges[0].lesser)
				t.weights = append(t.weights, edges[0].weight)
			}
		}
		t.Lesser.End()
	}
}

func (t *Twins) placesOf(vertices []uint32) []uint32 {
	t.places = t.places[:0]
	from := 0
	for _, v := range vertices {
		if t.Vertices[from] != v {
			skip, _ := slices.BinarySearch(t.Vertices[from:], v)
			from += skip
		}
		t.places, from = append(t.places, uint32(from)), from+1
	}
	return t.places
}

// Measure counts the vertices and the edges that some of t's vertices stand for.
func (t *Twins) Measure(vertices []uint32) (size, edges int) {
	places := t.placesOf(vertices)
	for _, v := range places {
		t.marks.Set(int(v))
		size += int(t.sizes[v])
		weights := t.weights[t.Lesser.Start(v):]
		for i, u := range t.Lesser.At(v) {
			edges += int(weights[i]) * sorted.Bit(t.marks.Has(int(u)))
		}
	}
	for _, v := range places {
		t.marks[v>>6] = 0
	}
	return size, edges
}

// Expand returns, in scratch, the vertices that some of t's stand for, ascending.
func (t *Twins) Expand(scratch, vertices []uint32) []uint32 {
	t.chosen = t.chosen[:0]
	size := 0
	for _, v := range t.placesOf(vertices) {
		t.chosen, size = append(t.chosen, t.runsOf.At(v)...), size+int(t.sizes[v])
	}
	if len(t.marks) > 16*len(t.chosen) {
		slices.Sort(t.chosen)
	} else {
		for _, i := range t.chosen {
			t.marks.Set(int(i))
		}
		t.chosen = t.marks.Append(t.chosen[:0])
		clear(t.marks)
	}
	all := sorted.Resized(scratch, size)
	rest := all
	for _, i := range t.chosen {
		r := t.runs[i]
		countFrom(rest[:r.length], r.first)
		rest = rest[r.length:]
	}
	return all
}

func countFrom(list []uint32, v uint32) {
	for ; len(list) >= 4; list, v = list[4:], v+4 {
		list[0], list[1], list[2], list[3] = v, v+1, v+2, v+3
	}
	for i := range list {
		list[i] = v + uint32(i)
	}
}
