package overlay

import (
	"cmp"
	"slices"
)

// Every shard makes the same plan and keeps its own part of it, so shards of one
// format version fit together: none of these figures may change within it.
const (
	plannedSize     = 12 // smaller connectors have small subtrees, and are dealt out unweighed
	partsPerShard   = 24 // splitting ends when no connector weighs more than one part of a shard
	mostSplits      = 4096
	mostPlannedSize = 4 << 20 // vertices in all the connectors that the plan holds
)

func (m *miner) planned(base uint32) bool {
	return m.spec.Shards > 1 && len(m.members.At(base)) >= plannedSize
}

// plan is the frontier of the search that all shards share.
type plan struct {
	*worker
	open   []weighed
	size   int     // vertices in open
	weight float64 // of open
	dealt  int
}

type weighed struct {
	node
	weight float64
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
	for range mostSplits {
		x, ok := p.takeTooHeavy()
		if !ok {
			break
		}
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
	weight := p.weigh(x)
	p.open, p.size, p.weight = append(p.open, weighed{x, weight}), p.size+len(x.vertices), p.weight+weight
}

// weigh ranks subtrees by their connector's edges and by how often later base connectors meet it.
func (p *plan) weigh(x node) float64 {
	later, meetings := p.firstAfter(x.label), 0
	for _, v := range x.vertices {
		n := len(tail(p.holding.At(v), later))
		meetings += n * n
	}
	// The outer conversion keeps this from being fused with a sum on some processors only.
	return float64(float64(meetings) * float64(x.edges))
}

func (p *plan) takeTooHeavy() (x node, ok bool) {
	if len(p.open) == 0 || p.size > mostPlannedSize {
		return node{}, false
	}
	at := 0
	for i := range p.open {
		if p.open[i].weight > p.open[at].weight {
			at = i
		}
	}
	heaviest, last := p.open[at], len(p.open)-1
	if heaviest.weight <= p.weight/float64(partsPerShard*p.spec.Shards) {
		return node{}, false
	}
	p.open[at], p.open = p.open[last], p.open[:last]
	p.size, p.weight = p.size-len(heaviest.vertices), p.weight-heaviest.weight
	return heaviest.node, true
}

// deal reports whether the next thing is this shard's. It deals back and forth,
// so that no shard always gets the heaviest of a round.
func (p *plan) deal() bool {
	n := p.spec.Shards
	turn := p.dealt % (2 * n)
	p.dealt++
	return min(turn, 2*n-1-turn) == p.spec.Shard
}
