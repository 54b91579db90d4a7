package grow

import "github.com/cooma/cooma/internal/work"

// A task is a path, as one list (work.AppendList): its root, and then for each frame the first and the
// end of the candidates that are left. The frame above it was made by the candidate before the first.

// appendPath appends the path through the lowest frames, with what is left of them or with nothing.
func (w *worker) appendPath(path []uint32, frames int, left bool) []uint32 {
	path = append(path, w.root)
	for _, f := range w.frames[:frames] {
		if !left {
			f.end = f.next
		}
		path = append(path, uint32(f.next), uint32(f.end))
	}
	return path
}

func (w *worker) handOver(path []uint32) {
	w.host.Push(work.Task{Block: w.RootBlock(int(w.root) + 1), Data: work.AppendList(nil, path)})
}

// handleSignal gives an idle worker half of the oldest candidates, and the queue all that is left at a stop.
func (w *worker) handleSignal(signal work.Signal) {
	switch signal {
	case work.Stop:
		for len(w.frames) > 0 && w.top().next == w.top().end {
			w.leave()
		}
		if len(w.frames) > 0 {
			w.handOver(w.appendPath(nil, len(w.frames), true))
		}
		w.unwind()
	case work.Share:
		for i := range len(w.frames) - 1 {
			if f := &w.frames[i]; f.next < f.end {
				middle := (f.next + f.end) / 2
				w.handOver(append(w.appendPath(nil, i, false), uint32(middle), uint32(f.end)))
				f.end = middle
				return
			}
		}
	case work.Continue:
	}
}

func (w *worker) Run(task work.Task) error {
	path, rest, err := work.CutList(task.Data, len(w.ids)+1)
	wellFormed := err == nil && len(rest) == 0 && len(path) >= 3 && len(path)%2 == 1
	if !wellFormed || int(path[0]) >= w.starts || !w.retrace(path) {
		w.unwind()
		return work.ErrTask
	}
	w.search()
	return nil
}

// retrace rebuilds the frames of a path.
func (w *worker) retrace(path []uint32) bool {
	ok := w.begin(path[0])
	for path = path[1:]; ok; ok = w.top().next > 0 && w.enter(w.top().next-1) {
		f := w.top()
		if f.next, f.end = int(path[0]), int(path[1]); f.next > f.end || f.end > f.candidates {
			return false
		}
		if path = path[2:]; len(path) == 0 {
			return true
		}
	}
	return false
}

// children visits those of the connector that a path ends in, each as the top frame.
func (w *worker) children(path []uint32, visit func()) {
	w.retrace(path)
	for at := range w.top().candidates {
		if w.top().next = at + 1; w.enter(at) {
			visit()
			w.leave()
		}
	}
	w.unwind()
}
