package checkpoint

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/cooma/cooma/internal/strata"
	"github.com/cooma/cooma/internal/work"
)

// counter runs a whole search on all cores, and counts the connectors instead of storing them.
// It runs only during a call of advance, so it can take turns with a sample of the same search.
type counter struct {
	scheduler *scheduler
	prices    prices
	counts    []strata.Counts // by worker
	elapsed   time.Duration   // in advance

	mu           sync.Mutex
	changed      sync.Cond
	running      int // workers
	spent, limit float64
	stopped      bool
}

// prices turn the progress of a count into one figure.
type prices struct {
	poll              float64 // for each step that a worker tells its host of
	connector, vertex float64
	maxVertices       int // a larger connector costs no more
}

// newCounter returns one that has not begun. It must be closed.
func newCounter(miner work.Miner, workers int, p prices) *counter {
	c := &counter{prices: p, counts: make([]strata.Counts, workers), running: workers, limit: -1}
	c.scheduler, c.changed.L = newScheduler(miner, nil, 0, workers, math.MaxInt), &c.mu
	for id := range workers {
		go func() {
			h := &countingHost{counter: c, found: &c.counts[id]}
			h.report()
			c.scheduler.serve(id, miner.NewWorker(h), h.report)
			c.change(func() { c.running-- })
		}()
	}
	return c
}

func (c *counter) change(do func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	do()
	c.changed.Broadcast()
}

// advance goes on until the count has cost more than limit in all, and reports whether the search ended before that.
func (c *counter) advance(ctx context.Context, limit float64) (ended bool, err error) {
	began := time.Now()
	defer context.AfterFunc(ctx, c.stop)()
	c.change(func() { c.limit = max(c.limit, limit) })
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.spent <= c.limit && c.running > 0 {
		c.changed.Wait()
	}
	c.elapsed += time.Since(began)
	if c.running > 0 || c.stopped {
		return false, ctx.Err()
	}
	return c.scheduler.err == nil, c.scheduler.err
}

func (c *counter) stop() {
	c.change(func() { c.stopped = true })
	c.scheduler.stop()
}

// close ends the search, and waits for the workers.
func (c *counter) close() {
	c.stop()
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.running > 0 {
		c.changed.Wait()
	}
}

// countingHost is the count as one worker sees it.
type countingHost struct {
	*counter
	found                        *strata.Counts
	polled, connectors, vertices int // since the last report
}

// report adds the worker's progress to the total, and waits while that is over the limit.
func (h *countingHost) report() {
	h.mu.Lock()
	defer h.mu.Unlock()
	p := h.prices
	h.spent += p.poll*float64(h.polled) + p.connector*float64(h.connectors) + p.vertex*float64(h.vertices)
	h.polled, h.connectors, h.vertices = 0, 0, 0
	if h.spent > h.limit {
		h.changed.Broadcast()
	}
	for h.spent > h.limit && !h.stopped {
		h.changed.Wait()
	}
}

func (h *countingHost) Poll(steps int) work.Signal {
	const stepsPerReport = 4096
	if h.polled += steps; h.polled+h.connectors < stepsPerReport {
		return work.Continue
	}
	h.report()
	return work.Signal(h.scheduler.signal.Load())
}

func (h *countingHost) Push(task work.Task) { h.scheduler.push(task) }

func (h *countingHost) Emit(vertices []uint32, _, _ int) {
	h.found.Add(vertices)
	h.added(len(vertices))
}

func (h *countingHost) EmitBits(words []uint64, size, _, _ int) {
	h.found.AddBits(words, size)
	h.added(size)
}

func (h *countingHost) added(size int) {
	h.connectors++
	h.vertices += min(size, h.prices.maxVertices)
}
