package overlay

import "github.com/cooma/cooma/internal/sorted"

// region remembers which neighbours of a class lie in one wide connector. Its
// overlays meet the same well-connected classes again and again, and most of
// their neighbours are outside.
type region struct {
	vertices   []uint32
	slots      []uint32 // by class: 0 outside, 1 inside, else two more than its list in neighbours
	neighbours sorted.Lists
	parallel   []uint32
}

// fewNeighbours are not worth remembering.
const fewNeighbours = 12

func (r *region) enter(c *contracted, vertices []uint32) {
	if r.slots == nil {
		r.slots = make([]uint32, len(c.inner))
	}
	r.vertices, r.parallel = vertices, r.parallel[:0]
	r.neighbours.Reset()
	for _, v := range vertices {
		r.slots[c.classOf[v]] = 1
	}
}

func (r *region) leave(c *contracted) {
	for _, v := range r.vertices {
		r.slots[c.classOf[v]] = 0
	}
	r.vertices = nil
}

// narrow returns those of a class's neighbours, and their edges, that are in the region.
func (r *region) narrow(class uint32, list, parallel []uint32) (_, _ []uint32) {
	if len(list) > hubRatio*len(r.vertices) {
		return list, parallel
	}
	if r.slots[class] == 1 {
		n := len(r.parallel)
		near := sorted.Grow(r.neighbours.Values, len(list))[:n+len(list)]
		edges := sorted.Grow(r.parallel, len(list))[:n+len(list)]
		for i, other := range list {
			near[n], edges[n] = other, parallel[i]
			n += sorted.Bit(r.slots[other] != 0)
		}
		r.neighbours.Values, r.parallel = near[:n], edges[:n]
		r.slots[class] = uint32(r.neighbours.Len()) + 2
		r.neighbours.End()
	}
	at := r.slots[class] - 2
	return r.neighbours.At(at), r.parallel[r.neighbours.Start(at):]
}
