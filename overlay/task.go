package overlay

import (
	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/bitrow"
)

// task is a queue entry (p, X, done). It stands for every connector Y ⊊ X of two
// or more vertices such that
//
//   - no base connector of the blocks up to p holds Y without holding X, and
//   - none of the done sets holds Y.
//
// That says nothing of the order of the search, which is therefore free to change.
//
// Its data is X as a portable roaring bitmap, then each done set as a list
// (work.AppendList) of ascending places in X.
type task struct {
	vertices *roaring.Bitmap
	done     [][]uint32
}

func (w *worker) push(label uint32, vertices []uint32, done []byte) {
	data, _ := bitrow.Roaring(vertices).ToBytes() // writes to memory
	w.host.Push(work.Task{Block: label, Data: append(data, done...)})
}

func decodeTask(data []byte, vertices int) (task, error) {
	t := task{vertices: roaring.New()}
	n, err := t.vertices.FromBuffer(data)
	if err != nil || t.vertices.GetCardinality() < 2 || int(t.vertices.Maximum()) >= vertices {
		return task{}, work.ErrTask
	}
	for rest := data[n:]; len(rest) > 0; {
		var set []uint32
		if set, rest, err = work.CutList(rest, int(t.vertices.GetCardinality())); err != nil {
			return task{}, err
		}
		t.done = append(t.done, set)
	}
	return t, nil
}

// appendDone adds set ∩ x to a task's done sets, as places in x.
func appendDone(done []byte, set, x bitrow.Set) []byte {
	var places []uint32
	place := uint32(0)
	for i := range x.All() {
		if set.Has(i) {
			places = append(places, place)
		}
		place++
	}
	return work.AppendList(done, places)
}
