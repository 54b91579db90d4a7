package region

import (
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// Components is the parts of a region, in the order of their first vertices.
type Components struct {
	Places flat.Lists
	Edges  []int
}

// Splitter finds the components of regions.
type Splitter struct {
	inducer
	forest sorted.Forest
	sizes  []uint32 // by component: its vertices, and then its number among those kept

	greater          flat.Lists
	degrees, removed []uint32
	adjacent         []uint32
}

// NewSplitter takes the number of places in the largest region.
func NewSplitter(places int) Splitter {
	return Splitter{inducer: inducer{ranks: sorted.NewRanks(places)}}
}

// Split leaves in parts the components of r that have at least this many vertices.
func (s *Splitter) Split(parts *Components, r *Region, leastSize int) {
	component, count := s.join(&r.Lesser).Number()
	if count == 1 && len(component) >= leastSize {
		parts.MakeWhole(r)
		return
	}
	s.sizes = sorted.Zeroed(s.sizes, count)
	for _, c := range component {
		s.sizes[c]++
	}
	// Each list's end begins at its start, and moves as it fills. Small parts all land in one spare place.
	ends, kept, total := parts.Places.Refill(count+1), 0, uint32(0)
	for c, size := range s.sizes {
		if s.sizes[c] = 0; int(size) >= leastSize {
			kept++
			s.sizes[c], ends[kept] = uint32(kept), total
			total += size
		}
	}
	values, edges := sorted.Resized(parts.Places.Values, int(total)+1), sorted.Zeroed(parts.Edges, kept+1)
	ends[0] = total
	for place, c := range component {
		part := s.sizes[c]
		values[ends[part]] = uint32(place)
		ends[part] += uint32(sorted.Bit(part != 0))
		edges[part] += r.Lesser.Size(uint32(place))
	}
	parts.Places.Refill(kept)
	parts.Places.Values, parts.Edges = values[:total], slices.Delete(edges, 0, 1)
}

// MakeWhole takes all of r for one component.
func (c *Components) MakeWhole(r *Region) {
	n := r.Lesser.Len()
	places := sorted.Resized(c.Places.Values, n)
	for i := range places {
		places[i] = uint32(i)
	}
	c.Places.Values, c.Places.Refill(1)[1] = places, uint32(n)
	c.Edges = append(c.Edges[:0], len(r.Lesser.Values))
}

// cachedForest is about the most places for which asking ahead does not pay.
const cachedForest = 16 * prefetch.Cached

// join returns the forest of a region's components.
func (s *Splitter) join(lesser *flat.Lists) sorted.Forest {
	n := uint32(lesser.Len())
	s.forest = sorted.Resized(s.forest, int(n))
	for from := uint32(0); from < n; from += prefetch.Batch {
		next := min(from+prefetch.Batch, n)
		if n > cachedForest {
			prefetch.At(s.forest, lesser.Values[lesser.Start(next):lesser.Start(min(next+prefetch.Batch, n))], 0)
		}
		if edges := lesser.Start(next) - lesser.Start(from); edges < fewEdges && edges > 0 {
			s.uniteSparse(s.forest[:next], lesser, from)
		} else {
			unite(s.forest[:next], lesser, from)
		}
	}
	return s.forest
}

// fewEdges bounds those that uniteSparse takes, so that a byte numbers them.
const fewEdges = 256

// uniteSparse is unite for places that have few edges in all. How many each has is too random to branch on, so it
// hangs each place below its first neighbour, picks out the edges that may join two trees, and then joins those.
func (s *Splitter) uniteSparse(f sorted.Forest, lesser *flat.Lists, from uint32) {
	base := lesser.Start(from)
	ends := lesser.Values[base:lesser.Start(uint32(len(f)))]
	var owners [fewEdges]uint32 // the place whose list begins there, or 0
	var pairs [fewEdges][2]uint32
	for v, start := from, 0; int(v) < len(f); v++ {
		end, first := lesser.Start(v+1)-base, ends[min(start, len(ends)-1)]
		first ^= (first ^ v) & -uint32(sorted.Bit(end == start))
		f[v] = v
		f[v], owners[uint8(start)], start = f[f[first]], v, end
	}
	v, n := from, 0
	for i, u := range ends {
		v = max(v, owners[uint8(i)])
		a, b := f[f[u]], f[v]
		pairs[uint8(n)] = [2]uint32{a, b}
		n += sorted.Bit(a != b)
	}
	for _, pair := range pairs[:n] {
		a, b := f[pair[0]], f[pair[1]]
		for (f[a]^a)|(f[b]^b) != 0 {
			a, b = f[a], f[b]
		}
		root := min(a, b)
		f[max(a, b)], f[pair[0]], f[pair[1]] = root, root, root
	}
}

// unite joins each place of f, from one on, with its lesser neighbours. Once a large
// component has formed, most of those already point at the root in hand.
func unite(f sorted.Forest, lesser *flat.Lists, from uint32) {
	for v := from; int(v) < len(f); v++ {
		root, list := v, lesser.At(v)
		if len(list) > 0 {
			root = f.Root(list[0])
			for _, u := range list[1:] {
				if f[u] != root {
					other := f.Root(u)
					f[max(root, other)] = min(root, other)
					root = min(root, other)
					f[u] = root
				}
			}
		}
		f[v] = root
	}
}
