package generate

import (
	"errors"
	"slices"
	"strconv"
)

// Planting describes a random graph with ISS sets hidden in it, after the ROBIN paper's model.
type Planting struct {
	Vertices, Edges, Items, ItemsPerVertex      int
	Sets, Subgraphs, SubgraphEdges, SharedItems int
}

// PlantedSet is one hidden ISS set, by the names in the files.
type PlantedSet struct {
	Items     []string   `json:"items"`
	Subgraphs [][]string `json:"subgraphs"`
}

func (p Planting) check() error {
	treeEdges := float64(p.Sets) * float64(p.Subgraphs) * float64(p.SubgraphEdges)
	switch n := float64(p.Vertices); {
	case min(p.Vertices, p.Items, p.ItemsPerVertex, p.Subgraphs, p.SubgraphEdges, p.SharedItems) < 1 || p.Sets < 0:
		return errors.New("the counts must be positive")
	case max(p.ItemsPerVertex, p.SharedItems) > p.Items:
		return errors.New("there are too few items for a vertex or a set to hold that many")
	case treeEdges+float64(p.Sets)*float64(p.Subgraphs) > n || treeEdges > float64(p.Edges):
		return errors.New("the planted subgraphs need more vertices or edges than the graph has")
	case float64(p.Edges) > n*(n-1)/4:
		return errors.New("the edges may join at most half of the pairs of vertices")
	}
	return nil
}

// Planted hides each set as disjoint random trees that hold its items. All but
// its first tree also share decoy items, 0.7 times as many, which the others lack.
func Planted(seed int64, p Planting) (*Instance, []PlantedSet, error) {
	if err := p.check(); err != nil {
		return nil, nil, err
	}
	rng, in := newStream(seed), newInstance(p.Vertices)
	unused := rng.sample(p.Vertices, p.Vertices)
	setOf := map[int]int{}
	sets := make([]PlantedSet, p.Sets)
	for s := range sets {
		shared := rng.sample(p.Items, p.SharedItems)
		sets[s].Items = names(shared)
		for t := range p.Subgraphs {
			tree, decoys := unused[:p.SubgraphEdges+1], rng.sample(p.Items, min(t, 1)*p.SharedItems*7/10)
			unused = unused[len(tree):]
			for i, v := range tree {
				in.addItems(v, slices.Concat(shared, decoys)...)
				in.addEdge(v, tree[rng.below(i)])
				setOf[v] = s + 1
			}
			sets[s].Subgraphs = append(sets[s].Subgraphs, names(tree))
		}
	}
	for _, v := range unused {
		in.addItems(v, rng.sample(p.Items, p.ItemsPerVertex)...)
	}
	for tries := 0; len(in.edges) < p.Edges && tries < 100*p.Edges; tries++ {
		// An edge inside a set could fuse two of its trees.
		if u, v := rng.below(p.Vertices), rng.below(p.Vertices); setOf[u] == 0 || setOf[u] != setOf[v] {
			in.addEdge(u, v)
		}
	}
	return in, sets, nil
}

// sample returns k distinct numbers below n, in random order.
func (s stream) sample(n, k int) []int {
	picked, moved := make([]int, k), make(map[int]int, k)
	at := func(i int) int {
		if value, ok := moved[i]; ok {
			return value
		}
		return i
	}
	for i := range picked {
		j := i + s.below(n-i)
		picked[i], moved[j] = at(j), at(i)
	}
	return picked
}

func names(numbers []int) (list []string) {
	for _, n := range slices.Sorted(slices.Values(numbers)) {
		list = append(list, strconv.Itoa(n+1))
	}
	return list
}
