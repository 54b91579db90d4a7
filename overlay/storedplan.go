package overlay

import (
	"encoding/binary"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
)

// The plan of shards.go can be made once and stored, so that no shard has to make it again. A shard's part is a series
// of connectors: each is its label, its edges and its items as varints, and then its vertices (flat.AppendList).

// withoutSubtree stands for the label of a connector that the plan has split, whose children are dealt one by one.
const withoutSubtree = 0

// Plan implements work.Planner.
func (m *miner) Plan() [][]byte {
	parts := make([][]byte, m.Shards)
	m.newWorker(new(work.LoneHost)).planShards(parts)
	return parts
}

// UsePlan implements work.Planner.
func (m *miner) UsePlan(part []byte) error {
	err := m.eachDealt(part, func(node) {})
	if err == nil {
		m.planPart = append([]byte{}, part...)
	}
	return err
}

// runPlanPart searches or queues what the plan deals to this shard.
func (w *worker) runPlanPart() {
	if w.planPart == nil {
		w.planShards(nil)
		return
	}
	_ = w.eachDealt(w.planPart, func(x node) { // UsePlan has checked it
		if x.label == withoutSubtree {
			w.emit(x.vertices, x.edges, x.items)
			return
		}
		w.yielding = w.yielding || len(x.vertices) >= plannedSize
		w.visit(x)
	})
}

func appendDealt(part []byte, x node, label uint32) []byte {
	for _, n := range [...]int{int(label), x.edges, x.items} {
		part = binary.AppendUvarint(part, uint64(n))
	}
	return flat.AppendList(part, x.vertices)
}

// eachDealt undoes appendDealt. A node lasts only as long as the call of visit.
func (m *miner) eachDealt(part []byte, visit func(node)) error {
	var vertices []uint32
	for len(part) > 0 {
		var fields [4]uint64
		for i := range fields {
			value, n := binary.Uvarint(part)
			if n <= 0 {
				return work.ErrTask
			}
			fields[i], part = value, part[n:]
		}
		label, edges, items, size := fields[0], fields[1], fields[2], fields[3]
		if label > uint64(m.Blocks()) || size < 2 || size > uint64(len(part)) {
			return work.ErrTask
		}
		var ok bool
		vertices = sorted.Resized(vertices, int(size))
		if part, ok = flat.ReadGaps(vertices, part, m.Vertices()); !ok {
			return work.ErrTask
		}
		x := m.inWhole(vertices, uint32(label))
		x.edges, x.items = int(edges), int(items)
		visit(x)
	}
	return nil
}
