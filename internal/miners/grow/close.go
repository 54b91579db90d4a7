package grow

// close passes the neighbours of the frame's new members, and of those that this takes in.
func (w *worker) close(f *frame) bool {
	w.newHubs = w.newHubs[:0]
	for i := f.below.members; i < len(w.members); i++ {
		edges, ok := w.pass(w.members[i], f)
		if !ok {
			return false
		}
		f.edges += edges
		w.marks.set(w.members[i], inside)
	}
	for _, hub := range w.newHubs {
		if w.grows(f) {
			w.scanHub(hub, f)
		}
	}
	return true
}

// pass admits the neighbours of a new member, by the quickest way to them.
func (w *worker) pass(v uint32, f *frame) (edges int, ok bool) {
	neighbours, need := w.neighbours(v), f.count
	if w.grows(f) {
		need = w.minItems
	}
	switch hub := len(neighbours) >= w.tuning.HubDegree; {
	case hub && w.hubAt(v, len(neighbours), f) != nil:
		w.newHubs = append(w.newHubs, v)
		return w.scanPlaces(v, w.holdings(v, f)[0].places, f, f.count)
	case hub || w.rows != nil:
		return w.scan(neighbours, f, need)
	}
	contacts, ambiguous := w.contactsOf(v)
	w.found = w.appendSharing(w.found[:0], contacts, ambiguous, need)
	return w.admit(f)
}

// atOnce is how many vertices are met before it is seen whether one of them ends the closure.
const atOnce = 32

// scan admits those of the vertices that hold at least need of the frame's items.
func (w *worker) scan(vertices []uint32, f *frame, need uint32) (edges int, ok bool) {
	for len(vertices) > 0 {
		n := min(len(vertices), atOnce)
		w.steps += n * w.words
		w.found = w.appendSharingVertices(w.found[:0], vertices[:n], w.shared(f), need)
		more, ok := w.admit(f)
		if !ok {
			return 0, false
		}
		edges, vertices = edges+more, vertices[n:]
	}
	return edges, true
}

// admit makes members of the new contacts in w.found that hold all the frame's items, and its frontier
// of the others. It counts those that are inside already, and fails at a banned member or one too many.
func (w *worker) admit(f *frame) (edges int, ok bool) {
	w.steps += 8 + 4*len(w.found)
	for i := range w.found {
		c := &w.found[i]
		switch mark := w.marks.at(c.vertex); {
		case mark != 0:
			edges += int(mark / inside)
			continue
		case c.count == f.count:
			if c.vertex < w.root || len(w.members) == w.maxSize {
				return 0, false
			}
			w.members = append(w.members, c.vertex)
		case c.vertex < w.root:
			w.banned = append(w.banned, *c)
		default:
			w.open = append(w.open, *c)
		}
		w.marks.set(c.vertex, met)
		w.trail = append(w.trail, c.vertex)
	}
	return edges, true
}
