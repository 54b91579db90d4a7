package grow

import (
	"cmp"
	"slices"
)

// begin makes the first frame the closure of a root, if that is its to find.
func (w *worker) begin(root uint32) bool {
	w.root = root
	w.focus(root)
	w.clearContactCache()
	f := w.push(pathHash(0, root), 0, w.meet(root, w.whole).count)
	w.sets, w.members, w.trail = append(w.sets, w.whole...), append(w.members, root), append(w.trail, root)
	w.marks.set(root, met)
	f.folded = foldRow(w.whole)
	if !w.close(f) {
		w.leave()
		return false
	}
	if w.grows(f) {
		w.chooseCandidates(f)
	}
	return true
}

// enter pushes the child that one of the top frame's candidates makes, if it makes one.
func (w *worker) enter(at int) bool {
	parent := w.top()
	banned, open, ambiguous := w.banned[parent.below.banned:], w.open[parent.below.open:], parent.ambiguous
	c, before := &open[at], w.shared(parent)
	f := w.push(pathHash(parent.hash, uint32(at)), parent.edges, c.count)
	w.sets, w.members = w.narrow(w.sets, before, ambiguous, c), append(w.members, c.vertex)
	f.folded = foldRow(w.shared(f))
	if !w.absorb(open, at, ambiguous) {
		w.leave()
		return false
	}
	absorbed := len(w.members) > f.below.members+1
	if !w.close(f) {
		w.leave()
		return false
	}
	if !w.grows(f) {
		return true
	}
	if w.open = w.appendSharing(w.open, open[at+1:], ambiguous, w.minItems); absorbed {
		outside := slices.DeleteFunc(w.open[f.below.open:], func(o contact) bool { return o.count == f.count })
		w.open = w.open[:f.below.open+len(outside)]
	}
	if len(w.open) > f.below.open {
		w.banned = w.appendSharing(w.banned, banned, ambiguous, w.minItems)
		w.banned = w.appendSharing(w.banned, open[:at], ambiguous, w.minItems)
		w.chooseCandidates(f)
	}
	return true
}

// grows reports whether a connector may have children.
func (w *worker) grows(f *frame) bool { return f.count > w.minItems && len(w.members) < w.maxSize }

// lastCover returns the place of the last of the contacts that holds all that c does, or -1. All are
// of one set, in which these bits are ambiguous.
func (w *worker) lastCover(contacts []contact, c *contact, set []word, ambiguous word) int {
	at := lastSuperset(contacts, c.fold)
	if at < 0 || c.fold.and(ambiguous).empty() {
		return at
	}
	w.probe = w.narrow(w.probe[:0], set, ambiguous, c)
	for at >= 0 && (contacts[at].count < c.count || w.meet(contacts[at].vertex, w.probe).count < c.count) {
		at = lastSuperset(contacts[:at], c.fold)
	}
	return at
}

// absorb takes in the later candidates that hold all that the one at this place does. It fails if they
// are too many, or if an earlier one does, which then has equally many items.
func (w *worker) absorb(open []contact, at int, ambiguous word) bool {
	c, set := &open[at], w.shared(w.top())
	w.steps += 16
	for i := at - 1; i >= 0 && open[i].count == c.count; i-- {
		if open[i].fold == c.fold && w.lastCover(open[i:i+1], c, set, ambiguous) == 0 {
			return false
		}
	}
	w.steps += (len(open) - at) / 2
	for later := open[at+1:]; len(w.members) <= w.maxSize; {
		i := w.lastCover(later, c, set, ambiguous)
		if i < 0 {
			return true
		}
		w.members, later = append(w.members, later[i].vertex), later[:i]
	}
	return false
}

// chooseCandidates leaves a new frame the candidates that no banned vertex covers, in order. What a covered
// one leads to would take the banned one in, here and in all the frames above, so it is forgotten.
func (w *worker) chooseCandidates(f *frame) {
	banned, open := w.banned[f.below.banned:], w.open[f.below.open:]
	n := 0
	for i := range open {
		if w.lastCover(banned, &open[i], w.shared(f), f.ambiguous) < 0 {
			open[n] = open[i]
			n++
		}
	}
	slices.SortFunc(open[:n], func(a, b contact) int {
		return cmp.Compare(uint64(a.count)<<32|uint64(a.vertex), uint64(b.count)<<32|uint64(b.vertex))
	})
	w.steps += 8*n + len(open)*len(banned)/8
	w.open, f.candidates, f.end = w.open[:f.below.open+n], n, n
	f.common = n > 0 && w.plan != nil && w.plan[f.hash]
}
