package overlay

import (
	"slices"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/region"
)

// wideLevel is the state of one wide connector on the path of the search.
type wideLevel struct {
	node
	candidates
	next         int      // the first candidate that is not begun
	held         []uint32 // the base connectors that hold all of it
	queued       int      // the candidates past the end of the list, which a task has taken over
	missingItems int      // the items that it needs to reach the least number wanted
	leastSize    int      // of a child, in contracted vertices if the level has twins

	own      region.Region // the connector's, if it needs one
	ownParts region.Components
	overlay  region.Region // of the candidate in hand
	parts    region.Components
	ids      []uint32
	expanded []uint32 // what the child in hand stands for, if it is contracted

	intersected              // intersect.go
	shrunk                   // shrink.go
	ownTwins    region.Twins // twins.go
}

// searchWide finds the subtree of a wide connector, in the way that suits it.
func (w *worker) searchWide(x node) {
	switch l := w.enter(x); {
	case l == nil:
	case w.isMostlyTwins(l):
		w.overlayWide(w.contract(l), w.visitTwins)
	case w.losesLittle(l):
		w.searchShrinking(l)
	default:
		w.overlayAll(l, w.visit)
	}
}

// overlayWide overlays x on the later base connectors that meet it, block by block, and passes
// each new connector to keep under its own label. The node lasts only as long as that call.
func (w *worker) overlayWide(x node, keep func(node)) {
	if l := w.enter(x); l != nil {
		w.overlayAll(l, keep)
	}
}

// nextLevel returns the one below the path, with x in it.
func (w *worker) nextLevel(x node) *wideLevel {
	if w.depth == len(w.wide) {
		w.wide = append(w.wide, new(wideLevel))
	}
	l := w.wide[w.depth]
	l.node, l.next, l.queued, l.list, l.top, l.leastSize = x, 0, 0, l.list[:0], nil, w.leastSize
	if x.twins != nil {
		l.leastSize = 2
	}
	return l
}

// enter finds the candidates of x. It returns nil if they cannot make a wanted connector of it.
func (w *worker) enter(x node) *wideLevel {
	l, first := w.nextLevel(x), w.FirstAfter(x.label)
	if len(x.vertices) < max(w.Vertices()/bitmapShare, 4*w.tuning.MatrixWidth) {
		l.bitmap = nil
	}
	if l.bitmap != nil {
		l.findByIntersection(w.Dense(), w.Dense().FirstFrom(first))
	} else {
		l.findDense(w.Dense(), x.vertices, w.Dense().FirstFrom(first), l.leastSize)
	}
	done := first
	if w.planning {
		done = 0 // the plan depends on the weight of all the candidates, even those that make nothing
	}
	if l.findSparse(w.Cover, &w.counter, x.vertices, first, done, l.leastSize); len(l.list) == 0 {
		return nil
	}
	// Mostly the base connectors that hold its first vertices hold all of it. The number of its items then shows that.
	if l.held = w.Common(l.held, x.vertices[:min(len(x.vertices), 64)], 1); w.CountItems(l.held) != x.items {
		l.held = w.Common(l.held, x.vertices, 1)
	}
	reachable := w.CountItems(l.held)
	l.missingItems = w.minItems - reachable
	for _, c := range l.list {
		reachable += int(w.Weight(c.id))
	}
	if reachable < w.minItems && !w.plannedRegardless(x, l.held) {
		return nil
	}
	return l
}

func (w *worker) overlayAll(l *wideLevel, keep func(node)) {
	overlaid := 0
	for _, c := range l.list {
		overlaid += c.size
	}
	// A region of much of the graph spares few cache misses, and doubles the memory of its edges.
	small := len(l.vertices) < max(w.Vertices()/3, 2*prefetch.Cached)
	if l.in == w.Whole() && overlaid > len(l.vertices)*3/2 && (l.missingItems > 1 || small) {
		w.takeOwnRegion(l)
		w.thin(&l.own, l.held, l.list[0].id, l.missingItems)
	}
	w.eachCandidate(l, func(c candidate) { w.overlayOn(l, c, keep) })
}

func (w *worker) takeOwnRegion(l *wideLevel) {
	l.own.Vertices = l.vertices
	w.Induce(&l.own.Lesser, l.in, l.places)
	l.ownParts.MakeWhole(&l.own)
	l.in, l.places, l.ranked = &l.own, l.ownParts.Places.Values, false
}

// eachCandidate puts l on the path, and takes its candidates until the rest are queued.
func (w *worker) eachCandidate(l *wideLevel, overlay func(candidate)) {
	w.depth++
	for l.next < len(l.list) {
		c := l.list[l.next]
		l.next++
		overlay(c)
		if w.mustYield(c.size / 8) {
			w.pushLaterBlocks(l)
		}
	}
	w.depth--
}

// overlayOn passes on the components of one overlay that no earlier base connector holds anew.
func (w *worker) overlayOn(l *wideLevel, c candidate, keep func(node)) {
	r := &l.overlay
	switch {
	case l.top != nil:
		l.ids = l.placesIn(l.ids, c)
		r.Vertices = l.in.AppendVertices(r.Vertices[:0], l.ids)
	case c.dense && l.bitmap != nil:
		r.Vertices = l.intersect(r.Vertices, w.Dense(), c)
	default:
		r.Vertices = l.pick(r.Vertices, c, l.vertices)
	}
	if !w.isNew(l, c, r.Vertices) {
		return
	}
	items := w.CountItems(w.holders)
	w.Induce(&r.Lesser, l.in, w.placesOfOverlay(l, c))
	thinned := w.thin(r, l.held, c.id, l.missingItems)
	if w.KeepCore(r, w.MinDegree); len(r.Lesser.Values) == 0 {
		return
	}
	w.Split(&l.parts, r, l.leastSize)
	read := 0
	for i, edges := range l.parts.Edges {
		if l.parts.Places.Start(uint32(i+1)) > read {
			start := l.parts.Places.Start(uint32(i))
			w.readAhead(r, l.parts.Places.Values[start:])
			read = start + prefetch.Batch
		}
		y := node{
			in: r, places: l.parts.Places.At(uint32(i)), vertices: r.Vertices, label: w.Block(c.id),
			edges: edges, items: items, thinned: thinned, twins: l.twins,
		}
		if len(y.places) == len(r.Vertices) || w.resolveIfNew(l, c, &y) {
			keep(y)
		}
	}
}

// placesOfOverlay returns where the vertices of the overlay in hand stand in the level's region.
func (w *worker) placesOfOverlay(l *wideLevel, c candidate) []uint32 {
	switch {
	case l.top != nil:
	case l.in == w.Whole():
		return l.overlay.Vertices
	case c.dense && l.bitmap != nil:
		l.ids = l.rank(l.ids, l.overlay.Vertices, w.Vertices())
	default:
		l.ids = l.pick(l.ids, c, l.places)
	}
	return l.ids
}

// isNew reports whether no base connector before c holds these vertices of its overlay
// without holding the level's connector. It leaves those that hold them in w.holders.
func (w *worker) isNew(l *wideLevel, c candidate, vertices []uint32) bool {
	if w.counter.HubsHeldBefore(w.Cover, vertices, c.id, l.held) {
		return false
	}
	// l.held is a subset, so equal counts before the candidate mean that nothing earlier is new.
	heldBefore, _ := slices.BinarySearch(l.held, c.id)
	w.holders = w.Common(w.holders, vertices, len(l.held)+1)
	return w.holders[heldBefore] == c.id
}

// resolveIfNew fills in the vertices and items of a component of c's overlay,
// if it is a new connector that has the anchors.
func (w *worker) resolveIfNew(l *wideLevel, c candidate, y *node) bool {
	if l.ids = y.in.AppendVertices(l.ids[:0], y.places); !sorted.Subset(w.Anchors, l.ids) || !w.isNew(l, c, l.ids) {
		return false
	}
	y.vertices, y.items = l.ids, w.CountItems(w.holders)
	return true
}
