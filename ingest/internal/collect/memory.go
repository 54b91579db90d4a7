package collect

import (
	"slices"
	"sync/atomic"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/memory"
)

// CheckMemory fails once the graph is sure not to fit in memory. Of the files of a role, this share has been read.
func (c *Collector) CheckMemory(role text.Role, share float64) error {
	// Longer names, or conditions, may give the rest of a file fewer pairs than its start.
	const leastShare, leastYield = 0.01, 0.5
	expect := func(rest float64) int64 {
		size := memory.Size{Edges: c.edgeCount.Load(), Holdings: c.itemCount.Load()}
		pairs := &size.Holdings
		if role == text.EdgeRole {
			pairs = &size.Edges
		}
		if share >= leastShare && share < 1 {
			*pairs += int64(float64(*pairs) * rest * (1 - share) / share)
		}
		return size.ToRead() + c.vertices.BytesToNumber() + c.items.BytesToNumber()
	}
	return memory.CheckAtLeast(expect(leastYield), expect(1))
}

func (c *Collector) countOf(role text.Role) *atomic.Int64 {
	if role == text.EdgeRole {
		return &c.edgeCount
	}
	return &c.itemCount
}

func (c *Collector) dropPairsBut(kept ...*PairSet) {
	for _, s := range c.sources {
		for _, p := range s.PairSets {
			if !slices.Contains(kept, p) {
				p.pairs.DropPairs()
			}
		}
	}
}
