package collect

import (
	"math"
	"slices"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/text"
)

// family is the sources that have the same kinds of identifier, and take the same.
type family []*Source

// Choose gives each source the kind of identifier under which the files share the most vertices. A format lists its
// surest kind first.
func (c *Collector) Choose() {
	var families []family
	for _, s := range slices.Concat(c.Sources(text.EdgeRole), c.Sources(text.ItemRole)) {
		if at := slices.IndexFunc(families, func(f family) bool { return f[0].isLike(s) }); at >= 0 {
			families[at] = append(families[at], s)
		} else {
			families = append(families, family{s})
		}
	}
	take := func(kinds []int) {
		for i, f := range families {
			for _, s := range f {
				s.Chosen = s.PairSets[kinds[i]]
			}
		}
	}
	take(columns.Best(everyChoice(families), func(kinds []int) float64 {
		take(kinds)
		return c.score(families)
	}))
}

// everyChoice lists the ways to give each family one of its kinds, the surest first.
func everyChoice(families []family) (choices [][]int) {
	if len(families) == 0 {
		return [][]int{nil}
	}
	rests := everyChoice(families[1:])
	for kind := range families[0][0].PairSets {
		for _, rest := range rests {
			choices = append(choices, append([]int{kind}, rest...))
		}
	}
	return choices
}

// score is a geometric mean over the families, so that a small file which matches nothing is not outvoted by
// a large one.
func (c *Collector) score(families []family) float64 {
	allEdges, allItems, sum := Union(c.Sources(text.EdgeRole)), Union(c.Sources(text.ItemRole)), 0.0
	for _, f := range families {
		edges, items := allEdges, allItems
		if f[0].Role == text.EdgeRole {
			edges = Union(f)
		} else {
			items = Union(f)
		}
		shared := float64(edges.Shared(items))
		if c.aliases != nil {
			// Whoever gives a table means it to be used, so a direct match only breaks ties.
			shared /= 100
			if joins := c.aliases.Joins(edges, items); len(joins) > 0 {
				shared += float64(joins[0].Reached)
			}
		}
		sum += math.Log(max(shared, 1e-3))
	}
	return math.Exp(sum / float64(len(families)))
}
