package region

import "github.com/cooma/cooma/internal/sorted"

// KeepCore drops the edges of r that are outside its k-core.
func (s *Splitter) KeepCore(r *Region, k int) {
	if k < 2 {
		return
	}
	// Most vertices that fail do so at once, and need no lists of their greater neighbours.
	if s.countDegrees(r); !s.dropLowDegree(r, k) {
		return
	}
	n := r.Lesser.Len()
	s.countDegrees(r)
	s.greater.Invert(n, r.Lesser.At, n)
	s.removed = sorted.Peel(s.degrees, k, s.removed, func(v uint32) []uint32 {
		s.adjacent = append(append(s.adjacent[:0], r.Lesser.At(v)...), s.greater.At(v)...)
		return s.adjacent
	})
	s.dropLowDegree(r, k)
}

func (s *Splitter) countDegrees(r *Region) {
	s.degrees = sorted.Resized(s.degrees, r.Lesser.Len())
	for v := range s.degrees {
		s.degrees[v] = uint32(r.Lesser.Size(uint32(v)))
	}
	for _, u := range r.Lesser.Values {
		s.degrees[u]++
	}
}

// dropLowDegree drops the edges with an end of degree below k. It reports whether some went and some are left.
func (s *Splitter) dropLowDegree(r *Region, k int) bool {
	before, degrees := len(r.Lesser.Values), s.degrees
	r.Lesser.Filter(func(v, u uint32) bool { return int(min(degrees[v], degrees[u])) >= k })
	return len(r.Lesser.Values) > 0 && len(r.Lesser.Values) < before
}
