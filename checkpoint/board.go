package checkpoint

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cooma/cooma/internal/work"
)

// board hands out the work between two checkpoints, lowest label first. Work is
// a root, a task from the store's queue, or one pushed since the last checkpoint.
type board struct {
	signal atomic.Int32 // a work.Signal, which every worker reads all the time
	_      [64]byte

	mu    sync.Mutex
	wake  *sync.Cond
	miner work.Miner

	nextRoot   int
	stored     work.Queue
	pushed     map[uint32][]work.Task
	labels     []uint32 // of pushed, descending
	room       int      // bytes that pushed may yet take
	active     []uint32 // the label that each worker is on
	idle       int
	firstLabel uint32
	begun      bool // something has been handed out
	atBlockEnd bool // stop when firstLabel is done
	err        error
}

const noLabel = math.MaxUint32

// job is a task if that has data, and else a batch of roots.
type job struct {
	task          work.Task
	root, rootEnd int
}

func newBoard(miner work.Miner, stored work.Queue, nextRoot, workers, room int) *board {
	b := &board{
		miner: miner, stored: stored, nextRoot: nextRoot, room: room,
		pushed: map[uint32][]work.Task{},
		active: slices.Repeat([]uint32{noLabel}, workers),
	}
	b.wake = sync.NewCond(&b.mu)
	b.firstLabel = b.lowestLabel()
	return b
}

// heads returns the lowest label of each kind of work.
func (b *board) heads() (stored, pushed, root uint32) {
	stored, pushed, root = noLabel, noLabel, noLabel
	if label, ok := b.stored.Peek(); ok {
		stored = label
	}
	if len(b.labels) > 0 {
		pushed = b.labels[len(b.labels)-1]
	}
	if b.nextRoot < b.miner.Roots() {
		root = b.miner.RootLabel(b.nextRoot)
	}
	return stored, pushed, root
}

func (b *board) lowestLabel() uint32 {
	stored, pushed, root := b.heads()
	return min(stored, pushed, root, slices.Min(b.active))
}

// take waits for a worker's next job. It hands out at least one, so that every
// stretch makes progress, however soon it is stopped.
func (b *board) take(worker int) (j job, ok bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.active[worker] = noLabel
	if b.atBlockEnd && b.lowestLabel() > b.firstLabel {
		b.raise(work.Stop)
	}
	for b.err == nil && (!b.begun || work.Signal(b.signal.Load()) != work.Stop) {
		stored, pushed, root := b.heads()
		switch label := min(stored, pushed, root); {
		case label == noLabel && b.idle == len(b.active)-1:
			b.begun = true
			b.raise(work.Stop)
		case label == noLabel:
			b.idle++
			b.raise(work.Share)
			b.wake.Wait()
			b.idle--
		default:
			b.begun, b.active[worker] = true, label
			return b.next(label == stored, label == pushed)
		}
	}
	return job{}, false
}

func (b *board) next(stored, pushed bool) (j job, ok bool) {
	switch {
	case stored:
		if j.task, b.err = b.stored.Take(); b.err != nil {
			b.raise(work.Stop)
		}
	case pushed:
		j.task = b.pop()
	default:
		j.root, j.rootEnd = b.nextRoot, b.nextRoot+b.miner.Batch(b.nextRoot)
		b.nextRoot = j.rootEnd
	}
	return j, b.err == nil
}

// raise changes the signal, unless it is Stop.
func (b *board) raise(signal work.Signal) {
	if now := work.Signal(b.signal.Load()); now != work.Stop && now != signal {
		b.signal.Store(int32(signal))
	}
	if signal == work.Stop {
		b.wake.Broadcast()
	}
}

// taskOverhead is about what a task takes in memory beside its data.
const taskOverhead = 64

func (b *board) push(task work.Task) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.pushed[task.Label]) == 0 {
		at, _ := slices.BinarySearchFunc(b.labels, task.Label, func(x, y uint32) int { return int(y) - int(x) })
		b.labels = slices.Insert(b.labels, at, task.Label)
	}
	b.pushed[task.Label] = append(b.pushed[task.Label], task)
	if b.room -= len(task.Data) + taskOverhead; b.room < 0 {
		b.raise(work.Stop) // a checkpoint moves them to the store
	}
	// Workers that wake and find nothing raise Share again.
	b.raise(work.Continue)
	b.wake.Broadcast()
}

func (b *board) pop() work.Task {
	label := b.labels[len(b.labels)-1]
	tasks := b.pushed[label]
	task := tasks[len(tasks)-1]
	if b.pushed[label] = slices.Delete(tasks, len(tasks)-1, len(tasks)); len(tasks) == 1 {
		delete(b.pushed, label)
		b.labels = b.labels[:len(b.labels)-1]
	}
	b.room += len(task.Data) + taskOverhead
	return task
}

func (b *board) stop() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.raise(work.Stop)
}

func (b *board) stopAtBlockEnd() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.atBlockEnd = true
}

// fail stops the workers if err is not nil. No checkpoint follows.
func (b *board) fail(err error) {
	if err == nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.err == nil {
		b.err = err
	}
	b.raise(work.Stop)
}

func (b *board) blocksDone() int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return min(int(b.lowestLabel())-1, b.miner.Blocks())
}

func (b *board) rootsBegun() int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.nextRoot
}

// checkpoint describes what is left, once the workers have stopped.
func (b *board) checkpoint(cursor work.Cursor) work.Checkpoint {
	cursor.NextRoot, cursor.Mined = b.nextRoot, b.lowestLabel() == noLabel
	c := work.Checkpoint{Cursor: cursor, Blocks: b.miner.Blocks(), BlocksDone: b.blocksDone()}
	for _, label := range slices.Backward(b.labels) {
		c.Tasks = append(c.Tasks, b.pushed[label]...)
	}
	return c
}
