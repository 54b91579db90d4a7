package copine

import (
	"encoding/binary"

	"github.com/cooma/cooma/internal/work"
)

// A task is a span and a path. It owns what follows the path's last vertex in
// the loops of the frames from oldest on.
//
// Its data is id(8), endID(8) and oldest(4), big-endian, then the path (work.AppendList).
const spanBytes = 20

func (w *worker) push(s span, depth int, last uint32) {
	w.members = w.members[:0]
	for i := range depth {
		w.members = append(w.members, w.frames[i].vertex)
	}
	data := binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, s.id), s.endID)
	data = binary.BigEndian.AppendUint32(data, uint32(s.oldest))
	w.host.Push(work.Task{Block: uint32(s.start) + 1, Data: work.AppendList(data, append(w.members, last))})
}

// handleSignal acts on a signal after the top frame has finished with last. It reports whether to stop.
func (w *worker) handleSignal(signal work.Signal, last uint32) bool {
	switch signal {
	case work.Stop:
		w.push(w.span, len(w.frames), last)
	case work.Share:
		w.giveAwayOldestLoop()
	case work.Continue:
	}
	return signal == work.Stop
}

// giveAwayOldestLoop leaves the worker only its current branch of that loop.
// All that the thief gets comes later, so it gets the upper half of the ids.
func (w *worker) giveAwayOldestLoop() {
	for w.oldest < len(w.frames)-1 && w.frames[w.oldest].absorbed {
		w.oldest++
	}
	if w.oldest == len(w.frames)-1 || w.endID-w.id < 2 {
		return
	}
	stolen := w.span
	stolen.id += (w.endID - w.id) / 2
	w.endID, w.oldest = stolen.id, w.oldest+1
	w.push(stolen, w.oldest, w.frames[w.oldest].vertex)
}

func (w *worker) Run(task work.Task) error {
	if len(task.Data) < spanBytes {
		return work.ErrTask
	}
	path, _, err := work.CutList(task.Data[spanBytes:], w.graph.NumVertices())
	if err != nil || len(path) < 2 {
		return work.ErrTask
	}
	w.span = span{
		place:  place{uint64(path[0]), binary.BigEndian.Uint64(task.Data)},
		endID:  binary.BigEndian.Uint64(task.Data[8:]),
		oldest: int(binary.BigEndian.Uint32(task.Data[16:])),
	}
	defer w.unwind()
	if !w.retrace(path) {
		return work.ErrTask
	}
	w.search()
	return nil
}

// retrace rebuilds the stack as it stood when the search came back from the path's last vertex.
func (w *worker) retrace(path []uint32) bool {
	w.begin(path[0])
	for i, wanted := range path[1:] {
		v, ok := w.nextCandidate()
		for ; ok && v != wanted; v, ok = w.nextCandidate() {
			w.exclude(v)
		}
		if !ok {
			return false
		}
		if w.try(v); i+2 < len(path) {
			w.enter(v)
		} else {
			w.exclude(v)
		}
	}
	return true
}
