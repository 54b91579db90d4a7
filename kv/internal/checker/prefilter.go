package checker

import (
	"cmp"
	"context"
	"math/bits"
	"runtime"
	"slices"
	"sort"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/parallel"
	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// prefilter quickly rules out most of the neighbours that lack one of some items.
// A signature has a bit for each of the commonest items, and its other bits are shared by the rest.
type prefilter struct {
	*flat.Graph
	commonest []uint32 // the items, by descending holders
	holders   []int    // by item
	bitOf     []uint64 // likewise
	own       []uint64 // the signature of each vertex

	// An edge has the bits that its ends have in common, squeezed into width. For each 64 places in
	// the lists of neighbours there is a word for each of those bits, so all 64 are tested at once.
	width  int
	planes []uint64

	hubs hubs
	far  bool // the graph is too large for the cache
}

const (
	signatureBits = 64
	ownBits       = 32
)

func newPrefilter(ctx context.Context, in *flat.Graph, at sizes) (*prefilter, error) {
	s := &prefilter{Graph: in, holders: in.Holders(), own: make([]uint64, in.NumVertices()), width: signatureBits}
	s.far = in.NumVertices() > 8*prefetch.Cached
	items := make([]uint32, len(s.holders))
	for item := range items {
		items[item] = uint32(item)
	}
	slices.SortFunc(items, func(a, b uint32) int { return cmp.Compare(s.holders[b], s.holders[a]) })
	s.commonest, s.bitOf = items, make([]uint64, len(items))
	for rank, item := range items {
		s.bitOf[item] = 1 << min(rank, ownBits+rank%(signatureBits-ownBits))
	}
	for v := range s.own {
		s.own[v] = s.signature(in.Holdings.At(uint32(v)))
	}
	ends := len(in.Adjacency.Values)
	for s.width > 8 && ends*s.width/8 > at.planeBytes {
		s.width /= 2
	}
	s.planes = make([]uint64, (ends/64+1)*s.width)
	const batch = 64 << 10
	return s, parallel.Each(ctx, runtime.GOMAXPROCS(0), 2+ends/batch, func() func(int) {
		common := make([]uint64, min(batch, ends))
		return func(job int) {
			if from := (job - 1) * batch; job == 0 {
				s.hubs = newHubs(in, at.hubDegree)
			} else {
				s.signEdges(from, common[:min(batch, ends-from)])
			}
		}
	})
}

func (s *prefilter) signature(items []uint32) (signature uint64) {
	for _, item := range items {
		signature |= s.bitOf[item]
	}
	return signature
}

func (s *prefilter) hasOwnBit(item uint32) bool { return s.bitOf[item] < 1<<ownBits }

func (s *prefilter) squeezed(signature uint64) uint64 {
	for half := signatureBits / 2; half >= s.width; half /= 2 {
		signature = (signature | signature>>half) & (1<<half - 1)
	}
	return signature
}

// signEdges fills the planes for len(common) places, from a multiple of 64 on.
func (s *prefilter) signEdges(from int, common []uint64) {
	for i, u := range s.Adjacency.Values[from:][:len(common)] {
		common[i] = s.own[u]
	}
	v := uint32(sort.Search(len(s.own), func(v int) bool {
		_, end := s.Adjacency.Starts.Span(uint32(v))
		return end > from
	}))
	for at := from; at < from+len(common); v++ {
		_, end := s.Adjacency.Starts.Span(v)
		for ; at < min(end, from+len(common)); at++ {
			for rest := s.squeezed(common[at-from] & s.own[v]); rest != 0; rest &= rest - 1 {
				s.planes[at/64*s.width+bits.TrailingZeros64(rest)] |= 1 << (at & 63)
			}
		}
	}
}

// appendLikely appends some neighbours of v, among which are all that hold the items.
// v holds them, and wanted is their squeezed signature.
func (s *prefilter) appendLikely(dst []uint32, v uint32, items []uint32, wanted uint64) []uint32 {
	start, end := s.Adjacency.Starts.Span(v)
	if end-start >= s.hubs.degree {
		if fewer, ok := s.hubs.fewest(v, items); ok {
			return append(dst, fewer...)
		}
	}
	for at, passed := start&^63, ^uint64(0)<<(start&63); at < end; at, passed = at+64, ^uint64(0) {
		passed &= ^uint64(0) >> (max(at+64-end, 0) & 63)
		for planes, rest := s.planes[at>>6*s.width:], wanted; rest != 0; rest &= rest - 1 {
			passed &= planes[bits.TrailingZeros64(rest)]
		}
		for ; passed != 0; passed &= passed - 1 {
			dst = append(dst, s.Adjacency.Values[at+bits.TrailingZeros64(passed)])
		}
	}
	return dst
}

// keepSigned drops, in place, the vertices whose own signatures lack a wanted bit.
func (s *prefilter) keepSigned(vertices []uint32, wanted uint64) []uint32 {
	n := 0
	for _, v := range vertices {
		vertices[n] = v
		n += sorted.Bit(wanted&^s.own[v] == 0)
	}
	return vertices[:n]
}

// prefetch asks for the signatures, the neighbours and the planes of up to two batches of vertices.
func (s *prefilter) prefetch(vertices []uint32) {
	if !s.far {
		return
	}
	s.Adjacency.Prefetch(vertices)
	prefetch.At(s.own, vertices, 0)
	var rows [2 * prefetch.Batch]uint32
	for i, v := range vertices {
		start, _ := s.Adjacency.Starts.Span(v)
		rows[i] = uint32(start >> 6)
	}
	prefetch.Rows(s.planes, s.width, rows[:len(vertices)])
}
