package checkpoint

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv"
)

// crew is the workers of a run.
type crew struct {
	*run
	prepared
	tuning tuning.Settings
	hosts  []*host
	board  *board // nil while the workers rest

	outlook         *outlook
	before          kv.Info      // what earlier runs left
	found, vertices atomic.Int64 // connectors of this run, and their sizes; they lag a little
	commitTook      time.Duration
}

const progressEvery = 100 * time.Millisecond

func newCrew(ctx context.Context, r *run, p prepared) *crew {
	c := &crew{run: r, prepared: p, tuning: tuning.From(ctx), before: r.store.Info()}
	c.outlook = newOutlook(c)
	batch := int64(1024)
	if r.MaxConnectors > 0 {
		batch = min(batch, 1+r.MaxConnectors/int64(64*r.Workers))
	}
	for id := range r.Workers {
		h := &host{crew: c, id: id, batch: batch, buffer: r.store.NewBuffer(r.bufferBytes())}
		h.worker = p.miner.NewWorker(h)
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
	next := b.checkpoint(cursor)
	next.Forecast, _ = c.outlook.forecast()
	err = c.store.Commit(next)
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
	p := Progress{Stage: Mining, Saved: saved, Block: saved.BlocksDone + 1, Found: c.before.Connectors + c.found.Load()}
	if c.board != nil {
		p.Block = c.board.blocksDone() + 1
		c.outlook.root.Store(int64(c.board.rootsBegun()))
	}
	p.Block = min(p.Block, saved.Blocks)
	f, ladder := c.outlook.forecast()
	p.Done, p.SecondsLeft, p.Forecasts = f.Done, f.SecondsLeft, ladder
	return p
}

func (c *crew) enough() error {
	if c.MaxConnectors > 0 && c.found.Load() >= c.MaxConnectors {
		return fmt.Errorf("%w of %d connectors", ErrLimit, c.MaxConnectors)
	}
	return nil
}
