package overlay

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// region is a subgraph whose vertices are renumbered from 0, in their order. An overlay gets
// a region of its own, so the search inside it reads no edge that leaves it.
type region struct {
	vertices []uint32     // the graph's numbers; nil in the region of the whole graph
	lesser   sorted.Lists // each place's lesser neighbours, so an edge stands once
}

// appendNames appends the graph's numbers for these places.
func (r *region) appendNames(dst, places []uint32) []uint32 {
	if r.vertices == nil {
		return append(dst, places...)
	}
	start := len(dst)
	dst = sorted.Grow(dst, len(places))[:start+len(places)]
	names, vertices := dst[start:][:len(places)], r.vertices
	for i, place := range places {
		names[i] = vertices[place]
	}
	return dst
}

// ranks says where each place of a region stands in a set of them. At two bits a
// place it stays in the cache where an array of numbers would not.
type ranks []struct{ members, before uint32 }

func newRanks(places int) ranks { return make(ranks, places/32+1) }

func (r ranks) enter(set []uint32) {
	for i, place := range slices.Backward(set) {
		r[place>>5].members |= 1 << (place & 31)
		r[place>>5].before = uint32(i)
	}
}

func (r ranks) leave(set []uint32) {
	if first, last := set[0]>>5, set[len(set)-1]>>5; int(last-first) < 4*len(set) {
		clear(r[first : last+1])
		return
	}
	for _, place := range set {
		r[place>>5].members = 0
	}
}

// rank writes to dst[n:] the ranks of the places that are in the set, and returns the next n.
// It writes before it tests, so dst must have room for all.
func (r ranks) rank(dst []uint32, n int, places []uint32) int {
	for _, place := range places {
		word := r[place>>5]
		upTo := word.members << (^place & 31)
		dst[n] = word.before + uint32(bits.OnesCount32(upTo)) - 1
		n += int(upTo >> 31)
	}
	return n
}

// hubRatio is how much longer than a set a list must be before
// searching the list for each member beats reading it.
const hubRatio = 16

// inducer makes regions inside others.
type inducer struct {
	ranks   ranks
	near    []uint32
	touched uint32 // keeps reading ahead from being compiled away
}

// induce fills lesser with the edges of parent inside an ascending set that is not empty.
func (in *inducer) induce(lesser *sorted.Lists, parent *region, set []uint32) {
	in.ranks.enter(set)
	starts, values, n := lesser.Refill(len(set)), lesser.Values[:cap(lesser.Values)], 0
	far := parent.lesser.Len() > cachedVertices
	for i, place := range set {
		if far && i%atOnce == 0 {
			in.touched += touch(&parent.lesser, set[i:min(i+atOnce, len(set))])
		}
		list := parent.lesser.At(place)
		if len(list) > hubRatio*(i+1) {
			in.near = sorted.Intersect(in.near[:0], set[:i], list)
			list = in.near
		}
		if n+len(list) > len(values) {
			values = sorted.Grow(values[:n], len(list))
			values = values[:cap(values)]
		}
		n = in.ranks.rank(values, n, list)
		starts[i+1] = n
	}
	lesser.Values = values[:n]
	in.ranks.leave(set)
}
