package oracle

import (
	"math"

	"github.com/RoaringBitmap/roaring/v2"

	"math/rand/v2"
	"slices"

	"github.com/cooma/cooma/internal/work"
)

// Drive runs a miner to its end on one goroutine. It interrupts the miner at
// about one poll in every (never if 0), and takes queued tasks in random order.
func Drive(m work.Miner, seed uint64, every int) ([]Connector, error) {
	h := &unrulyHost{rng: rand.New(rand.NewPCG(seed, 1)), every: every}
	worker := m.NewWorker([]work.Host{bitsHost{h}, h}[seed%2])
	for root := range m.Roots() {
		worker.Root(root)
	}
	for len(h.queue) > 0 {
		at, last := h.rng.IntN(len(h.queue)), len(h.queue)-1
		task := h.queue[at]
		h.queue[at], h.queue = h.queue[last], h.queue[:last]
		if err := worker.Run(task); err != nil {
			return nil, err
		}
	}
	Sort(h.found)
	return h.found, nil
}

type unrulyHost struct {
	rng   *rand.Rand
	every int
	queue []work.Task
	found []Connector
}

func (h *unrulyHost) Emit(vertices []uint32, edges, items int) {
	h.found = append(h.found, Connector{slices.Clone(vertices), edges, items})
}

func (h *unrulyHost) Push(task work.Task) { h.queue = append(h.queue, task) }

func (h *unrulyHost) Poll(int) work.Signal {
	if h.every == 0 || h.rng.IntN(h.every) != 0 {
		return work.Continue
	}
	return []work.Signal{work.Share, work.Stop}[h.rng.IntN(2)]
}

// bitsHost also takes connectors as bits. A wrong size shows as a wrong vertex.
type bitsHost struct{ *unrulyHost }

func (h bitsHost) EmitBits(words []uint64, size, edges, items int) {
	vertices := roaring.FromDense(words, true).ToArray()
	if len(vertices) != size {
		vertices = append(vertices, math.MaxUint32)
	}
	h.Emit(vertices, edges, items)
}
