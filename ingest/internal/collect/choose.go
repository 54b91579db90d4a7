package collect

import (
	"math"
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
)

// family is the sources that have the same kinds of identifier, and take the same.
type family []*Source

// Choose gives each source the kind of identifier under which the files share the most vertices. A format lists its
// surest kind first, so a later one must do a tenth better.
func (c *Collector) Choose() {
	var families []family
	for _, s := range slices.Concat(c.Sources(text.EdgeRole), c.Sources(text.ItemRole)) {
		if at := slices.IndexFunc(families, func(f family) bool { return f[0].isLike(s) }); at >= 0 {
			families[at] = append(families[at], s)
		} else {
			families = append(families, family{s})
		}
	}
	kinds := make([]int, len(families))
	take := func(kinds []int) {
		for i, f := range families {
			for _, s := range f {
				s.Chosen = s.Piles[kinds[i]]
			}
		}
	}
	best, bestScore := slices.Clone(kinds), 0.0
	if slices.ContainsFunc(c.sources, func(s *Source) bool { return len(s.Piles) > 1 }) {
		for more := true; more; more = advance(kinds, families) {
			take(kinds)
			if score := c.score(families); score > 1.1*bestScore {
				best, bestScore = slices.Clone(kinds), score
			}
		}
	}
	take(best)
}

// advance counts through every choice of a kind for each family, and reports whether there was another.
func advance(kinds []int, families []family) bool {
	for i := len(kinds) - 1; i >= 0; i-- {
		if kinds[i]++; kinds[i] < len(families[i][0].Piles) {
			return true
		}
		kinds[i] = 0
	}
	return false
}

// score is a geometric mean over the families, so that a small file which matches nothing is not outvoted by a large one.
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
