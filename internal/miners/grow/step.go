package grow

import (
	"cmp"
	"slices"
)

// begin makes the first frame the closure of a root, if that is its to find.
func (w *worker) begin(root uint32) bool {
	w.root = root
	w.focus(root)
	f := w.push(pathName(0, root), 0, w.meet(root, w.whole).count)
	w.sets, w.members, w.trail = append(w.sets, w.whole...), append(w.members, root), append(w.trail, root)
	w.marks.set(root, met)
	if !w.close(f) {
		w.leave()
		return false
	}
	w.settle(f)
	return true
}

// enter pushes the child that one of the top frame's candidates makes, if it makes one.
func (w *worker) enter(at int) bool {
	parent := w.top()
	banned, open := w.banned[parent.below.banned:], w.open[parent.below.open:]
	c, before := open[at], w.shared(parent)
	f := w.push(pathName(parent.name, uint32(at)), parent.edges, c.count)
	w.sets, w.members = w.narrow(w.sets, before, c.vertex), append(w.members, c.vertex)
	if !w.absorb(open, at, w.shared(f)) || !w.close(f) {
		w.leave()
		return false
	}
	if w.grows(f) {
		set, inherited := w.shared(f), len(w.open)
		w.open = w.appendRich(w.open, open[at+1:], set, w.minItems)
		if len(w.members) > f.below.members+1 {
			w.open = w.open[:inherited+len(slices.DeleteFunc(w.open[inherited:], func(o contact) bool { return o.count == c.count }))]
		}
		if len(w.open) > f.below.open {
			w.banned = w.appendRich(w.appendRich(w.banned, banned, set, w.minItems), open[:at], set, w.minItems)
			w.steps += (len(banned) + at) * len(set)
		}
		w.steps += (len(open) - at) * len(set)
	}
	w.settle(f)
	return true
}

// grows reports whether a connector may have children.
func (w *worker) grows(f *frame) bool { return f.count > w.minItems && len(w.members) < w.mostSize }

// covers reports whether a contact holds all the set of items that another, c, does.
func (w *worker) covers(other, c contact, set []uint64) bool {
	return c.fold&^other.fold == 0 && (len(set) == 1 || w.coversWide(other, c, set))
}

func (w *worker) coversWide(other, c contact, set []uint64) bool {
	return other.count >= c.count && w.meet(other.vertex, set).count == c.count
}

// absorb takes in the later candidates that hold all the set of the one at this place. It fails if they
// are too many, or if an earlier one does, which can only be as rich.
func (w *worker) absorb(open []contact, at int, set []uint64) bool {
	c := open[at]
	for i := at - 1; i >= 0 && open[i].count == c.count; i-- {
		if w.covers(open[i], c, set) {
			return false
		}
	}
	w.steps += 8 + (len(open)-at)/4
	for i := len(open) - 1; i > at; i-- {
		if w.covers(open[i], c, set) {
			if w.members = append(w.members, open[i].vertex); len(w.members) > w.mostSize {
				return false
			}
		}
	}
	return true
}

// close passes the neighbours of the frame's new members, and of those that this takes in.
func (w *worker) close(f *frame) bool {
	w.crossed = w.crossed[:0]
	for i := f.below.members; i < len(w.members); i++ {
		v, need := w.members[i], f.count
		neighbours := w.neighbours(v)
		if h := w.hubAt(v, len(neighbours), f); h != nil {
			neighbours, w.crossed = w.holdings(h, w.shared(f))[0].holders, append(w.crossed, h)
		} else if w.grows(f) {
			need = w.minItems
		}
		edges, ok := w.scan(neighbours, f, need)
		if !ok {
			return false
		}
		f.edges += edges
		w.marks.set(v, inside)
	}
	for _, h := range w.crossed {
		if w.grows(f) {
			w.scanHub(h, f)
		}
	}
	return true
}

// scan meets the new vertices of a list. Those with all the frame's items become members, and the others
// with at least need its frontier. It counts those that are inside, and fails at a member too many or a banned one.
func (w *worker) scan(list []uint32, f *frame, need uint32) (edges int, ok bool) {
	set := w.shared(f)
	for i, v := range list {
		if mark := w.marks.at(v); mark != 0 {
			edges += int(mark / inside)
			continue
		}
		c := w.meet(v, set)
		switch {
		case c.count < need:
			continue
		case c.count == f.count:
			if v < w.root || len(w.members) == w.mostSize {
				w.steps += (i + 1) * (1 + len(set))
				return 0, false
			}
			w.members = append(w.members, v)
		case v < w.root:
			w.banned = append(w.banned, c)
		default:
			w.open = append(w.open, c)
		}
		w.marks.set(v, met)
		w.trail = append(w.trail, v)
	}
	w.steps += 4 + len(list)*(1+len(set))
	return edges, true
}

// settle leaves a new frame the candidates that no banned vertex covers, in order. What a covered
// one leads to would take the banned one in, here and in all the frames above, so it is forgotten.
func (w *worker) settle(f *frame) {
	if !w.grows(f) {
		return
	}
	banned, open := w.banned[f.below.banned:], w.open[f.below.open:]
	n := 0
	for _, c := range open {
		if !w.covered(c, banned, f) {
			open[n] = c
			n++
		}
	}
	slices.SortFunc(open[:n], func(a, b contact) int {
		return cmp.Compare(uint64(a.count)<<32|uint64(a.vertex), uint64(b.count)<<32|uint64(b.vertex))
	})
	w.steps += 8*n + len(open)*len(banned)/8
	w.open, f.candidates, f.end = w.open[:f.below.open+n], n, n
	f.common = n > 0 && w.plan != nil && w.plan[f.name]
}

func (w *worker) covered(c contact, banned []contact, f *frame) bool {
	w.probe = w.probe[:0]
	for _, b := range banned {
		if c.fold&^b.fold != 0 || b.count < c.count {
			continue
		}
		if w.words > 1 && len(w.probe) == 0 {
			w.probe = w.narrow(w.probe, w.shared(f), c.vertex)
		}
		if w.words == 1 || w.coversWide(b, c, w.probe) {
			return true
		}
	}
	return false
}
