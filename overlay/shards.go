package overlay

import (
	"cmp"
	"slices"
)

// Every shard makes the same plan and keeps its own part of it, so shards of one
// format version fit together: none of these figures may change within it.
const (
	plannedSize     = 12 // smaller connectors have small subtrees, and are dealt out unweighed
	splitsPerShard  = 8
	mostSplits      = 4096
	mostPlannedSize = 4 << 20 // vertices in all the connectors that the plan holds
)

func (m *miner) planned(base uint32) bool {
	return m.spec.Shards > 1 && len(m.members.At(base)) >= plannedSize
}

// plan is the frontier of the search that all shards share.
type plan struct {
	*worker
	open  []weighed
	size  int
	dealt int
}

type weighed struct {
	node
	weight int
}

// planShards replaces the heaviest connectors by their children for a while,
// and then deals the frontier out, heaviest first.
func (w *worker) planShards() {
	p := plan{worker: w}
	w.planning = true
	for id := range uint32(len(w.block)) {
		if w.planned(id) {
			w.keepBase(id, p.add)
		}
	}
	for range min(splitsPerShard*w.spec.Shards, mostSplits) {
		if len(p.open) == 0 || p.size > mostPlannedSize {
			break
		}
		x := p.takeHeaviest()
		if p.deal() {
			w.emit(x.vertices, x.edges, x.items)
		}
		w.overlayWide(x, bitmapOf(x.vertices), p.add)
	}
	w.planning = false
	slices.SortStableFunc(p.open, func(a, b weighed) int { return cmp.Compare(b.weight, a.weight) })
	p.dealt, w.yielding = 0, true
	for _, x := range p.open {
		if p.deal() {
			w.visit(x.node)
		}
	}
}

func (p *plan) add(x node) {
	if len(x.vertices) < plannedSize {
		if p.deal() {
			p.visit(x)
		}
		return
	}
	x.vertices = slices.Clone(x.vertices)
	p.open = append(p.open, weighed{x, p.weigh(x)})
	p.size += len(x.vertices)
}

// weigh ranks subtrees by how often later base connectors meet the connector.
func (p *plan) weigh(x node) (weight int) {
	later := p.firstAfter(x.label)
	for _, v := range x.vertices {
		n := len(tail(p.holding.At(v), later))
		weight += n * n
	}
	return weight
}

func (p *plan) takeHeaviest() node {
	at := 0
	for i := range p.open {
		if p.open[i].weight > p.open[at].weight {
			at = i
		}
	}
	x, last := p.open[at].node, len(p.open)-1
	p.open[at], p.open = p.open[last], p.open[:last]
	p.size -= len(x.vertices)
	return x
}

// deal reports whether the next thing is this shard's. It deals back and forth,
// so that no shard always gets the heaviest of a round.
func (p *plan) deal() bool {
	n := p.spec.Shards
	turn := p.dealt % (2 * n)
	p.dealt++
	return min(turn, 2*n-1-turn) == p.spec.Shard
}
