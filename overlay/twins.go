package overlay

import "github.com/cooma/cooma/internal/sorted"

// Reduction 4. Adjacent vertices that the same base connectors hold are twins, and no connector parts
// them. A wide connector that is mostly twins is searched with its classes contracted, for as long as
// what its descendants stand for is wide. Nothing contracted is stored: roots, tasks and shards are as without it.

// isMostlyTwins reports whether seven in eight of a sample of the level's edges join twins.
func (w *worker) isMostlyTwins(l *wideLevel) bool {
	const probes = 64
	if len(l.list) < 2 || w.MinDegree > 1 {
		return false
	}
	twins, others := 0, 0
	for i := uint64(1); i <= probes && others <= probes/8; i++ {
		// Steps of the golden ratio fall in with no period of the graph.
		at := uint64(uint32(i*0x9e3779b9)) * uint64(len(l.places)) >> 32
		if list := l.in.Lesser.At(l.places[at]); len(list) > 0 {
			var id [1]uint32
			pick := int(i) % len(list)
			if w.AreTwins(l.vertices[at], l.in.AppendVertices(id[:0], list[pick:pick+1])[0]) {
				twins++
			} else {
				others++
			}
		}
	}
	return twins > 7*others
}

// contract returns the node that stands for a level's connector, with its classes contracted.
func (w *worker) contract(l *wideLevel) node {
	w.takeOwnRegion(l)
	t := &l.ownTwins
	// An anchor stays a class of its own, so that it is still there to be looked for.
	t.Contract(&l.own, func(u, v uint32) bool {
		return w.AreTwins(u, v) && (w.Anchors == nil || !sorted.Has(w.Anchors, u) && !sorted.Has(w.Anchors, v))
	})
	l.ownParts.MakeWhole(&t.Region)
	return node{vertices: t.Vertices, in: &t.Region, places: l.ownParts.Places.Values, label: l.label, twins: t}
}

// visitTwins is visit for a contracted connector.
func (w *worker) visitTwins(y node) {
	size, edges := y.twins.Measure(y.vertices)
	if size < w.leastSize {
		return
	}
	l := w.wide[w.depth-1]
	stays := size > w.tuning.MatrixWidth && !w.mustYield(size/64) && !w.pathIsFull()
	if !stays || w.wanted(size, y.items) {
		l.expanded = y.twins.Expand(l.expanded, y.vertices)
	}
	if !stays {
		x := w.inWhole(l.expanded, y.label)
		x.edges, x.items = edges, y.items
		w.visit(x)
		return
	}
	if w.wanted(size, y.items) {
		w.host.Emit(l.expanded, edges, y.items)
	}
	if size > w.leastSize {
		w.overlayWide(y, w.visitTwins)
	}
}
