package checkpoint

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cooma/cooma/internal/work"
)

// scheduler hands out the work between two checkpoints, lowest block first. Work is
// a root, a task from the store's queue, or one pushed since the last checkpoint.
type scheduler struct {
	signal atomic.Int32 // a work.Signal, which every worker reads all the time
	_      [64]byte

	mu    sync.Mutex
	wake  *sync.Cond
	miner work.Miner

	nextRoot   int
	stored     work.Queue // nil if there is no store
	pushed     map[uint32][]work.Task
	blocks     []uint32 // of pushed, descending
	budget     int      // bytes that pushed may yet take
	active     []uint32 // the block that each worker is on
	idle       int
	firstBlock uint32
	begun      bool // something has been handed out
	atBlockEnd bool // stop when firstBlock is done
	err        error
}

const noBlock = math.MaxUint32

// job is a task if that has data, and else a batch of roots.
type job struct {
	task          work.Task
	root, rootEnd int
}

func newScheduler(miner work.Miner, stored work.Queue, nextRoot, workers, budget int) *scheduler {
	s := &scheduler{
		miner: miner, stored: stored, nextRoot: nextRoot, budget: budget,
		pushed: map[uint32][]work.Task{},
		active: slices.Repeat([]uint32{noBlock}, workers),
	}
	s.wake = sync.NewCond(&s.mu)
	s.firstBlock = s.lowestBlock()
	return s
}

// heads returns the lowest block of each kind of work.
func (s *scheduler) heads() (stored, pushed, root uint32) {
	stored, pushed, root = noBlock, noBlock, noBlock
	if s.stored != nil {
		if block, ok := s.stored.Peek(); ok {
			stored = block
		}
	}
	if len(s.blocks) > 0 {
		pushed = s.blocks[len(s.blocks)-1]
	}
	if s.nextRoot < s.miner.Roots() {
		root = s.miner.RootBlock(s.nextRoot)
	}
	return stored, pushed, root
}

func (s *scheduler) lowestBlock() uint32 {
	stored, pushed, root := s.heads()
	return min(stored, pushed, root, slices.Min(s.active))
}

// serve gives a worker jobs until there are none, or the signal is Stop. It calls afterJob after each.
func (s *scheduler) serve(id int, worker work.Worker, afterJob func()) {
	for j, ok := s.take(id); ok; j, ok = s.take(id) {
		if j.task.Data != nil {
			s.fail(worker.Run(j.task))
		}
		for root := j.root; root < j.rootEnd; root++ {
			worker.Root(root)
		}
		afterJob()
	}
}

// take waits for a worker's next job. It hands out at least one, so that every
// checkpoint records progress, however soon it is stopped.
func (s *scheduler) take(worker int) (j job, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.active[worker] = noBlock
	if s.atBlockEnd && s.lowestBlock() > s.firstBlock {
		s.raise(work.Stop)
	}
	for s.err == nil && (!s.begun || work.Signal(s.signal.Load()) != work.Stop) {
		stored, pushed, root := s.heads()
		switch block := min(stored, pushed, root); {
		case block == noBlock && s.idle == len(s.active)-1:
			s.begun = true
			s.raise(work.Stop)
		case block == noBlock:
			s.idle++
			s.raise(work.Share)
			s.wake.Wait()
			s.idle--
		default:
			s.begun, s.active[worker] = true, block
			return s.next(block == stored, block == pushed)
		}
	}
	return job{}, false
}

func (s *scheduler) next(stored, pushed bool) (j job, ok bool) {
	switch {
	case stored:
		if j.task, s.err = s.stored.Take(); s.err != nil {
			s.raise(work.Stop)
		}
	case pushed:
		j.task = s.pop()
	default:
		j.root, j.rootEnd = s.nextRoot, s.nextRoot+s.miner.Batch(s.nextRoot)
		s.nextRoot = j.rootEnd
	}
	return j, s.err == nil
}

// raise changes the signal, unless it is Stop.
func (s *scheduler) raise(signal work.Signal) {
	if now := work.Signal(s.signal.Load()); now != work.Stop && now != signal {
		s.signal.Store(int32(signal))
	}
	if signal == work.Stop {
		s.wake.Broadcast()
	}
}

// taskOverhead is about what a task takes in memory beside its data.
const taskOverhead = 64

func (s *scheduler) push(task work.Task) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.pushed[task.Block]) == 0 {
		at, _ := slices.BinarySearchFunc(s.blocks, task.Block, func(x, y uint32) int { return int(y) - int(x) })
		s.blocks = slices.Insert(s.blocks, at, task.Block)
	}
	s.pushed[task.Block] = append(s.pushed[task.Block], task)
	if s.budget -= len(task.Data) + taskOverhead; s.budget < 0 {
		s.raise(work.Stop) // a checkpoint moves them to the store
	}
	// Workers that wake and find nothing raise Share again.
	s.raise(work.Continue)
	s.wake.Broadcast()
}

func (s *scheduler) pop() work.Task {
	block := s.blocks[len(s.blocks)-1]
	tasks := s.pushed[block]
	task := tasks[len(tasks)-1]
	if s.pushed[block] = slices.Delete(tasks, len(tasks)-1, len(tasks)); len(tasks) == 1 {
		delete(s.pushed, block)
		s.blocks = s.blocks[:len(s.blocks)-1]
	}
	s.budget += len(task.Data) + taskOverhead
	return task
}

func (s *scheduler) stop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.raise(work.Stop)
}

func (s *scheduler) stopAtBlockEnd() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.atBlockEnd = true
}

// fail stops the workers if err is not nil. No checkpoint follows.
func (s *scheduler) fail(err error) {
	if err == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil {
		s.err = err
	}
	s.raise(work.Stop)
}

func (s *scheduler) blocksDone() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return min(int(s.lowestBlock())-1, s.miner.Blocks())
}

func (s *scheduler) rootsBegun() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.nextRoot
}

// checkpoint describes what is left, once the workers have stopped.
func (s *scheduler) checkpoint(cursor work.Cursor) work.Checkpoint {
	cursor.NextRoot, cursor.Mined = s.nextRoot, s.lowestBlock() == noBlock
	c := work.Checkpoint{Cursor: cursor, Blocks: s.miner.Blocks(), BlocksDone: s.blocksDone()}
	for _, block := range slices.Backward(s.blocks) {
		c.Tasks = append(c.Tasks, s.pushed[block]...)
	}
	return c
}
