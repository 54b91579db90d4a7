package checker

import (
	"errors"
	"fmt"
	"hash/maphash"
	"slices"
	"sync"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// Under a connectivity rule, a connector is a largest part that obeys the rule among the holders of its items.
// This file finds those parts by other methods than mining does, and without recursion: strong components by
// Kosaraju's two searches, and the undirected parts by merging the edges of a spanning tree along cycles.

// The rules, as a store names them.
const (
	strong    = "strong"
	twoEdge   = "2-edge"
	twoVertex = "2-vertex"
)

// checkRule reports a rule that cannot be checked on this graph.
func checkRule(rule string, g *flat.Graph) error {
	switch {
	case !slices.Contains([]string{"", strong, twoEdge, twoVertex}, rule):
		return fmt.Errorf("its connectivity rule, %q, is unknown", rule)
	case rule == strong && g.Arcs == nil:
		return errors.New("its rule needs the direction of the edges, which it lacks")
	}
	return nil
}

// region is the connected holders of a record's items, around that record. Its vertices go by their places.
type region struct {
	vertices []uint32   // in the order of a breadth-first search
	parent   []uint32   // in that search
	adjacent flat.Lists // by place
	place    []uint32   // by vertex: its place plus one, or 0

	forward, backward flat.Lists // the arcs
	partOf            []uint32   // by place
	parts             flat.Lists
	part              []uint32
	key               []byte
}

// provedParts holds a hash of each part of the regions that were expensive to split, since such a
// region may have as many records as vertices. A part stays a largest one among the holders of all that it shares,
// so its vertices are the whole key.
type provedParts struct {
	seed   maphash.Seed
	mu     sync.RWMutex
	hashes map[uint64]struct{}
}

const mostProvedParts = 1 << 21

func (p *provedParts) has(hash uint64) bool {
	p.mu.RLock()
	defer p.mu.RUnlock()
	_, found := p.hashes[hash]
	return found
}

func (p *provedParts) add(hashes []uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.hashes == nil || len(p.hashes) > max(mostProvedParts, 2*len(hashes)) {
		p.hashes = map[uint64]struct{}{}
	}
	for _, hash := range hashes {
		p.hashes[hash] = struct{}{}
	}
}

func (c *checker) hashOf(vertices []uint32) uint64 {
	c.region.key = flat.AppendList(c.region.key[:0], vertices)
	return maphash.Bytes(c.proved.seed, c.region.key)
}

// isLargestPart reports whether the current record obeys the rule, and lies in no larger set of holders that does.
func (c *checker) isLargestPart() bool {
	if c.proved.has(c.hashOf(c.vertices)) {
		return true
	}
	r := &c.region
	c.gatherRegion()
	switch c.goal.Connected {
	case strong:
		r.labelStrong(c.goal.Graph.Arcs)
	case twoEdge:
		r.labelTwoEdge()
	default:
		r.labelTwoVertex()
	}
	found, expensive := false, len(r.adjacent.Values) >= c.core.expensive && len(r.vertices) > c.size
	var hashes []uint64
	r.eachPart(c.goal.Connected, func(part []uint32) {
		if found = found || slices.Equal(part, c.vertices); expensive {
			hashes = append(hashes, c.hashOf(part))
		}
	})
	if expensive {
		c.proved.add(hashes)
	}
	return found
}

func (c *checker) gatherRegion() {
	r := &c.region
	if r.place == nil {
		r.place = make([]uint32, c.NumVertices())
	}
	for _, v := range r.vertices {
		r.place[v] = 0
	}
	r.vertices, r.parent, r.place[c.vertices[0]] = append(r.vertices[:0], c.vertices[0]), append(r.parent[:0], 0), 1
	r.adjacent.Reset()
	for at := 0; at < len(r.vertices); at++ {
		for _, u := range c.holdersBeside(r.vertices[at], nil) {
			if r.place[u] == 0 {
				r.vertices, r.parent = append(r.vertices, u), append(r.parent, uint32(at))
				r.place[u] = uint32(len(r.vertices))
			}
			r.adjacent.Values = append(r.adjacent.Values, r.place[u]-1)
		}
		r.adjacent.End()
	}
}

// eachPart visits the ascending vertices of each part that is large enough for the rule.
func (r *region) eachPart(rule string, visit func([]uint32)) {
	r.parts.Invert(len(r.vertices), func(place uint32) []uint32 { return r.partOf[place:][:1] }, len(r.vertices))
	for label := range uint32(len(r.vertices)) {
		places := r.parts.At(label)
		if len(places) < 2 {
			continue
		}
		r.part = r.part[:0]
		for _, place := range places {
			r.part = append(r.part, r.vertices[place])
		}
		if rule == twoVertex { // the places stand for the edges to their parents
			r.part = append(r.part, r.vertices[r.parent[label]])
		}
		slices.Sort(r.part)
		visit(r.part)
	}
}

// labelTwoVertex labels the edges of the search tree, each by the place of its lower end. Two get the
// same label, which is the least of them, when a cycle passes through both.
func (r *region) labelTwoVertex() {
	forest := sorted.NewForest(len(r.vertices))
	for from := range uint32(len(r.vertices)) {
		for _, to := range r.adjacent.At(from) {
			if to < from || r.parent[to] == from {
				continue
			}
			// Climb from both ends of an edge outside the tree until they meet. The later place is never
			// an ancestor of the earlier, and edges that already share a label are passed in one step.
			for early, late := from, to; early != late; early, late = min(early, late), max(early, late) {
				set := forest.Root(late)
				late = r.parent[set]
				forest.Join(set, to)
			}
		}
	}
	r.label(forest)
}

// labelTwoEdge labels the vertices by the components that remain without the bridges: the edges on no cycle.
func (r *region) labelTwoEdge() {
	r.labelTwoVertex()
	forest := sorted.NewForest(len(r.vertices))
	for place, label := range r.partOf {
		if label != uint32(place) {
			forest.Join(uint32(place), label)
			forest.Join(label, r.parent[label])
		}
	}
	r.label(forest)
}

func (r *region) label(forest sorted.Forest) {
	r.partOf = r.partOf[:0]
	for place := range uint32(len(forest)) {
		r.partOf = append(r.partOf, forest.Root(place))
	}
}

// labelStrong labels the vertices by their strong components.
func (r *region) labelStrong(arcs *flat.Lists) {
	const none = ^uint32(0)
	r.forward.Reset()
	for from, v := range r.vertices {
		for _, to := range r.adjacent.At(uint32(from)) {
			if sorted.Has(arcs.At(v), r.vertices[to]) {
				r.forward.Values = append(r.forward.Values, to)
			}
		}
		r.forward.End()
	}
	r.backward.Invert(len(r.vertices), r.forward.At, len(r.vertices))
	r.partOf = slices.Repeat([]uint32{none}, len(r.vertices))
	var stack []uint32
	for _, root := range slices.Backward(r.finishingOrder()) {
		for stack = append(stack, root); len(stack) > 0; {
			place := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; r.partOf[place] == none {
				r.partOf[place], stack = root, append(stack, r.backward.At(place)...)
			}
		}
	}
}

// finishingOrder returns the places in the order in which a depth-first search along the arcs leaves them.
func (r *region) finishingOrder() (order []uint32) {
	next := make([]int, len(r.vertices)) // 0 until a place is reached, and then one more than the arcs taken from it
	var path []uint32
	reach := func(place uint32) {
		if next[place] == 0 {
			next[place], path = 1, append(path, place)
		}
	}
	for root := range uint32(len(r.vertices)) {
		for reach(root); len(path) > 0; {
			place := path[len(path)-1]
			if arcs := r.forward.At(place); next[place] <= len(arcs) {
				next[place]++
				reach(arcs[next[place]-2])
			} else {
				order, path = append(order, place), path[:len(path)-1]
			}
		}
	}
	return order
}
