package strata

import (
	"context"
	"sync"
	"time"

	"github.com/cooma/cooma/internal/work"
)

// Counter runs a whole search on all cores, and counts the connectors instead of storing them.
// It runs only during a call of Advance, so it can take turns with a sample of the same search.
type Counter struct {
	miner   work.Miner
	prices  Prices
	workers []*countingHost
	running sync.WaitGroup
	elapsed time.Duration

	mu           sync.Mutex
	changed      sync.Cond
	nextRoot     int
	tasks        []work.Task
	idle         int // workers that wait for a task
	spent, limit float64
	closed       bool
	err          error
}

// Prices turn the progress of a [Counter] into one figure, in steps.
type Prices struct {
	Poll              float64 // for each step that a worker tells its host of
	Connector, Vertex float64
	MaxVertices       int // a larger connector costs no more
}

// NewCounter returns a counter that has not begun. It must be closed.
func NewCounter(m work.Miner, workers int, prices Prices) *Counter {
	c := &Counter{miner: m, prices: prices, workers: make([]*countingHost, workers), limit: -1}
	c.changed.L = &c.mu
	for i := range c.workers {
		c.workers[i] = &countingHost{Counter: c, large: map[int]*sizeCount{}}
		c.running.Go(c.workers[i].run)
	}
	return c
}

// Advance goes on until the count has cost more than limit in all, and reports whether the search ended before that.
func (c *Counter) Advance(ctx context.Context, limit float64) (ended bool, err error) {
	began := time.Now()
	defer context.AfterFunc(ctx, c.stop)()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.limit = max(c.limit, limit)
	for c.changed.Broadcast(); c.spent <= c.limit && !c.ended() && !c.closed; {
		c.changed.Wait()
	}
	c.elapsed += time.Since(began)
	if c.err != nil {
		return false, c.err
	}
	// The workers may overshoot the limit, by an amount that must not change the answer.
	return c.ended() && c.spent <= c.limit && !c.closed, ctx.Err()
}

// Elapsed returns the time that the calls of Advance have taken.
func (c *Counter) Elapsed() time.Duration { return c.elapsed }

// Close ends the search, and waits for the workers.
func (c *Counter) Close() {
	c.stop()
	c.running.Wait()
}

func (c *Counter) stop() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	c.changed.Broadcast()
}

func (c *Counter) hasWork() bool { return len(c.tasks) > 0 || c.nextRoot < c.miner.Roots() }
func (c *Counter) ended() bool   { return c.idle == len(c.workers) && !c.hasWork() }

// Sample returns the exact counts of a search that has ended. It knows no steps.
func (c *Counter) Sample() work.Sample {
	t := newTotals()
	add := func(n int, count *sizeCount) {
		if count.connectors > 0 {
			size := t.size(n)
			size.Mean += float64(count.connectors)
			size.GapBytes += float64(count.keyBytes)
			size.Trials[0] = size.Mean
		}
	}
	for _, h := range c.workers {
		for n := range h.small {
			add(n, &h.small[n])
		}
		for n, count := range h.large {
			add(n, count)
		}
	}
	sample := t.sample()
	sample.Trials, sample.Exact = 1, true
	return sample
}

// countingHost is one worker of a Counter.
type countingHost struct {
	*Counter
	small [256]sizeCount // by the size of the connectors
	large map[int]*sizeCount

	polled, connectors, vertices int // since the last report
}

type sizeCount struct{ connectors, keyBytes int64 }

func (h *countingHost) run() {
	var w work.Worker
	for {
		from, to, task, ok := h.take()
		if !ok {
			return
		}
		if w == nil {
			w = h.miner.NewWorker(h)
		}
		for root := from; root < to; root++ {
			w.Root(root)
		}
		if from == to {
			h.fail(w.Run(task))
		}
	}
}

// take waits for a range of roots or, if that is empty, a task.
func (h *countingHost) take() (from, to int, task work.Task, ok bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.report()
	if h.idle++; h.ended() {
		h.changed.Broadcast()
	}
	for !h.hasWork() && !h.closed {
		h.changed.Wait()
	}
	h.idle--
	switch last := len(h.tasks) - 1; {
	case h.closed:
	case last >= 0:
		task, h.tasks = h.tasks[last], h.tasks[:last]
	default:
		from = h.nextRoot
		to = from + h.miner.Batch(from)
		h.nextRoot = to
	}
	return from, to, task, !h.closed
}

// report adds the worker's progress to the total, and waits while that is over the limit. The lock must be held.
func (h *countingHost) report() {
	p := h.prices
	h.spent += p.Poll*float64(h.polled) + p.Connector*float64(h.connectors) + p.Vertex*float64(h.vertices)
	h.polled, h.connectors, h.vertices = 0, 0, 0
	if h.spent > h.limit {
		h.changed.Broadcast()
	}
	for h.spent > h.limit && !h.closed {
		h.changed.Wait()
	}
}

func (h *countingHost) fail(err error) {
	if err != nil {
		h.mu.Lock()
		h.err = err
		h.mu.Unlock()
		h.stop()
	}
}

func (h *countingHost) Poll(steps int) work.Signal {
	const stepsPerReport = 4096
	if h.polled += steps; h.polled+h.connectors < stepsPerReport {
		return work.Continue
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	switch h.report(); {
	case h.closed:
		return work.Stop
	case h.idle > 0 && !h.hasWork():
		return work.Share
	}
	return work.Continue
}

func (h *countingHost) Push(task work.Task) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.tasks = append(h.tasks, task)
	h.changed.Broadcast()
}

func (h *countingHost) Emit(vertices []uint32, _, _ int) { h.add(len(vertices), keyBytes(vertices)) }

// EmitBits implements work.BitsHost.
func (h *countingHost) EmitBits(words []uint64, size, _, _ int) {
	h.add(size, keyBytesOfBits(words, size))
}

func (h *countingHost) add(size, keyBytes int) {
	var count *sizeCount
	if size < len(h.small) {
		count = &h.small[size]
	} else if count = h.large[size]; count == nil {
		count = new(sizeCount)
		h.large[size] = count
	}
	count.connectors++
	count.keyBytes += int64(keyBytes)
	h.connectors++
	h.vertices += min(size, h.prices.MaxVertices)
}
