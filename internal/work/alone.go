package work

import (
	"context"
	"sync/atomic"
)

// Each runs a whole search on this goroutine, until visit returns false or ctx ends.
func Each(ctx context.Context, m Miner, visit func(vertices []uint32, edges, items int) bool) error {
	host := &LoneHost{Visit: visit}
	defer context.AfterFunc(ctx, func() { host.stopped.Store(true) })()
	w := m.NewWorker(host)
	for root := 0; root < m.Roots() && !host.stopped.Load(); root++ {
		for w.Root(root); len(host.queue) > 0 && !host.stopped.Load(); {
			task := host.queue[len(host.queue)-1]
			host.queue = host.queue[:len(host.queue)-1]
			if err := w.Run(task); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// LoneHost is the host of a worker that has no one to share with.
type LoneHost struct {
	Visit   func(vertices []uint32, edges, items int) bool // returns false to stop the worker
	queue   []Task
	stopped atomic.Bool
}

// Emit implements Host.
func (h *LoneHost) Emit(vertices []uint32, edges, items int) {
	if !h.stopped.Load() && !h.Visit(vertices, edges, items) {
		h.stopped.Store(true)
	}
}

// Push implements Host.
func (h *LoneHost) Push(task Task) { h.queue = append(h.queue, task) }

// Poll implements Host.
func (h *LoneHost) Poll(int) Signal {
	if h.stopped.Load() {
		return Stop
	}
	return Continue
}
