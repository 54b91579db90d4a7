// Package generate makes seeded synthetic instances for benchmarks and tests.
package generate

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mathext/prng"
)

// Instance has vertices and items numbered from 0. Its files count them from 1.
type Instance struct {
	items      [][]int // of each vertex, ascending
	neighbours [][]int // of each vertex, in order of arrival
	edges      map[[2]int]bool
}

func newInstance(vertices int) *Instance {
	return &Instance{make([][]int, vertices), make([][]int, vertices), map[[2]int]bool{}}
}

func (in *Instance) addVertex() int {
	in.items, in.neighbours = append(in.items, nil), append(in.neighbours, nil)
	return len(in.items) - 1
}

func (in *Instance) addEdge(a, b int) {
	if edge := [2]int{min(a, b), max(a, b)}; a != b && !in.edges[edge] {
		in.edges[edge] = true
		in.neighbours[a], in.neighbours[b] = append(in.neighbours[a], b), append(in.neighbours[b], a)
	}
}

func (in *Instance) addItems(v int, items ...int) {
	for _, item := range items {
		if at, held := slices.BinarySearch(in.items[v], item); !held {
			in.items[v] = slices.Insert(in.items[v], at, item)
		}
	}
}

// written returns the neighbours of v in the files, which leave out vertices with no item.
func (in *Instance) written(v int) []int {
	if len(in.items[v]) == 0 {
		return nil
	}
	itemless := func(u int) bool { return len(in.items[u]) == 0 }
	return slices.DeleteFunc(slices.Sorted(slices.Values(in.neighbours[v])), itemless)
}

// WriteItems writes a row of a vertex, a tab and its items for each vertex that has any.
func (in *Instance) WriteItems(w io.Writer) error {
	out := bufio.NewWriter(w)
	for v, items := range in.items {
		if len(items) > 0 {
			_, _ = out.Write(appendItemRow(out.AvailableBuffer(), v, items)) // Flush reports it
		}
	}
	return out.Flush()
}

func appendItemRow[T int | uint16](row []byte, v int, items []T) []byte {
	row, separator := strconv.AppendInt(row, int64(v+1), 10), byte('\t')
	for _, item := range items {
		row, separator = strconv.AppendInt(append(row, separator), int64(item+1), 10), ','
	}
	return append(row, '\n')
}

// WriteEdges writes each edge in both directions, as rows of a vertex, the label 1 and a vertex.
func (in *Instance) WriteEdges(w io.Writer) error {
	out := bufio.NewWriter(w)
	for u := range in.items {
		for _, v := range in.written(u) {
			_, _ = fmt.Fprintf(out, "%d\t1\t%d\n", u+1, v+1) // Flush reports it
		}
	}
	return out.Flush()
}

// Summary describes the written instance in a line.
func (in *Instance) Summary() string {
	var vertices, ends, holdings int
	distinct := map[int]bool{}
	for v, items := range in.items {
		vertices += min(len(items), 1)
		ends += len(in.written(v))
		holdings += len(items)
		for _, item := range items {
			distinct[item] = true
		}
	}
	return fmt.Sprintf("%d vertices, %d edges, %d items, %.1f items a vertex",
		vertices, ends/2, len(distinct), float64(holdings)/float64(max(len(in.items), 1)))
}

// stream gives the numbers of Python's random.Random(seed).random(), so that a
// model is easy to reproduce outside Go.
type stream struct{ *prng.MT19937 }

func newStream(seed int64) stream {
	magnitude := uint64(max(seed, -seed))
	keys := []uint32{uint32(magnitude)}
	if high := uint32(magnitude >> 32); high != 0 {
		keys = append(keys, high)
	}
	s := stream{prng.NewMT19937()}
	s.SeedFromKeys(keys)
	return s
}

func (s stream) float() float64 {
	high, low := uint64(s.Uint32()>>5), uint64(s.Uint32()>>6)
	return float64(high<<26|low) / (1 << 53)
}

func (s stream) below(n int) int { return int(s.float() * float64(n)) }

// Random is the COOMA paper's model: each edge and each holding is there by its own chance.
func Random(seed int64, vertices, items int, edgeChance, itemChance float64) *Instance {
	rng, in := newStream(seed), newInstance(vertices)
	for v := range vertices {
		for item := range items {
			if rng.float() < itemChance {
				in.addItems(v, item)
			}
		}
	}
	for u := range vertices {
		for v := u + 1; v < vertices; v++ {
			if rng.float() < edgeChance {
				in.addEdge(u, v)
			}
		}
	}
	return in
}
