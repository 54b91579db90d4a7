package overlay

import (
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/region"
)

// wideLevel is the state of one wide connector on the path of the search.
type wideLevel struct {
	node
	candidates
	next int      // the first candidate that is not begun
	held []uint32 // the base connectors that hold all of it

	own      region.Region // the connector's, if it came from the whole graph and needs one
	ownParts region.Components
	overlay  region.Region // of the candidate in hand
	parts    region.Components
	names    []uint32
}

// overlayWide overlays x on the later base connectors that meet it, block by block, and passes
// each new connector to keep under its own label. The node lasts only as long as that call.
func (w *worker) overlayWide(x node, keep func(node)) {
	if w.depth == len(w.wide) {
		w.wide = append(w.wide, new(wideLevel))
	}
	l := w.wide[w.depth]
	l.node, l.next = x, 0
	if l.find(w.Cover, &w.tally, x.vertices, w.FirstAfter(x.label), w.least); len(l.list) == 0 {
		return
	}
	l.held = w.Common(l.held, x.vertices, 1)
	reachable, overlaid := w.CountItems(l.held), 0
	lack := w.minItems - reachable
	for _, c := range l.list {
		reachable, overlaid = reachable+int(w.Weight(c.id)), overlaid+c.size
	}
	if reachable < w.minItems && !w.plannedRegardless(x, l.held) {
		return
	}
	if x.in == w.Whole() && overlaid > len(x.vertices)*3/2 {
		l.own.Vertices = x.vertices
		w.Induce(&l.own.Lesser, x.in, x.places)
		w.thin(&l.own, l.held, l.list[0].id, lack)
		l.ownParts.MakeWhole(&l.own)
		l.in, l.places = &l.own, l.ownParts.Places.Values
	}
	w.depth++
	for l.next < len(l.list) {
		c := l.list[l.next]
		l.next++
		w.overlayOn(l, c, lack, keep)
		if w.mustYield(c.size / 8) {
			w.pushLaterBlocks(l)
		}
	}
	w.depth--
}

// overlayOn passes on the components of one overlay that no earlier base connector holds anew.
func (w *worker) overlayOn(l *wideLevel, c candidate, lack int, keep func(node)) {
	// l.held is a subset, so equal counts before the candidate mean that nothing earlier is new.
	heldBefore, _ := slices.BinarySearch(l.held, c.id)
	isNew := func(vertices []uint32) bool {
		w.holders = w.Common(w.holders, vertices, len(l.held)+1)
		return w.holders[heldBefore] == c.id
	}
	r := &l.overlay
	if r.Vertices = l.pick(r.Vertices, c, l.vertices); !isNew(r.Vertices) {
		return
	}
	items := w.CountItems(w.holders)
	l.names = l.pick(l.names, c, l.places)
	w.Induce(&r.Lesser, l.in, l.names)
	thinned := w.thin(r, l.held, c.id, lack)
	if w.KeepCore(r, w.MinDegree); len(r.Lesser.Values) == 0 {
		return
	}
	w.Split(&l.parts, r, w.least)
	read := 0
	for i, edges := range l.parts.Edges {
		if l.parts.Places.Start(uint32(i+1)) > read {
			start := l.parts.Places.Start(uint32(i))
			w.readAhead(r, l.parts.Places.Values[start:])
			read = start + region.AtOnce
		}
		y := node{in: r, places: l.parts.Places.At(uint32(i)), vertices: r.Vertices, label: w.Block(c.id), edges: edges, items: items, thinned: thinned}
		if len(y.places) < len(r.Vertices) {
			if l.names = r.AppendNames(l.names[:0], y.places); !sorted.Subset(w.Anchors, l.names) || !isNew(l.names) {
				continue
			}
			y.vertices, y.items = l.names, w.CountItems(w.holders)
		}
		keep(y)
	}
}

// pathIsFull reports whether the wide levels hold so much that another must wait in the queue.
// They seldom do, unless overlays lose only a few vertices at each of many steps.
func (w *worker) pathIsFull() bool {
	const wordsPerVertex = 8
	words := 0
	for _, l := range w.wide[:w.depth] {
		words += len(l.overlay.Lesser.Values) + wordsPerVertex*len(l.overlay.Vertices) + 2*len(l.columns) + len(l.lists)
	}
	return words > max(w.tuning.PathWords, len(w.Whole().Lesser.Values))
}

// pushLaterBlocks queues what a level has left after the block in hand, and reports whether there was any.
func (w *worker) pushLaterBlocks(l *wideLevel) bool {
	block := w.Block(l.list[l.next-1].id)
	later := slices.IndexFunc(l.list[l.next:], func(c candidate) bool { return w.Block(c.id) > block })
	if later < 0 {
		return false
	}
	w.push(w.Block(l.list[l.next+later].id)-1, l.vertices, nil)
	l.list = l.list[:l.next+later]
	return true
}
