package checker

import (
	"math"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// explore measures the subgraph of the current record, and lists its candidates.
// It takes the vertices in order, as they lie in memory.
func (c *checker) explore() {
	c.members.fill(c.vertices)
	c.candidates, c.boundary, c.forest = c.candidates[:0], c.boundary[:0], sorted.Resized(c.forest, c.size)
	c.components, c.edges, c.leastDegree = c.size, 0, math.MaxInt
	for from := 0; from < c.size; from += prefetch.Batch {
		batch := prefetch.Next(c.vertices, from)
		var ends [prefetch.Batch]int
		c.likely = c.likely[:0]
		for i, v := range batch {
			if all := c.prefilter.Neighbours(v); c.goal.Connected != "" && len(all) >= c.prefilter.hubs.degree {
				// A rule needs no candidates, and under 2-vertex a hub may be in many connectors with the same items.
				c.likely = sorted.Intersect(c.likely, c.vertices, all)
			} else {
				c.likely = c.prefilter.appendLikely(c.likely, v, c.items, c.squeezed)
			}
			ends[i] = len(c.likely)
		}
		if c.size > prefetch.Batch {
			prefetch.At(c.members.ranks, c.likely, sorted.RankShift)
			c.prefilter.prefetch(prefetch.Next(c.vertices, from+len(batch)))
			c.filterCandidates()
		}
		c.placeLikely(ends[:len(batch)])
		c.join(uint32(from), ends[:len(batch)])
	}
	c.edges /= 2
	c.members.empty()
}

// placeLikely replaces the members in some lists of c.likely by their places, and moves the others to c.candidates.
func (c *checker) placeLikely(ends []int) {
	likely, in, out, at := c.likely, 0, 0, 0
	candidates := sorted.Resized(c.candidates, len(likely))
	for i, end := range ends {
		for ; at < end; at++ {
			u := likely[at]
			place, member := c.members.place(u)
			likely[in], candidates[out] = place, u
			in, out = in+int(member), out+1-int(member)
		}
		ends[i] = in
	}
	if c.likely, c.candidates = likely[:in], candidates[:out]; c.prefilter.far {
		prefetch.At(c.prefilter.own, c.candidates, 0)
	}
	if c.size > prefetch.Cached {
		prefetch.At(c.forest, c.likely, 0)
	}
}

// join unites the places from first on with their lesser neighbours.
func (c *checker) join(first uint32, ends []int) {
	start := 0
	for i, end := range ends {
		place := first + uint32(i)
		root, inside := place, c.likely[start:end]
		c.forest[root], c.edges, c.leastDegree, start = root, c.edges+len(inside), min(c.leastDegree, len(inside)), end
		for _, u := range inside {
			if u > place {
				break
			}
			if other := c.forest.Root(u); other != root {
				c.forest[max(root, other)], root = min(root, other), min(root, other)
				c.components--
			}
		}
	}
}

func (c *checker) filterCandidates() {
	c.boundary, c.candidates = append(c.boundary, c.keepHolders(c.candidates)...), c.candidates[:0]
}

// members is a set of vertices that knows the place of each. A few are simply searched, which misses no cache.
type members struct {
	list  []uint32
	ranks sorted.Ranks
}

const fewMembers = 4

func (m *members) fill(vertices []uint32) {
	if m.list = vertices; len(vertices) > fewMembers {
		m.ranks.Enter(vertices)
	}
}

func (m *members) empty() {
	if len(m.list) > fewMembers {
		m.ranks.Leave(m.list)
	}
}

// place returns where v stands and 1, if it is a member, and else 0 for the latter.
func (m *members) place(v uint32) (place, member uint32) {
	if len(m.list) > fewMembers {
		return m.ranks.Of(v)
	}
	for _, u := range m.list {
		place, member = place+uint32(sorted.Bit(u < v)), member|uint32(sorted.Bit(u == v))
	}
	return place, member
}
