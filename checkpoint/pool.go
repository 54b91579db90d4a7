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

// pool is the workers of a run, and what they have found.
type pool struct {
	*run
	prepared
	tuning    tuning.Settings
	hosts     []*host
	scheduler *scheduler // nil between two rounds of work

	forecaster      *forecaster
	before          kv.Info      // what earlier runs left
	found, vertices atomic.Int64 // connectors of this run, and their sizes; they lag a little
	commitTook      time.Duration
}

const progressEvery = 100 * time.Millisecond

func newPool(ctx context.Context, r *run, search prepared) *pool {
	p := &pool{run: r, prepared: search, tuning: tuning.From(ctx), before: r.store.Info()}
	p.forecaster = newForecaster(p)
	batch := int64(1024)
	if r.MaxConnectors > 0 {
		batch = min(batch, 1+r.MaxConnectors/int64(64*r.Workers))
	}
	for id := range r.Workers {
		h := &host{pool: p, id: id, batch: batch, buffer: r.store.NewBuffer(r.bufferBytes())}
		h.worker = search.miner.NewWorker(h)
		p.hosts = append(p.hosts, h)
	}
	return p
}

// workToCheckpoint runs the workers until a checkpoint is due, and commits it.
// Stopped workers have pushed all that they had left and flushed all that they
// had found, so the queue and the cursor then describe exactly what remains.
func (p *pool) workToCheckpoint(ctx context.Context) error {
	stored, err := p.store.Queue()
	if err != nil {
		return err
	}
	cursor := p.store.Cursor()
	s := newScheduler(p.miner, stored, cursor.NextRoot, p.Workers, p.taskBytes())
	p.scheduler = s
	defer func() { p.scheduler = nil }()
	// On a slow disk, checkpoints after short blocks would be most of the run.
	if spacing := p.tuning.BlockSpacing; spacing > 0 {
		defer time.AfterFunc(max(spacing, 20*p.commitTook), s.stopAtBlockEnd).Stop()
	} else {
		s.stopAtBlockEnd()
	}
	due := p.CheckpointEvery - min(2*p.commitTook, p.CheckpointEvery/2)
	if p.TimeLimit > 0 {
		due = min(due, p.TimeLimit-time.Since(p.started))
	}
	defer time.AfterFunc(due, s.stop).Stop()
	defer context.AfterFunc(ctx, s.stop)()
	p.superviseWorkers()
	if s.err != nil {
		return s.err
	}
	began := time.Now()
	next := s.checkpoint(cursor)
	next.Fingerprint = p.fingerprint()
	next.Forecast, _ = p.forecaster.forecast()
	err = p.store.Commit(next)
	p.commitTook = time.Since(began)
	return err
}

func (p *pool) superviseWorkers() {
	var workers sync.WaitGroup
	for _, h := range p.hosts {
		h.scheduler = p.scheduler
		workers.Go(h.work)
	}
	done := make(chan struct{})
	go func() {
		workers.Wait()
		close(done)
	}()
	if p.store.Cursor().Fingerprint == 0 { // the workers need not wait for either
		p.scheduler.fail(p.store.Announce(p.miner.Blocks()))
		p.fingerprint()
	}
	tick := time.NewTicker(progressEvery)
	defer tick.Stop()
	for {
		p.Progress(p.progress())
		select {
		case <-tick.C:
		case <-done:
			return
		}
	}
}

func (p *pool) progress() Progress {
	saved := p.store.Info()
	view := Progress{Stage: Mining, Saved: saved, Block: saved.BlocksDone + 1,
		Found: p.before.Connectors + p.found.Load()}
	if p.scheduler != nil {
		view.Block = p.scheduler.blocksDone() + 1
		p.forecaster.root.Store(int64(p.scheduler.rootsBegun()))
	}
	view.Block = min(view.Block, saved.Blocks)
	f, bySize := p.forecaster.forecast()
	view.Done, view.SecondsLeft, view.Forecasts = f.Done, f.SecondsLeft, bySize
	return view
}

// atLimit returns ErrLimit once the run has found MaxConnectors.
func (p *pool) atLimit() error {
	if p.MaxConnectors > 0 && p.found.Load() >= p.MaxConnectors {
		return fmt.Errorf("%w of %d connectors", ErrLimit, p.MaxConnectors)
	}
	return nil
}
