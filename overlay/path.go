package overlay

import "slices"

// pathIsFull reports whether the wide levels hold so much that another must wait in the queue.
// They seldom do, unless overlays lose only a few vertices at each of many steps.
func (w *worker) pathIsFull() bool {
	const wordsPerVertex = 8
	words := 0
	for _, l := range w.wide[:w.depth] {
		words += len(l.overlay.Lesser.Values) + wordsPerVertex*len(l.overlay.Vertices)
		words += 2*len(l.columns) + len(l.lists) + 2*len(l.set) + 2*len(l.inGraph)
		if l.top == l {
			words += l.shrinker.Words()
		}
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
	vertices := l.vertices
	switch {
	case l.top != nil:
		vertices = l.in.AppendVertices(nil, l.set.Append(nil))
	case l.twins != nil:
		vertices = l.twins.Expand(nil, vertices)
	}
	w.push(w.Block(l.list[l.next+later].id)-1, vertices, nil)
	l.list, l.queued = l.list[:l.next+later], l.queued+len(l.list)-l.next-later
	return true
}
