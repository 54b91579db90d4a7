package region

import (
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// Region is a subgraph whose vertices are renumbered from 0, in their order. An overlay gets
// a region of its own, so the search inside it reads no edge that leaves it.
type Region struct {
	Vertices []uint32   // the graph's numbers; nil in the region of the whole graph
	Lesser   flat.Lists // each place's lesser neighbours, so an edge stands once
}

// AppendVertices appends the graph's numbers for these places.
func (r *Region) AppendVertices(dst, places []uint32) []uint32 {
	if r.Vertices == nil {
		return append(dst, places...)
	}
	start := len(dst)
	dst = sorted.Grow(dst, len(places))[:start+len(places)]
	ids, vertices := dst[start:][:len(places)], r.Vertices
	for i, place := range places {
		ids[i] = vertices[place]
	}
	return dst
}

// keepRanks replaces the places that are in a set by their ranks, and drops the others.
// It leaves in kept[i] how many of the first i places it kept.
func keepRanks(ranks sorted.Ranks, places, kept []uint32) {
	n := uint32(0)
	kept[0], kept = 0, kept[1:][:len(places)]
	for i, place := range places {
		rank, member := ranks.Of(place)
		places[n] = rank
		n += member
		kept[i] = n
	}
}

// shortList is the length up to which one move of a fixed size copies a list.
const shortList = 16

// copyShort goes by quarters. A longer assignment might overlap, and so would call memmove.
func copyShort(to, from *[shortList]uint32) {
	type quarter = [shortList / 4]uint32
	*(*quarter)(to[:]) = quarter(from[:])
	*(*quarter)(to[4:]) = quarter(from[4:])
	*(*quarter)(to[8:]) = quarter(from[8:])
	*(*quarter)(to[12:]) = quarter(from[12:])
}

// inducer makes regions inside others.
type inducer struct {
	ranks sorted.Ranks
	kept  []uint32
}

// Induce fills lesser with the edges of parent inside an ascending set that is not empty. It copies the
// lists of a batch of places and then ranks them in one loop, where no branch keeps cache misses apart.
func (in *inducer) Induce(lesser *flat.Lists, parent *Region, set []uint32) {
	in.ranks.Enter(set)
	parent.Lesser.Prefetch(prefetch.Next(set, 0))
	starts, values := lesser.Refill(len(set)), lesser.Values[:0]
	for first := 0; first < len(set); first += prefetch.Batch {
		batch, done := prefetch.Next(set, first), len(values)
		ends := starts[first+1:][:len(batch)]
		for i, place := range batch {
			start, end := parent.Lesser.Starts.Span(place)
			list := parent.Lesser.Values[start:end] // unlike At, this may be read past its end
			switch n := len(values); {
			case len(list) <= shortList && cap(list) >= shortList && cap(values)-n >= shortList:
				copyShort((*[shortList]uint32)(values[n:n+shortList]), (*[shortList]uint32)(list[:shortList]))
				values = values[:n+len(list)]
			case len(list) > sorted.HubRatio*(first+i+1):
				values = sorted.Intersect(values, set[:first+i], list)
			default:
				values = append(sorted.Grow(values, len(list)), list...)
			}
			ends[i] = uint32(len(values) - done)
		}
		if parent.Lesser.Len() > prefetch.CachedBits {
			prefetch.At(in.ranks, values[done:], sorted.RankShift)
		}
		parent.Lesser.Prefetch(prefetch.Next(set, first+len(batch)))
		in.kept = sorted.Resized(in.kept, len(values)-done+1)
		keepRanks(in.ranks, values[done:], in.kept)
		for i, end := range ends {
			ends[i] = uint32(done) + in.kept[end]
		}
		values = values[:ends[len(ends)-1]]
	}
	lesser.Values = values
	in.ranks.Leave(set)
}
