package overlay

import (
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// components is the parts of a region, in the order of their first vertices.
type components struct {
	places sorted.Lists
	edges  []int
}

// splitter finds the components of regions.
type splitter struct {
	inducer
	forest sorted.Forest
	sizes  []uint32 // by component: its vertices, and then its number among those kept

	greater          sorted.Lists
	degrees, removed []uint32
	adjacent         []uint32
}

// split leaves in parts the components of r that have at least this many vertices.
func (s *splitter) split(parts *components, r *region, least int) {
	component, count := s.join(&r.lesser).Number()
	if count == 1 && len(component) >= least {
		parts.makeWhole(r)
		return
	}
	s.sizes = zeroed(s.sizes, count)
	for _, c := range component {
		s.sizes[c]++
	}
	// Each list's end begins at its start, and moves as it fills. Small parts all land in one spare place.
	ends, kept, total := parts.places.Refill(count+1), 0, 0
	for c, size := range s.sizes {
		if s.sizes[c] = 0; int(size) >= least {
			kept++
			s.sizes[c], ends[kept] = uint32(kept), total
			total += int(size)
		}
	}
	values, edges := resized(parts.places.Values, total+1), zeroed(parts.edges, kept+1)
	ends[0] = total
	for place, c := range component {
		part := s.sizes[c]
		values[ends[part]] = uint32(place)
		ends[part] += sorted.Bit(part != 0)
		edges[part] += r.lesser.Size(uint32(place))
	}
	parts.places.Refill(kept)
	parts.places.Values, parts.edges = values[:total], slices.Delete(edges, 0, 1)
}

func (c *components) makeWhole(r *region) {
	n := r.lesser.Len()
	places := resized(c.places.Values, n)
	for i := range places {
		places[i] = uint32(i)
	}
	c.places.Values, c.places.Refill(1)[1] = places, n
	c.edges = append(c.edges[:0], len(r.lesser.Values))
}

// join unites each place with its lesser neighbours, in ascending order. Once a large
// component has formed, most of those already point at the root in hand.
func (s *splitter) join(lesser *sorted.Lists) sorted.Forest {
	f := resized(s.forest, lesser.Len())
	for v := range uint32(len(f)) {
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
	s.forest = f
	return f
}
