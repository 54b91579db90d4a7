package overlay

import (
	"cmp"
	"slices"
)

// Every shard makes the same plan and keeps its own part of it, so shards fit
// together, whichever release mined them: nothing that the plan depends on may change.
const (
	plannedSize    = 12 // smaller connectors have small subtrees, and are dealt out unweighed
	partsPerShard  = 24 // splitting ends when no connector weighs more than one part of a shard
	maxSplits      = 4096
	maxPlannedSize = 4 << 20 // vertices in all the connectors that the plan holds
)

func (m *miner) planned(base uint32) bool {
	return m.Shards > 1 && m.Size(base) >= plannedSize
}

// plannedRegardless reports whether the plan splits x although its candidates cannot bring it
// enough items. Where few base connectors follow x, the plan counts them all.
func (w *worker) plannedRegardless(x node, held []uint32) bool {
	first := w.FirstAfter(x.label)
	if !w.planning || w.Bases()-int(first) >= len(x.vertices)/8 {
		return false
	}
	items := w.CountItems(held)
	for id := first; int(id) < w.Bases(); id++ {
		items += int(w.Weight(id))
	}
	return items >= w.minItems
}

// plan is the frontier of the search that all shards share.
type plan struct {
	*worker
	open   []weighed
	size   int     // vertices in open
	weight float64 // of open
	dealt  int
	parts  [][]byte // if not nil, what each shard is dealt is written here, and not searched
}

type weighed struct {
	node
	weight float64
}

// planShards replaces the heaviest connectors by their children for a while,
// and then deals the frontier out, heaviest first.
func (w *worker) planShards(parts [][]byte) {
	p := plan{worker: w, parts: parts}
	w.planning, w.ignoreSignals = true, true
	for id := range uint32(w.Bases()) {
		if w.planned(id) {
			w.keepBase(id, p.add)
		}
	}
	for range maxSplits {
		x, ok := p.takeTooHeavy()
		if !ok {
			break
		}
		if p.deal(x, withoutSubtree) {
			w.emit(x.vertices, x.edges, x.items)
		}
		w.overlayWide(x, p.add)
	}
	w.planning, w.ignoreSignals = false, false
	slices.SortStableFunc(p.open, func(a, b weighed) int { return cmp.Compare(b.weight, a.weight) })
	p.dealt, w.yielding = 0, true
	for _, x := range p.open {
		if p.deal(x.node, x.label) {
			w.visit(x.node)
		}
	}
}

func (p *plan) add(x node) {
	if len(x.vertices) < plannedSize {
		if p.deal(x, x.label) {
			p.planning = false
			p.visit(x)
			p.planning = true
		}
		return
	}
	x = p.detach(x)
	weight := p.weigh(x)
	p.open, p.size, p.weight = append(p.open, weighed{x, weight}), p.size+len(x.vertices), p.weight+weight
}

// weigh ranks subtrees by their connector's edges and by how often later base connectors meet it.
func (p *plan) weigh(x node) float64 {
	meetings := 0
	p.EachLater(x.vertices, x.label, func(n int) { meetings += n * n })
	// The outer conversion keeps this from being fused with a sum on some processors only.
	return float64(float64(meetings) * float64(x.edges))
}

func (p *plan) takeTooHeavy() (x node, ok bool) {
	if len(p.open) == 0 || p.size > maxPlannedSize {
		return node{}, false
	}
	at := 0
	for i := range p.open {
		if p.open[i].weight > p.open[at].weight {
			at = i
		}
	}
	heaviest, last := p.open[at], len(p.open)-1
	if heaviest.weight <= p.weight/float64(partsPerShard*p.Shards) {
		return node{}, false
	}
	p.open[at], p.open = p.open[last], p.open[:last]
	p.size, p.weight = p.size-len(heaviest.vertices), p.weight-heaviest.weight
	return heaviest.node, true
}

// deal reports whether this shard is to take x now. It deals back and forth,
// so that no shard always gets the heaviest of a round.
func (p *plan) deal(x node, label uint32) bool {
	n := p.Shards
	turn := p.dealt % (2 * n)
	p.dealt++
	shard := min(turn, 2*n-1-turn)
	if p.parts != nil {
		p.parts[shard] = appendDealt(p.parts[shard], x, label)
	}
	return p.parts == nil && shard == p.Shard
}
