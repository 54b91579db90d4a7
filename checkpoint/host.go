package checkpoint

import "github.com/cooma/cooma/internal/work"

// host is the run as one worker sees it.
type host struct {
	pool      *pool
	scheduler *scheduler
	id        int
	worker    work.Worker
	buffer    work.Buffer

	uncounted, batch int64 // connectors not yet added to pool.found, and the most there may be
	vertices         int64 // of those connectors
	steps            int
	_                [64]byte // keeps the counters of two hosts off one cache line
}

func (h *host) work() {
	h.scheduler.serve(h.id, h.worker, func() { h.steps = 0 })
	h.count()
	h.scheduler.fail(h.buffer.Flush())
}

func (h *host) Emit(vertices []uint32, edges, items int) {
	h.added(len(vertices), h.buffer.Add(vertices, edges, items))
}

func (h *host) EmitBits(words []uint64, size, edges, items int) {
	h.added(size, h.buffer.AddBits(words, edges, items))
}

func (h *host) added(size int, err error) {
	if err != nil {
		h.scheduler.fail(err)
	}
	h.vertices += int64(size)
	if h.uncounted++; h.uncounted >= h.batch {
		h.count()
	}
}

func (h *host) count() {
	h.pool.found.Add(h.uncounted)
	h.pool.vertices.Add(h.vertices)
	if h.uncounted, h.vertices = 0, 0; h.pool.atLimit() != nil {
		h.scheduler.stop()
	}
}

func (h *host) Push(task work.Task) { h.scheduler.push(task) }

// Poll passes Share on only after a quantum of work, for sharing has a cost.
func (h *host) Poll(steps int) work.Signal {
	h.steps += steps
	signal := work.Signal(h.scheduler.signal.Load())
	if signal == work.Share {
		if h.steps < h.pool.tuning.Quantum {
			return work.Continue
		}
		h.steps = 0
	}
	return signal
}
