package checkpoint

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

// crew is the workers of a run.
type crew struct {
	*run
	miner  work.Miner
	tuning tuning.Settings
	hosts  []*host
	board  *board // nil while the workers rest

	before     int64        // connectors that earlier runs found
	found      atomic.Int64 // by this run; it lags a little
	commitTook time.Duration
}

const progressEvery = 100 * time.Millisecond

func newCrew(ctx context.Context, r *run, miner work.Miner) *crew {
	c := &crew{run: r, miner: miner, tuning: tuning.From(ctx), before: r.store.Info().Connectors}
	batch := int64(1024)
	if r.MaxConnectors > 0 {
		batch = min(batch, 1+r.MaxConnectors/int64(64*r.Workers))
	}
	for id := range r.Workers {
		h := &host{crew: c, id: id, batch: batch, buffer: r.store.NewBuffer(r.bufferBytes())}
		h.worker = miner.NewWorker(h)
		c.hosts = append(c.hosts, h)
	}
	return c
}

// workToCheckpoint runs the workers until a checkpoint is due, and commits it.
// Stopped workers have pushed all that they had left and flushed all that they
// had found, so the queue and the cursor then describe exactly what remains.
func (c *crew) workToCheckpoint(ctx context.Context) error {
	stored, err := c.store.Queue()
	if err != nil {
		return err
	}
	cursor := c.store.Cursor()
	b := newBoard(c.miner, stored, cursor.NextRoot, c.Workers, c.taskBytes())
	c.board = b
	defer func() { c.board = nil }()
	// On a slow disk, checkpoints after short blocks would be most of the run.
	if spacing := c.tuning.BlockSpacing; spacing > 0 {
		defer time.AfterFunc(max(spacing, 20*c.commitTook), b.stopAtBlockEnd).Stop()
	} else {
		b.stopAtBlockEnd()
	}
	due := c.CheckpointEvery - min(2*c.commitTook, c.CheckpointEvery/2)
	if c.TimeLimit > 0 {
		due = min(due, c.TimeLimit-time.Since(c.started))
	}
	defer time.AfterFunc(due, b.stop).Stop()
	defer context.AfterFunc(ctx, b.stop)()
	c.superviseWorkers()
	if b.err != nil {
		return b.err
	}
	began := time.Now()
	err = c.store.Commit(b.checkpoint(cursor))
	c.commitTook = time.Since(began)
	return err
}

func (c *crew) superviseWorkers() {
	var workers sync.WaitGroup
	for _, h := range c.hosts {
		h.board = c.board
		workers.Go(h.work)
	}
	done := make(chan struct{})
	go func() {
		workers.Wait()
		close(done)
	}()
	tick := time.NewTicker(progressEvery)
	defer tick.Stop()
	for {
		c.Progress(c.progress())
		select {
		case <-tick.C:
		case <-done:
			return
		}
	}
}

func (c *crew) progress() Progress {
	saved := c.store.Info()
	p := Progress{Stage: Mining, Saved: saved, Block: saved.BlocksDone + 1, Found: c.before + c.found.Load()}
	if c.board != nil {
		p.Block = c.board.blocksDone() + 1
	}
	p.Block = min(p.Block, saved.Blocks)
	return p
}

func (c *crew) enough() error {
	if c.MaxConnectors > 0 && c.found.Load() >= c.MaxConnectors {
		return fmt.Errorf("%w of %d connectors", ErrLimit, c.MaxConnectors)
	}
	return nil
}

// host is the run as one worker sees it.
type host struct {
	crew   *crew
	board  *board
	id     int
	worker work.Worker
	buffer work.Buffer

	uncounted, batch int64 // connectors not yet added to crew.found, and the most there may be
	steps            int
	_                [64]byte // keeps the counters of two hosts off one cache line
}

func (h *host) work() {
	for {
		j, ok := h.board.take(h.id)
		if !ok {
			break
		}
		if h.steps = 0; j.task.Data == nil {
			for root := j.root; root < j.rootEnd; root++ {
				h.worker.Root(root)
			}
		} else {
			h.board.fail(h.worker.Run(j.task))
		}
	}
	h.count()
	h.board.fail(h.buffer.Flush())
}

func (h *host) Emit(vertices []uint32, edges, items int) {
	if err := h.buffer.Add(vertices, edges, items); err != nil {
		h.board.fail(err)
	}
	if h.uncounted++; h.uncounted >= h.batch {
		h.count()
	}
}

func (h *host) count() {
	h.crew.found.Add(h.uncounted)
	if h.uncounted = 0; h.crew.enough() != nil {
		h.board.stop()
	}
}

func (h *host) Push(task work.Task) { h.board.push(task) }

// Poll passes Share on only after a quantum of work, for sharing has a cost.
func (h *host) Poll(steps int) work.Signal {
	h.steps += steps
	signal := work.Signal(h.board.signal.Load())
	if signal == work.Share {
		if h.steps < h.crew.tuning.Quantum {
			return work.Continue
		}
		h.steps = 0
	}
	return signal
}
