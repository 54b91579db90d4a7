package flat

import "slices"

// Clone returns a copy whose lists may be changed.
func (g *Graph) Clone() *Graph {
	clone := *g
	clone.Adjacency, clone.Holdings = g.Adjacency.clone(), g.Holdings.clone()
	if g.Arcs != nil {
		clone.Arcs = new(g.Arcs.clone())
	}
	return &clone
}

func (l *Lists) clone() Lists {
	return Lists{Offsets{slices.Clone(l.Starts.narrow), slices.Clone(l.Starts.wide)}, slices.Clone(l.Values)}
}

// renumber replaces each value by its entry in a table.
func (l *Lists) renumber(number []uint32) {
	for i, value := range l.Values {
		l.Values[i] = number[value]
	}
}

// DropIsolated drops the vertices that have no edge, and then the items that no vertex holds. It counts both.
// Absent items all stay: they are samples, which an association test must count.
func (g *Graph) DropIsolated() (vertices, items int) {
	var kept []uint32
	number := make([]uint32, g.NumVertices())
	for v := range uint32(len(number)) {
		if number[v] = uint32(len(kept)); len(g.Neighbours(v)) > 0 {
			kept = append(kept, v)
		}
	}
	if len(kept) < len(number) {
		g.VertexNames = g.VertexNames.Pick(kept)
		g.Holdings.keepLists(kept)
		for _, lists := range []*Lists{&g.Adjacency, g.Arcs} {
			if lists != nil {
				lists.keepLists(kept)
				lists.renumber(number)
			}
		}
	}
	if !g.ItemsAbsent {
		items = g.dropItems(func(holders int) bool { return holders == 0 })
	}
	return len(number) - len(kept), items
}

// DropCommonItems drops the items that more vertices than this hold, and counts them.
func (g *Graph) DropCommonItems(maxHolders int) int {
	return g.dropItems(func(holders int) bool { return holders > maxHolders })
}

func (g *Graph) dropItems(drop func(holders int) bool) int {
	var kept []uint32
	before := g.NumItems()
	number, holders := make([]uint32, before), g.Holders()
	for item, count := range holders {
		if number[item] = uint32(len(kept)); !drop(count) {
			kept = append(kept, uint32(item))
		}
	}
	if len(kept) < before {
		g.ItemNames = g.ItemNames.Pick(kept)
		g.Holdings.Filter(func(_, item uint32) bool { return !drop(holders[item]) })
		g.Holdings.renumber(number)
	}
	return before - len(kept)
}

// KeepMutual drops the edges of a directed graph that run one way only, and counts them.
func (g *Graph) KeepMutual() int {
	before := g.NumEdges()
	hasArc := func(from, to uint32) bool {
		_, found := slices.BinarySearch(g.Arcs.At(from), to)
		return found
	}
	g.Adjacency.Filter(func(v, u uint32) bool { return hasArc(v, u) && hasArc(u, v) })
	g.Arcs = new(g.Adjacency.clone())
	return before - g.NumEdges()
}

// CountAbsent returns the number of holdings that InvertItems would make.
func (g *Graph) CountAbsent(listed func(v uint32) bool) (total int64) {
	for v := range uint32(g.NumVertices()) {
		if listed(v) {
			total += int64(g.NumItems() - len(g.Items(v)))
		}
	}
	return total
}

// InvertItems gives each listed vertex the items that it lacks. The others hold none.
func (g *Graph) InvertItems(listed func(v uint32) bool) {
	absent := Lists{NewOffsets(g.NumVertices()), make([]uint32, 0, g.CountAbsent(listed))}
	for v := range uint32(g.NumVertices()) {
		if held := g.Items(v); listed(v) {
			for item := range uint32(g.NumItems()) {
				if len(held) > 0 && held[0] == item {
					held = held[1:]
				} else {
					absent.Values = append(absent.Values, item)
				}
			}
		}
		absent.Starts.Append(len(absent.Values))
	}
	g.Holdings, g.ItemsAbsent = absent, true
}

// keepLists drops all lists but these, which ascend. It moves the values in place.
func (l *Lists) keepLists(kept []uint32) {
	left := Lists{NewOffsets(len(kept)), l.Values[:0]}
	for _, v := range kept {
		left.Values = append(left.Values, l.At(v)...)
		left.Starts.Append(len(left.Values))
	}
	*l = left
}
