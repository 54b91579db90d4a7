package writer

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
)

// queue scans the tasks of the last checkpoint by block.
type queue struct {
	*database.DB
	it    *pebble.Iterator
	taken []byte // the key of the last task taken
}

// Queue opens the stored tasks, until the next commit.
func (w *Writer) Queue() (work.Queue, error) {
	it, err := w.Pebble.NewIter(database.Within(database.SpaceTasks))
	if err != nil {
		return nil, w.Explain(err)
	}
	w.queue = &queue{DB: w.DB, it: it}
	it.First()
	return w.queue, w.Explain(it.Error())
}

func (q *queue) Peek() (block uint32, ok bool) {
	if !q.it.Valid() {
		return 0, false
	}
	return database.TaskBlock(q.it.Key()), true
}

func (q *queue) Take() (work.Task, error) {
	data, err := q.it.ValueAndErr()
	task := work.Task{Block: database.TaskBlock(q.it.Key()), Data: bytes.Clone(data)}
	q.taken = append(q.taken[:0], q.it.Key()...)
	q.it.Next()
	return task, q.Explain(cmp.Or(err, q.it.Error()))
}

// closeQueue returns the key of the last task taken, if any.
func (w *Writer) closeQueue() (taken []byte, err error) {
	q := w.queue
	if q == nil {
		return nil, nil
	}
	w.queue = nil
	return q.taken, q.it.Close()
}

// writeQueueChanges drops the tasks up to taken and adds new ones. A table's
// range deletion does not cover its own keys, so these may sort anywhere.
func writeQueueChanges(t *table, taken []byte, tasks []work.Task, firstSerial uint64) error {
	if taken != nil {
		if err := t.DeleteRange([]byte{database.SpaceTasks}, append(taken, 0)); err != nil {
			return err
		}
	}
	slices.SortStableFunc(tasks, func(a, b work.Task) int { return int(a.Block) - int(b.Block) })
	for i, task := range tasks {
		if err := t.Set(database.TaskKey(task.Block, firstSerial+uint64(i)), task.Data); err != nil {
			return err
		}
	}
	return nil
}
