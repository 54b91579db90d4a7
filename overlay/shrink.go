package overlay

import (
	"math"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/bitrow"
	"github.com/cooma/cooma/overlay/internal/region"
)

// Where overlays lose few of a wide connector's vertices, its descendants stay in its region as sets of bits.
// Each then costs what it loses (region.Shrinker), where a region of its own would cost what it keeps.

// shrunk is what a level has while its connector is such a set. Its node's vertices are then those of the top.
type shrunk struct {
	top     *wideLevel // whose region and columns it uses; nil for a level of another kind
	set     bitrow.Set
	inGraph bitrow.Set // the same in the graph's numbers, where the host takes that
	size    int
	earlier []candidate // the dense base connectors before its candidates that cut it
	lost    []uint32
	broken  region.Components // that the overlay in hand has broken off

	shrinker region.Shrinker // of a top
	anchors  []uint32        // of a top, as places
}

const (
	// A connector begins a set where this many candidates each keep two thirds of it.
	minLargeOverlays = 4
	// A set gets a fresh region once its vertices have this many times its own neighbours in the old one.
	staleRatio = 2
)

func (c candidate) keepsMostOf(size int) bool { return 3*c.size >= 2*size }

func (w *worker) losesLittle(l *wideLevel) bool {
	large := 0
	for _, c := range l.list {
		if !c.dense {
			return false
		}
		large += sorted.Bit(c.keepsMostOf(len(l.vertices)) && w.staysWide(c.size))
	}
	return large >= minLargeOverlays && l.missingItems <= 1 && w.MinDegree <= 1
}

// staysWide reports whether a set of this size is too large for a frame, and for any sparse base connector to hold.
func (m *miner) staysWide(size int) bool { return size > max(m.tuning.MatrixWidth, m.WidestSparse()) }

// searchShrinking finds the subtree of a level, as its top.
func (w *worker) searchShrinking(l *wideLevel) {
	w.takeOwnRegion(l)
	l.shrinker.Reset(&l.own)
	first := l.list[0].id
	l.top, l.size, l.bitmap, l.list = l, len(l.vertices), nil, l.list[:0]
	l.findDense(w.Dense(), l.vertices, 0, l.leastSize)
	at := slices.IndexFunc(l.list, func(c candidate) bool { return c.id == first })
	l.earlier, l.list = append(l.earlier[:0], l.list[:at]...), slices.Delete(l.list, 0, at)
	l.set, l.inGraph, l.anchors = sorted.Resized(l.set, l.width), l.inGraph[:0], l.anchors[:0]
	l.set.Fill(l.size)
	if _, ok := w.host.(work.BitsHost); ok && l.size*bitmapShare >= w.Vertices() {
		l.inGraph = sorted.Zeroed(l.inGraph, bitrow.WordsFor(w.Vertices()))
		for _, v := range l.vertices {
			l.inGraph.Set(int(v))
		}
	}
	for _, v := range w.Anchors {
		place, _ := slices.BinarySearch(l.vertices, v)
		l.anchors = append(l.anchors, uint32(place))
	}
	w.eachCandidate(l, func(c candidate) { w.shrinkOn(l, c) })
}

func (l *wideLevel) column(c candidate) bitrow.Set { return l.top.columns[c.at:][:l.top.width] }

// placesIn returns, in scratch, the places of the set that a candidate holds.
func (l *wideLevel) placesIn(scratch []uint32, c candidate) []uint32 {
	return l.set.AppendIn(scratch[:0], l.column(c), 0)
}

// heldEarlier reports whether a base connector before the candidate in hand holds
// the places in both sets, which are this many.
func (l *wideLevel) heldEarlier(a, b bitrow.Set, size int) bool {
	holds := func(c candidate) bool { return c.size >= size && bitrow.BothIn(a, b, l.column(c)) }
	return slices.ContainsFunc(l.earlier, holds) || slices.ContainsFunc(l.list[:l.next-1], holds)
}

// shrinkOn is overlayOn for a set.
func (w *worker) shrinkOn(l *wideLevel, c candidate) {
	if !c.keepsMostOf(l.size) || !w.staysWide(c.size) {
		w.overlayOn(l, c, w.visit)
		return
	}
	if l.heldEarlier(l.set, l.column(c), c.size) {
		return
	}
	s := &l.top.shrinker
	mark := s.Mark(l.size - c.size)
	defer s.GoBack(mark)
	l.lost = l.set.AppendIn(l.lost[:0], l.column(c), math.MaxUint64)
	if s.TakeOut(l.lost); !s.Split(&l.broken, l.leastSize, 2*(c.size+s.Edges())) {
		w.overlayOn(l, c, w.visit)
		return
	}
	for i, edges := range l.broken.Edges {
		y := node{in: l.in, places: l.broken.Places.At(uint32(i)), label: w.Block(c.id), edges: edges}
		if w.resolveIfNew(l, c, &y) {
			w.visit(y)
		}
	}
	w.visitRest(l, c, s.OutSince(mark))
}

// visitRest is visit for what is left of the level's set without some places.
func (w *worker) visitRest(l *wideLevel, c candidate, out []uint32) {
	y := node{in: l.in, vertices: l.vertices, label: w.Block(c.id), edges: l.top.shrinker.Edges()}
	rest := w.nextLevel(y)
	rest.top, rest.size, rest.set = l.top, l.size-len(out), append(rest.set[:0], l.set...)
	for _, place := range out {
		rest.set.Unset(int(place))
	}
	isLost := func(place uint32) bool { return !rest.set.Has(int(place)) }
	if rest.size < w.leastSize || slices.ContainsFunc(l.top.anchors, isLost) {
		return
	}
	if w.staysWide(rest.size) && !w.yielding && !w.pathIsFull() {
		if rest.size < c.size && l.heldEarlier(rest.set, rest.set, rest.size) {
			return
		}
		if rest.inherit(l, c); !rest.isStale() {
			w.emitSet(rest, l, out)
			w.eachCandidate(rest, func(c candidate) { w.shrinkOn(rest, c) })
			return
		}
	}
	l.lost = rest.set.Append(l.lost[:0])
	if y.places = l.lost; w.resolveIfNew(l, c, &y) {
		w.visit(y)
	}
}

// inherit sorts the base connectors that cut the parent by what they hold of this set.
// The sizes of earlier ones stay upper bounds.
func (l *wideLevel) inherit(parent *wideLevel, made candidate) {
	l.held, l.missingItems = append(append(l.held[:0], parent.held...), made.id), 0
	for _, c := range parent.later() {
		switch c.size = l.set.CountIn(l.column(c)); {
		case c.size == l.size:
			l.held = append(l.held, c.id)
		case c.size >= l.leastSize:
			l.list = append(l.list, c)
		}
	}
	if slices.Sort(l.held); len(l.list) > 0 {
		l.earlier = append(append(l.earlier[:0], parent.earlier...), parent.list[:parent.next-1]...)
	}
}

// later returns the candidates after the one in hand, with any that have been queued: those still cut its children.
func (l *wideLevel) later() []candidate { return l.list[l.next : len(l.list)+l.queued] }

// isStale reports whether a set has become so small a part of its region that it should get its own.
func (l *wideLevel) isStale() bool {
	top := l.top
	lostEdges := staleRatio*l.edges*len(top.vertices) < len(top.own.Lesser.Values)*l.size
	lostVertices := 4*staleRatio*l.size < len(top.vertices)
	return len(l.list) >= minLargeOverlays && (lostEdges || lostVertices)
}

// emitSet reports the connector of a level, which is its parent's without some places.
func (w *worker) emitSet(l, parent *wideLevel, out []uint32) {
	items := w.CountItems(l.held)
	if l.inGraph = append(l.inGraph[:0], parent.inGraph...); len(l.inGraph) > 0 {
		for _, place := range out {
			l.inGraph.Unset(int(l.vertices[place]))
		}
	}
	switch {
	case !w.wanted(l.size, items):
	case len(l.inGraph) > 0:
		w.host.(work.BitsHost).EmitBits(l.inGraph, l.size, l.edges, items)
	default:
		l.lost = l.set.Append(l.lost[:0])
		l.ids = l.in.AppendVertices(l.ids[:0], l.lost)
		w.host.Emit(l.ids, l.edges, items)
	}
}
