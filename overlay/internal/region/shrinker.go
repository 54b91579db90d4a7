package region

import (
	"math"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// Shrinker follows the edges and the components of a connected region while places are taken out of it
// and put back, at the cost of those places' edges.
//
// The places are put in breadth-first order, and each is supported by its earlier neighbours. That is a
// spanning tree with all the choices of a parent. The first place of a component has no support, so only
// such places, the sources, need a second look: mostly a few steps lead from them to an earlier place.
type Shrinker struct {
	earlier, later flat.Lists
	order          []uint32 // of each place
	support        []uint32 // of each place, plus takenOut
	edges          int
	out            []uint32 // the places taken out, in that order
	sources        []uint32 // all that are in, and some that are out

	saved       []uint32 // copies of support, for marks
	both        flat.Lists
	stack, seen []uint32
}

const (
	takenOut = 1 << 31
	visited  = 1 << 30 // only during a search
)

// Mark is a state that a Shrinker can go back to.
type Mark struct{ out, sources, edges, saved int }

// Reset takes all of a connected region.
func (s *Shrinker) Reset(r *Region) {
	n := r.Lesser.Len()
	s.both.Invert(n, r.Lesser.At, n)
	neighbours := func(v uint32) [2][]uint32 { return [2][]uint32{r.Lesser.At(v), s.both.At(v)} }
	hub := uint32(0)
	for v := range uint32(n) {
		if r.Lesser.Size(v)+s.both.Size(v) > r.Lesser.Size(hub)+s.both.Size(hub) {
			hub = v
		}
	}
	s.order = sorted.Zeroed(s.order, n)
	queue := append(sorted.Grow(s.stack[:0], n), hub)
	s.order[hub] = 1
	for next := 0; len(queue) < n; next++ {
		for _, list := range neighbours(queue[next]) {
			for _, u := range list {
				if s.order[u] == 0 {
					queue = append(queue, u)
					s.order[u] = uint32(len(queue))
				}
			}
		}
	}
	s.stack, s.support, s.edges = queue, sorted.Resized(s.support, n), len(r.Lesser.Values)
	s.out, s.saved, s.sources = s.out[:0], s.saved[:0], append(sorted.Grow(s.sources[:0], n+1), hub)
	// Each neighbour is written to both sides, and kept on one.
	earlier, later := sorted.Resized(s.earlier.Values, s.edges+1), sorted.Resized(s.later.Values, s.edges+1)
	earlierEnds, laterEnds, e, l := s.earlier.Refill(n), s.later.Refill(n), uint32(0), uint32(0)
	for v := range uint32(n) {
		own := s.order[v]
		for _, list := range neighbours(v) {
			for _, u := range list {
				before := uint32(sorted.Bit(s.order[u] < own))
				earlier[e], later[l], e, l = u, u, e+before, l+1-before
			}
		}
		earlierEnds[v+1], laterEnds[v+1], s.support[v] = e, l, e-earlierEnds[v]
	}
	s.earlier.Values, s.later.Values = earlier[:e], later[:l]
}

// Words is about what it holds, in 32 bits.
func (s *Shrinker) Words() int { return 4*len(s.later.Values) + 8*len(s.order) + len(s.saved) }

// Edges counts those between the places that are in.
func (s *Shrinker) Edges() int { return s.edges }

// Mark returns the present state, from which about this many places will go. If those are
// many it copies the supports, which is then quicker than to count them back.
func (s *Shrinker) Mark(going int) Mark {
	const copiedPerPlace = 128
	m := Mark{len(s.out), len(s.sources), s.edges, len(s.saved)}
	if going*copiedPerPlace >= len(s.support) {
		s.saved = append(s.saved, s.support...)
	}
	return m
}

// OutSince returns the places that have been taken out after a mark.
func (s *Shrinker) OutSince(m Mark) []uint32 { return s.out[m.out:] }

// TakeOut removes places that are in.
func (s *Shrinker) TakeOut(places []uint32) {
	support, lost := s.support, uint32(0)
	// A place becomes a source once, so there is always capacity to write one before it is known to be.
	sources, n := s.sources[:len(support)+1], len(s.sources)
	for _, v := range places {
		lost += support[v]
		support[v] |= takenOut
		for _, u := range s.later.At(v) {
			left := support[u] - 1
			support[u], lost, sources[n] = left, lost+^left>>31, u
			n += sorted.Bit(left == 0)
		}
	}
	s.out, s.sources, s.edges = append(s.out, places...), sources[:n], s.edges-int(lost)
}

// GoBack undoes all that was done after a mark.
func (s *Shrinker) GoBack(m Mark) {
	if support := s.support; copy(support, s.saved[m.saved:]) == 0 {
		for _, v := range s.out[m.out:] {
			support[v] &^= takenOut
			for _, u := range s.later.At(v) {
				support[u]++
			}
		}
	}
	s.out, s.sources, s.edges, s.saved = s.out[:m.out], s.sources[:m.sources], m.edges, s.saved[:m.saved]
}

// Split takes out every component but that of the earliest place, and leaves in parts those that have
// at least this many places. It gives up, part way, once it has looked at this many neighbours.
func (s *Shrinker) Split(parts *Components, leastSize, budget int) bool {
	parts.Places.Reset()
	parts.Edges = parts.Edges[:0]
	earliest := uint32(math.MaxUint32)
	for _, v := range s.sources {
		earliest = min(earliest, s.order[v]|-(s.support[v]>>31))
	}
	// Taking a component out adds sources that are themselves taken out.
	for _, v := range s.sources {
		if s.support[v] != 0 || s.order[v] == earliest {
			continue
		}
		joined := s.leadsToEarlier(v, &budget)
		if budget < 0 {
			return false
		}
		if joined {
			continue
		}
		before := s.edges
		if s.TakeOut(s.seen); len(s.seen) >= leastSize {
			slices.Sort(s.seen)
			parts.Places.Values = append(parts.Places.Values, s.seen...)
			parts.Edges = append(parts.Edges, before-s.edges)
			parts.Places.End()
		}
	}
	return true
}

// leadsToEarlier reports whether a source is joined to an earlier place. If not, its component is in s.seen.
// The search climbs to earlier neighbours for as long as it can, and descends only when it must.
func (s *Shrinker) leadsToEarlier(source uint32, budget *int) (joined bool) {
	support, order, limit := s.support, s.order, s.order[source]
	s.seen = append(s.seen[:0], source)
	seen, toClimb := s.seen, s.stack[:0]
	support[source] |= visited
	for descended := 0; !joined && descended < len(seen) && *budget >= 0; descended++ {
		later := s.later.At(seen[descended])
		*budget -= 1 + len(later)
		for _, v := range later {
			if support[v] >= visited {
				continue
			}
			seen, support[v] = append(seen, v), support[v]|visited
			if support[v] == visited+1 { // its one support is where the search came from
				continue
			}
			for toClimb = append(toClimb, v); len(toClimb) > 0 && !joined; {
				earlier := s.earlier.At(toClimb[len(toClimb)-1])
				toClimb, *budget = toClimb[:len(toClimb)-1], *budget-len(earlier)
				for _, u := range earlier {
					if support[u] < visited {
						joined = joined || order[u] < limit
						if seen, support[u] = append(seen, u), support[u]|visited; support[u] != visited {
							toClimb = append(toClimb, u)
						}
					}
				}
			}
			if joined {
				break
			}
		}
	}
	for _, v := range seen {
		support[v] &^= visited
	}
	s.seen = seen
	return joined
}
